import { sum } from "@freightopt/foundation/internal";
import { type Keys, keyMaker, type LoadTraits, type PaidRate, quantile } from "./history.js";
import { type AddTerm, RidgeModel } from "./ridge.js";

/** In rows' worth of evidence against each kind of effect. */
const PENALTIES = {
  level: 0,
  distance: 0.01,
  bend: 0.1,
  equipment: 0.5,
  region: 2,
  regionPair: 3,
  place: 2,
  lane: 1.5,
  laneEquipment: 3,
  market: 100,
};
type Effect = keyof typeof PENALTIES;

/** The rate per mile falls with distance, and by different amounts between these distances. */
const BENDS_MILES = [50, 150, 400, 1000];
/** The market may have stood at another level before each of these ages, in days. */
const MARKET_STEPS_DAYS = [30, 60, 90, 180, 365];
/** Errors beyond this many typical errors count only by their sign (Huber). */
const ROBUST_LIMIT = 1.5;
const LEAST_TYPICAL_ERROR = 0.02;
const REWEIGHINGS = 8;
/** However old a row is, it is still the best evidence for a lane that has no other. */
const LEAST_WEIGHT = 0.05;

export interface RateSettings {
  /** The age at which a row counts half. `null`: age does not matter. */
  readonly halfLifeDays: number | null;
  /** Multiplies the penalties. */
  readonly shrinkage: number;
}

export interface RateModel {
  /** The typical price of a load now. */
  predict(load: LoadTraits): number;
  /** Whether the history has the load's lane. */
  knowsLane(load: LoadTraits): boolean;
}

type Described = Keys & { readonly miles: number | undefined; readonly ageDays?: number };

/** Each lane's middle distance, for the loads that give none. A distance of 0 is taken as unknown. */
function laneDistances(rows: readonly Described[]): Map<string, number | undefined> {
  const byLane = new Map<string, number[]>();
  for (const { lane, miles } of rows) {
    if (!byLane.has(lane)) byLane.set(lane, []);
    if (miles && lane) byLane.get(lane)!.push(miles);
  }
  return new Map([...byLane].map(([lane, miles]) => [lane, quantile(miles, 0.5) || undefined]));
}

/** Each row's age. An undated row among dated ones counts as very old. */
function agesInDays(rows: readonly PaidRate[]): Float64Array {
  const times = rows.flatMap(({ pickupHours }) => pickupHours ?? []);
  // Not the very last date, which may be a typing slip far in the future.
  const now = quantile(times, 0.98);
  return Float64Array.from(rows, ({ pickupHours = -Infinity }) =>
    times.length > rows.length / 2 ? Math.max(0, now - pickupHours) / 24 : 0,
  );
}

function recencyWeights(ages: Float64Array, halfLifeDays: number | null): Float64Array {
  const weights = ages.map((age) => (halfLifeDays === null ? 1 : Math.max(LEAST_WEIGHT, 0.5 ** (age / halfLifeDays))));
  const mean = sum(weights) / weights.length;
  return weights.map((weight) => weight / mean);
}

/** A robust ridge regression of the log price on distance, equipment, regions, places, lane and age. */
export function fitRateModel(rows: readonly PaidRate[], { halfLifeDays, shrinkage }: RateSettings): RateModel {
  const keysOf = keyMaker();
  const describe = (load: LoadTraits): Described => ({ ...keysOf(load), miles: load.miles || undefined });
  const ages = agesInDays(rows);
  const described = rows.map((row, at): Described => ({ ...describe(row), ageDays: ages[at]! }));
  const laneMiles = laneDistances(described);
  const knownMiles = described.flatMap(({ miles }) => miles ?? []);
  const middleMiles = quantile(knownMiles, 0.5) || 1;
  // Beyond the distances seen, only the plain slope goes on.
  const [shortest, longest] = [quantile(knownMiles, 0), quantile(knownMiles, 1)];

  const terms = (load: Described, add: AddTerm<Effect>): void => {
    const miles = load.miles ?? laneMiles.get(load.lane) ?? middleMiles;
    const within = Math.max(shortest, Math.min(longest, miles));
    add("level", "all");
    add("distance", "all", Math.log(miles / middleMiles));
    for (const bend of BENDS_MILES) {
      const beyond = bend < middleMiles ? Math.log(bend / within) : Math.log(within / bend);
      if (beyond > 0 && beyond < Infinity) add("bend", String(bend), beyond);
    }
    for (const age of MARKET_STEPS_DAYS) if ((load.ageDays ?? 0) > age) add("market", String(age));
    add("equipment", load.equipment);
    add("region", load.originRegion && `${load.originRegion}>`);
    add("region", load.destinationRegion && `>${load.destinationRegion}`);
    add("regionPair", load.originRegion && load.destinationRegion && `${load.originRegion}>${load.destinationRegion}`);
    add("place", load.origin && `${load.origin}>`);
    add("place", load.destination && `>${load.destination}`);
    add("lane", load.lane);
    add("laneEquipment", load.lane && load.equipment && `${load.lane} ${load.equipment}`);
  };
  const model = new RidgeModel(described, terms);
  const penalties = Object.fromEntries(
    Object.entries(PENALTIES).map(([effect, penalty]) => [effect, shrinkage * penalty]),
  ) as typeof PENALTIES;

  const middle = Math.log(
    quantile(
      rows.map(({ price }) => price),
      0.5,
    ),
  );
  const logPrice = Float64Array.from(rows, ({ price }) => Math.log(price) - middle);
  const recency = recencyWeights(ages, halfLifeDays);
  for (let pass = 0; pass < REWEIGHINGS; pass++) {
    const error = model.fitted().map((fitted, row) => logPrice[row]! - fitted);
    const limit = ROBUST_LIMIT * Math.max(LEAST_TYPICAL_ERROR, 1.4826 * quantile(error.map(Math.abs), 0.5));
    const weight = recency.map((recent, row) => recent * Math.min(1, limit / Math.abs(error[row]!)));
    const step = model.newtonStep(
      weight.map((each, row) => each * error[row]!),
      weight,
      penalties,
      1e-2,
    );
    for (const [column, change] of step.entries()) model.coefficients[column]! += change;
  }
  return {
    predict: (load) => Math.exp(middle + model.predict(describe(load))),
    knowsLane: (load) => laneMiles.has(keysOf(load).lane),
  };
}
