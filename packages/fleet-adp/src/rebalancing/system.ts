// A problem, checked and put into indices. Steps count from 0 here, and a node is `step * stations.length + station`.

import { InputCheck, poissonChances, showValue } from "@freightopt/foundation";
import { isName, sum } from "@freightopt/foundation/internal";
import { COST } from "../model/compile-lanes.js";
import { NONE } from "../model/network.js";
import type { RebalancingProblem, Station, TripDemand } from "./problem.js";
import { type Link, linksWithin, type Roads, roadsOf } from "./roads.js";

export interface Truck {
  readonly capacity: number;
  readonly station: number;
  readonly onBoard: number;
  readonly firstStep: number;
}

interface TripKind {
  readonly from: number;
  readonly to: number;
  readonly step: number;
  /** At or past the horizon for a bike that does not come back. */
  readonly endStep: number;
  readonly mean: number;
  readonly chances: readonly number[];
}

export interface System {
  readonly steps: number;
  readonly stations: readonly Station[];
  readonly stationOf: ReadonlyMap<string, number>;
  readonly trucks: readonly Truck[];
  readonly roads: Roads;
  readonly demand: readonly TripKind[];
  readonly underWay: readonly { readonly to: number; readonly step: number }[];
  /** Every amount below is in this unit of the problem's money. */
  readonly moneyUnit: number;
  readonly tripValue: readonly [low: number, high: number];
  readonly meanValue: number;
  readonly moveCost: number;
  readonly handlingCost: number;
  /** For a bike that the second stage must create or destroy to make a plan work. */
  readonly penalty: number;
  readonly mostPerStop: number;
}

export const DEFAULT_MOST_PER_STOP = 10;
const PENALTY_IN_TRIPS = 20;
/** Outside this range money is counted in trips, since the gaps and tolerances are made for trips worth about 1. */
const ORDINARY_VALUE = { least: 0.1, most: 100 };
const MOST_STEPS = 288;
const MOST_ON_TRUCK = 200;
const MOST_TRIPS_OF_A_KIND = 500;

/** Gives a station's index, or `NONE` with a fault recorded. */
export type StationFinder = (field: string, id: string) => number;

export const stationFinder =
  (check: InputCheck, stationOf: System["stationOf"]): StationFinder =>
  (field, id) => {
    if (!stationOf.has(id)) check.fail(field, `${showValue(id)} is not among the stations; mend it, or add it there`);
    return stationOf.get(id) ?? NONE;
  };

function checkSettings(problem: RebalancingProblem): void {
  const check = new InputCheck();
  for (const list of ["stations", "trucks", "demand", "underWay", "roads"] as const) {
    const rows: unknown = problem?.[list];
    if (rows === undefined && (list === "underWay" || list === "roads")) continue;
    if (!Array.isArray(rows) || rows.some((row) => typeof row !== "object" || row === null))
      check.fail(list, `got ${showValue(rows)}, expected a list of objects`);
    else if (rows.length === 0 && (list === "stations" || list === "trucks"))
      check.fail(list, "there are none; give at least one");
  }
  check.finish();
  const amount = COST;
  check.number("steps", problem.steps, { whole: true, min: 1, max: MOST_STEPS });
  check.number("reachMiles", problem.reachMiles, { above: 0, optional: problem.roads !== undefined });
  check.number("moveCost", problem.moveCost, amount);
  check.number("handlingCost", problem.handlingCost, amount);
  check.number("mostBikesPerStop", problem.mostBikesPerStop, { whole: true, min: 1, max: 100, optional: true });
  const { tripValue } = problem;
  if (tripValue !== undefined && check.number("tripValue[1]", tripValue?.[1], { above: 0, max: COST.max }))
    check.number("tripValue[0]", tripValue[0], { min: 0, max: tripValue[1], hint: "put the lower value first" });
  check.finish();
}

function numberIds(check: InputCheck, list: string, rows: readonly { readonly id: string }[]): Map<string, number> {
  const numberOf = new Map<string, number>();
  for (const [at, { id }] of rows.entries()) {
    if (isName(check.within(list, at), "id", id) && numberOf.has(id))
      check.fail("id", `${showValue(id)} is listed twice; keep one row`);
    numberOf.set(id, at);
  }
  return numberOf;
}

function countsOf(check: InputCheck, trips: TripDemand["trips"]): Pick<TripKind, "mean" | "chances"> {
  if (!Array.isArray(trips)) {
    const mean = check.number("trips", trips, { min: 0, max: MOST_TRIPS_OF_A_KIND }) ? (trips as number) : 0;
    return { mean, chances: poissonChances(mean) };
  }
  const chances: readonly number[] = trips;
  const total = sum(chances);
  const areChances = chances.every((chance, at) => check.number(`trips[${at}]`, chance, { min: 0, max: 1 }));
  if (areChances && Math.abs(total - 1) > 1e-6) check.fail("trips", `the chances add up to ${total}, expected 1`);
  return { chances, mean: chances.reduce((sum, chance, count) => sum + chance * count, 0) };
}

