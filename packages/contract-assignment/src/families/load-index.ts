import { nameKey } from "@freightopt/foundation";
import { groupBy } from "@freightopt/foundation/internal";
import type { Load, RuleContract } from "../problem.js";

/** The number of a name that was left out. */
export const BLANK = 0;

/** A contract's rules with names as numbers and open shift ends as infinities. */
export interface Rules {
  readonly origin: number;
  readonly destination: number;
  readonly equipment: number;
  readonly shiftStart: number;
  readonly shiftEnd: number;
}

/** The loads with their names as numbers, and look-ups that spare each contract a search through all of them. */
export class LoadIndex {
  readonly loads: readonly Load[];
  readonly origin: Int32Array;
  readonly destination: Int32Array;
  readonly equipment: Int32Array;
  readonly area: Int32Array;
  readonly #bySpelling = new Map<string | undefined, number>([[undefined, BLANK]]);
  readonly #byKey = new Map<string, number>([["", BLANK]]);
  readonly #lookUps = new Map<string, Map<number, number[]>>();
  #offered: readonly number[] = [];
  #quickest: Map<number, number> | undefined;

  constructor(loads: readonly Load[]) {
    this.loads = loads;
    this.origin = new Int32Array(loads.length);
    this.destination = new Int32Array(loads.length);
    this.equipment = new Int32Array(loads.length);
    this.area = new Int32Array(loads.length);
    for (let at = 0; at < loads.length; at++) {
      const load = loads[at]!;
      this.origin[at] = this.#number(load.origin);
      this.destination[at] = this.#number(load.destination);
      this.equipment[at] = this.#number(load.equipment);
      this.area[at] = this.#number(load.area);
    }
  }

  #number(name: string | undefined): number {
    let number = this.#bySpelling.get(name);
    if (number === undefined) {
      const key = nameKey(name!);
      number = this.#byKey.get(key) ?? this.#byKey.size;
      this.#byKey.set(key, number);
      this.#bySpelling.set(name, number);
    }
    return number;
  }

  /** Sets which loads the look-ups return: one of each group of identical open loads. */
  offer(loads: readonly number[]): void {
    this.#offered = loads;
    this.#lookUps.clear();
  }

  rules(contract: Omit<RuleContract, "kind">): Rules {
    return {
      origin: this.#number(contract.origin),
      destination: this.#number(contract.destination),
      equipment: this.#number(contract.equipment),
      shiftStart: contract.shiftStart ?? -Infinity,
      shiftEnd: contract.shiftEnd ?? Infinity,
    };
  }

  #lookUp(name: string, key: number, keyOf: (load: number) => number): readonly number[] {
    if (!this.#lookUps.has(name)) this.#lookUps.set(name, groupBy(this.#offered, keyOf));
    return this.#lookUps.get(name)!.get(key) ?? [];
  }

  /** The loads from one place to another, either of which may be `BLANK` for any. */
  between(origin: number, destination: number): readonly number[] {
    if (origin === BLANK && destination === BLANK) return this.#offered;
    if (destination === BLANK) return this.#lookUp("origin", origin, (load) => this.origin[load]!);
    if (origin === BLANK) return this.#lookUp("destination", destination, (load) => this.destination[load]!);
    return this.#lookUp("lane", laneKey(origin, destination), (load) =>
      laneKey(this.origin[load]!, this.destination[load]!),
    );
  }

  /** One number for the two ends of a load, whichever way it runs. */
  corridor(load: number): number {
    const origin = this.origin[load]!;
    const destination = this.destination[load]!;
    return laneKey(Math.min(origin, destination), Math.max(origin, destination));
  }

  /** How long driving a load's corridor empty takes: as long as its quickest load, open or not, either way. */
  emptyHours(load: number): number {
    if (this.origin[load] === this.destination[load]) return 0;
    if (!this.#quickest) {
      this.#quickest = new Map();
      for (const [at, { transitHours = 0 }] of this.loads.entries()) {
        const corridor = this.corridor(at);
        this.#quickest.set(corridor, Math.min(this.#quickest.get(corridor) ?? Infinity, transitHours));
      }
    }
    return this.#quickest.get(this.corridor(load))!;
  }

  inArea(area: number): readonly number[] {
    return this.#lookUp("area", area, (load) => this.area[load]!);
  }

  fitsEquipment(load: number, { equipment }: Rules): boolean {
    return equipment === BLANK || this.equipment[load] === BLANK || this.equipment[load] === equipment;
  }

  /**
   * When a truck that is at the origin from `arrival` on is free again after picking the load up as early as it can.
   * NaN, which fails every comparison, if it comes too late.
   */
  freeAfter(load: number, arrival: number): number {
    const { pickupEarliest = -Infinity, pickupLatest = Infinity, transitHours = 0 } = this.loads[load]!;
    return isInTime(arrival, pickupLatest) ? Math.max(arrival, pickupEarliest) + transitHours : Number.NaN;
  }
}

/** One number for an ordered pair of places. */
const laneKey = (origin: number, destination: number): number => origin * 2 ** 26 + destination;

/** Sums of hours carry rounding error, so 8.1 + 0.2 must still be in time for 8.3. */
export const CLOCK_SLACK = 1e-7;

export const isInTime = (time: number, deadline: number): boolean => time <= deadline + CLOCK_SLACK;
