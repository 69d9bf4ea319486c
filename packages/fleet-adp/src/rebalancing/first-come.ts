// A day as it really goes. Trucks work at the start of each step, and do as much of their plan as bikes and docks allow.
// A customer who finds no bike is lost. One who finds no dock rides on to the nearest free one, and counts as failed too.

import { greatCircleMiles } from "@freightopt/foundation";
import type { Day } from "./days.js";
import type { Plan } from "./plan.js";
import type { System } from "./system.js";

/** A day's starts and ends in order of time. Event `2 * customer` is a start, and the next number its end. */
export interface Timeline {
  readonly day: Day;
  readonly events: Int32Array;
  /** By event. */
  readonly station: Int32Array;
  /** By step and one more, its first event. */
  readonly firstEvent: Int32Array;
}

export function timelineOf({ steps }: System, day: Day): Timeline {
  const times = day.flatMap(({ start, end }) => [start, end]);
  // At equal times a bike is docked before another is asked for.
  const order = [...times.keys()]
    .filter((event) => times[event]! < steps)
    .sort((a, b) => times[a]! - times[b]! || (b & 1) - (a & 1));
  const firstEvent = new Int32Array(steps + 1);
  for (const event of order) firstEvent[Math.floor(times[event]!) + 1]!++;
  for (let step = 0; step < steps; step++) firstEvent[step + 1]! += firstEvent[step]!;
  const station = Int32Array.from(order, (event) => day[event >> 1]![event & 1 ? "to" : "from"]);
  return { day, events: Int32Array.from(order), station, firstEvent };
}

/** By step, what the trucks handle in it. */
export type Work = readonly (readonly {
  readonly truck: number;
  readonly station: number;
  readonly change: number;
}[])[];

export function workOf({ steps }: System, plan: Plan): Work {
  const work = Array.from({ length: steps }, (): Work[number][number][] => []);
  for (const [truck, stops] of plan.entries())
    for (const { step, station, change } of stops) if (change !== 0) work[step]!.push({ truck, station, change });
  return work;
}

export class FirstCome {
  /** By station. */
  readonly bikes: Int32Array;
  /** By truck. */
  readonly onBoard: Int32Array;
  /** By station, the customers who have failed there today. */
  readonly noBike: Int32Array;
  readonly noDock: Int32Array;
  /** By customer, 1 while on a bike. */
  riding = new Uint8Array(0);
  failed = 0;
  lostValue = 0;
  /** Bikes that the trucks should have loaded or dropped, and could not. */
  impossibleBikes = 0;
  readonly #system: System;
  readonly #docks: Int32Array;
  readonly #left: Int32Array;
  readonly #byDistance: (number[] | undefined)[] = [];

  constructor(system: System) {
    this.#system = system;
    this.#docks = Int32Array.from(system.stations, ({ capacity }) => capacity);
    this.bikes = new Int32Array(system.stations.length);
    this.noBike = this.bikes.slice();
    this.noDock = this.bikes.slice();
    this.onBoard = new Int32Array(system.trucks.length);
    this.#left = this.onBoard.slice();
  }

  begin({ day }: Timeline): void {
    const { stations, trucks } = this.#system;
    for (let at = 0; at < stations.length; at++) this.bikes[at] = stations[at]!.bikes;
    for (let at = 0; at < trucks.length; at++) this.onBoard[at] = trucks[at]!.onBoard;
    if (this.riding.length < day.length) this.riding = new Uint8Array(day.length);
    for (const counts of [this.noBike, this.noDock, this.riding]) counts.fill(0);
    this.failed = this.lostValue = this.impossibleBikes = 0;
  }

  playStep({ day, events, station: stationOf, firstEvent }: Timeline, work: Work, step: number): void {
    if (work[step]!.length > 0) this.#handle(work[step]!);
    for (const trip of this.#system.underWay) if (trip.step === step) this.bikes[this.#freeDockNear(trip.to)]!++;
    const { bikes, riding } = this;
    for (let at = firstEvent[step]!, end = firstEvent[step + 1]!; at < end; at++) {
      const customer = events[at]! >> 1;
      const station = stationOf[at]!;
      if (events[at]! & 1) {
        if (!riding[customer]) continue;
        riding[customer] = 0;
        const isFull = bikes[station]! >= this.#docks[station]!;
        bikes[isFull ? this.#freeDockNear(station) : station]!++;
        if (!isFull) continue;
        this.noDock[station]!++;
      } else if (bikes[station]! > 0) {
        bikes[station]!--;
        riding[customer] = 1;
        continue;
      } else this.noBike[station]!++;
      this.failed++;
      this.lostValue += day[customer]!.value;
    }
  }

  play(timeline: Timeline, work: Work): this {
    this.begin(timeline);
    for (let step = 0; step < work.length; step++) this.playStep(timeline, work, step);
    return this;
  }

  /** Goes round until nothing more can be done, since trucks that meet may hand bikes over through the docks. */
  #handle(jobs: Work[number]): void {
    const { bikes, onBoard } = this;
    const left = this.#left;
    for (const { truck, change } of jobs) left[truck] = change;
    for (let isBusy = true; isBusy; ) {
      isBusy = false;
      for (const { truck, station } of jobs) {
        const mostDropped = Math.min(onBoard[truck]!, Math.max(0, this.#docks[station]! - bikes[station]!));
        const mostLoaded = Math.min(bikes[station]!, this.#system.trucks[truck]!.capacity - onBoard[truck]!);
        const done = Math.max(-mostLoaded, Math.min(mostDropped, left[truck]!));
        bikes[station]! += done;
        onBoard[truck]! -= done;
        left[truck]! -= done;
        if (done !== 0 && left[truck] !== 0) isBusy = true;
        else if (done !== 0) isBusy ||= jobs.some((job) => job.station === station && left[job.truck] !== 0);
      }
    }
    for (const { truck } of jobs) this.impossibleBikes += Math.abs(left[truck]!);
  }

  /** If every dock of the system is taken, the bike is left beside the station. */
  #freeDockNear(station: number): number {
    if (this.bikes[station]! < this.#docks[station]!) return station;
    if (!this.#byDistance[station]) {
      const { stations } = this.#system;
      const miles = stations.map((other) => greatCircleMiles(stations[station]!, other));
      this.#byDistance[station] = [...miles.keys()].sort((a, b) => miles[a]! - miles[b]!);
    }
    return this.#byDistance[station].find((other) => this.bikes[other]! < this.#docks[other]!) ?? station;
  }
}