/** Gives the trucks that name no station the busiest ones. */
function placeTrucks(trucks: readonly Truck[], demand: readonly TripKind[], stationCount: number): Truck[] {
  const traffic = new Float64Array(stationCount);
  for (const { from, to, mean } of demand) for (const station of [from, to]) traffic[station]! += mean;
  for (const { station } of trucks) if (station !== NONE) traffic[station] = -1;
  const busiest = [...traffic.keys()].sort((a, b) => traffic[b]! - traffic[a]!);
  let placed = 0;
  return trucks.map((truck) =>
    truck.station === NONE ? { ...truck, station: busiest[placed++ % stationCount]! } : truck,
  );
}

export function compileSystem(problem: RebalancingProblem): System {
  checkSettings(problem);
  const { steps, stations, tripValue = [0.5, 1.5] } = problem;
  const check = new InputCheck();
  const stationOf = numberIds(check, "stations", stations);
  const find = stationFinder(check, stationOf);
  const inHorizon = { whole: true, min: 1, max: steps };
  for (const [at, { latitude, longitude, capacity, bikes }] of stations.entries()) {
    check.within("stations", at).number("latitude", latitude, { min: -90, max: 90 });
    check.number("longitude", longitude, { min: -180, max: 180 });
    if (check.number("capacity", capacity, { whole: true, min: 0, max: 1e6 }))
      check.number("bikes", bikes, { whole: true, min: 0, max: capacity, hint: "raise the capacity if more fit" });
  }
  numberIds(check, "trucks", problem.trucks);
  const trucks = problem.trucks.map(({ capacity, station, onBoard = 0, firstStep = 1 }, at) => {
    if (check.within("trucks", at).number("capacity", capacity, { whole: true, min: 1, max: MOST_ON_TRUCK }))
      check.number("onBoard", onBoard, { whole: true, min: 0, max: capacity });
    check.number("firstStep", firstStep, inHorizon);
    return {
      capacity,
      onBoard,
      firstStep: firstStep - 1,
      station: station === undefined ? NONE : find("station", station),
    };
  });
  const demand = problem.demand.map(({ from, to, step, durationSteps = 0, trips }, at) => {
    check.within("demand", at).number("step", step, inHorizon);
    check.number("durationSteps", durationSteps, { whole: true, min: 0 });
    const origin = find("from", from);
    const end =
      to === undefined ? { to: origin, endStep: steps } : { to: find("to", to), endStep: step - 1 + durationSteps };
    return { from: origin, step: step - 1, ...end, ...countsOf(check, trips) };
  });
  const underWay = (problem.underWay ?? []).map(({ to, step }, at) => {
    check.within("underWay", at).number("step", step, { whole: true, min: 1 });
    return { to: find("to", to), step: step - 1 };
  });
  const links = problem.roads?.map(({ from, to, steps: length = 1 }, at): Link => {
    check.within("roads", at).number("steps", length, { whole: true, min: 1 });
    return [find("from", from), find("to", to), length];
  });
  check.finish();
  const stated = (tripValue[0] + tripValue[1]) / 2;
  const moneyUnit = stated >= ORDINARY_VALUE.least && stated <= ORDINARY_VALUE.most ? 1 : stated;
  // The last digits of a quotient are noise, which would settle ties between plans.
  const inUnits = (amount: number): number => (moneyUnit === 1 ? amount : Number((amount / moneyUnit).toPrecision(12)));
  const meanValue = inUnits(stated);
  return {
    steps,
    stations,
    stationOf,
    trucks: placeTrucks(trucks, demand, stations.length),
    roads: roadsOf(stations.length, links ?? linksWithin(stations, problem.reachMiles!)),
    demand,
    underWay: underWay.filter(({ step }) => step < steps),
    moneyUnit,
    tripValue: [inUnits(tripValue[0]), inUnits(tripValue[1])],
    meanValue,
    moveCost: inUnits(problem.moveCost ?? 0.05 * stated),
    handlingCost: inUnits(problem.handlingCost ?? 0.02 * stated),
    penalty: PENALTY_IN_TRIPS * meanValue,
    mostPerStop: problem.mostBikesPerStop ?? DEFAULT_MOST_PER_STOP,
  };
}

export const nodeCountOf = ({ steps, stations }: System): number => steps * stations.length;
