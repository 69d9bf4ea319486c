import type { TravelTime } from "./problem.js";

/** Stands for a load class that any type may haul, a move without a load, and a vehicle that came by no lane. */
export const NONE = -1;

/** Where and when a load runs, by indices. */
export interface Demand {
  readonly id: string;
  readonly lane: number;
  readonly loadClass: number;
  /** Minus infinity where only rates give it. */
  readonly profit: number;
  readonly earliest: number;
  /** At most the last period. */
  readonly latest: number;
  readonly knownFrom: number;
}

/** A look-ahead may hold a fractional count; a state never does. */
export interface KnownLoad extends Demand {
  readonly count: number;
}

export interface ExpectedLoad extends Demand {
  readonly mean: number;
  /** One order that comes with the chance `mean`, rather than a Poisson number. */
  readonly isSingle: boolean;
}

/** Vehicles that are not free yet. */
export interface Inbound {
  readonly type: number;
  readonly location: number;
  readonly count: number;
  /** `NONE` for vehicles that join the fleet at `due`. */
  readonly lane: number;
  readonly departed: number;
  /** Undefined while a random trip lasts. */
  readonly due: number | undefined;
  readonly isLoaded: boolean;
}

export interface Lanes {
  readonly count: number;
  /** Those out of a location are `first[location]` up to `first[location + 1]`. */
  readonly first: Int32Array;
  readonly origin: Int32Array;
  readonly destination: Int32Array;
  readonly miles: Float64Array;
  /** The mean travel time, rounded. */
  readonly periods: Int32Array;
  /** Only for the lanes whose time is random. Shortest first. */
  readonly travelTimes: readonly (readonly TravelTime[] | undefined)[];
}

/**
 * A checked problem by indices, as plain data. A "slot" is `type * locations.length + location`, and figures by type and
 * lane lie at `type * lanes.count + lane`.
 */
export interface Network {
  /** What stands for 1 in tolerances on money. */
  readonly moneyUnit: number;
  readonly periods: number;
  readonly locations: readonly string[];
  readonly types: readonly string[];
  readonly classes: readonly string[];
  readonly lanes: Lanes;
  /** By type and lane. Infinite where the move is barred. */
  readonly emptyCost: Float64Array;
  /** By type and lane: NaN where the load's own profit holds, and minus infinity where the lane is barred. */
  readonly loadedProfit: Float64Array;
  /** By slot. Infinite where waiting is barred. */
  readonly waitingCost: Float64Array;
  /** Layout: `type * classes.length + loadClass`. */
  readonly suitability: Float64Array;
  /** One for each row of the problem's fleet, in order. */
  readonly fleet: readonly Inbound[];
  readonly loads: readonly KnownLoad[];
  /** One for each period of each row, by `knownFrom`. */
  readonly forecast: readonly ExpectedLoad[];
  readonly arriveTogether: boolean;
}

export const slotOf = ({ locations }: Network, type: number, location: number): number =>
  type * locations.length + location;

/** What a type earns on a load; minus infinity if it may not haul it. */
export function profitOf({ loadedProfit, lanes, suitability, classes }: Network, type: number, load: Demand): number {
  const factor = load.loadClass === NONE ? 1 : suitability[type * classes.length + load.loadClass]!;
  const own = loadedProfit[type * lanes.count + load.lane]!;
  return factor === 0 ? -Infinity : factor * (Number.isNaN(own) ? load.profit : own);
}

/** When vehicles are planned to be free. One that is already later than its lane's mean is expected next period. */
export const expectedArrival = ({ lanes }: Network, { due, departed, lane }: Inbound, period: number): number =>
  due ?? Math.max(period + 1, departed + lanes.periods[lane]!);

/** What a method may be unable to honour. */
export const hasRandomTravel = ({ lanes }: Network): boolean => lanes.travelTimes.some((times) => times !== undefined);
export const barsWaiting = ({ waitingCost }: Network): boolean => waitingCost.includes(Infinity);
export const hasWindows = ({ loads, forecast }: Network): boolean =>
  [loads, forecast].some((list) => list.some(({ earliest, latest }) => latest > earliest));
