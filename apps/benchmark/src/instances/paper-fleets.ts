// Synthetic fleets with the sizes of two papers' test problems. Neither gives its map, rates or travel times.
import type { FleetProblem, Forecast, Lane, Load, TravelTime } from "@freightopt/fleet-adp";
import { drawCount, poissonChances, randomStream } from "@freightopt/foundation";

const PERIODS = 60;
const MEAN_TRIP_PERIODS = 3.64;
const SIDE_MILES = 1000;
const PROFIT_PER_MILE = 5;
const EMPTY_COST_PER_MILE = 4;
/** Topaloglu and Powell's pattern I. Rows are vehicle types, and columns classes of load. */
const SUITABILITY = [
  [1, 0.8, 0.5, 0.3, 0],
  [0.7, 1, 0.8, 0.3, 0],
  [0.6, 0.6, 1, 0.5, 0.5],
  [0, 0.4, 0.7, 1, 0.5],
  [0, 0.4, 0.6, 0.6, 1],
];

export interface FleetRecipe {
  readonly locations: number;
  readonly types: 1 | 5;
  readonly vehicles: number;
  /** Expected over the horizon. */
  readonly loads: number;
  /** One draw of the loads, as certain ones, in place of the forecast. */
  readonly fixedLoads?: boolean;
  readonly randomTravel?: boolean;
}

export const MIXED_BASE: FleetRecipe = { locations: 20, types: 5, vehicles: 200, loads: 4000 };
export const ONE_TYPE_BASE: FleetRecipe = { locations: 40, types: 1, vehicles: 200, loads: 2500 };

const tripOf = (miles: number, milesPerPeriod: number): number => Math.max(1, Math.round(miles / milesPerPeriod));

function speedFor(distances: readonly number[]): number {
  let [slow, fast] = [1, SIDE_MILES];
  while (fast - slow > 0.01) {
    const middle = (slow + fast) / 2;
    if (distances.reduce((sum, miles) => sum + tripOf(miles, middle), 0) > MEAN_TRIP_PERIODS * distances.length)
      slow = middle;
    else fast = middle;
  }
  return fast;
}

/** Uniform, up to half the mean to each side. */
function spreadAround(mean: number): TravelTime[] {
  const reach = Math.min(mean - 1, Math.ceil(mean / 2));
  return Array.from({ length: 2 * reach + 1 }, (_, at) => ({
    periods: mean - reach + at,
    probability: 1 / (2 * reach + 1),
  }));
}

function drawLoads(forecast: readonly Forecast[], seed: number): Load[] {
  const random = randomStream(seed, "paper fleet", "loads");
  return forecast.flatMap(({ meanCount, ...freight }, row) => {
    const chances = poissonChances(meanCount!);
    return Array.from({ length: PERIODS }, (_, before) => ({
      ...freight,
      id: `${row + 1}-${before + 1}`,
      period: before + 1,
      count: drawCount(chances, random),
    })).filter(({ count }) => count > 0);
  });
}

/** Places lie at random on a square. Those that send many loads receive few, so empty moves are needed. */
export function paperFleet(recipe: FleetRecipe, seed: number): FleetProblem {
  const random = randomStream(seed, "paper fleet");
  const places = Array.from({ length: recipe.locations }, (_, at) => ({
    name: `P${at + 1}`,
    east: random.between(0, SIDE_MILES),
    north: random.between(0, SIDE_MILES),
    outbound: random.next(),
  }));
  const pairs = places.flatMap((from) =>
    places
      .filter((to) => to !== from)
      .map((to) => ({
        ends: { origin: from.name, destination: to.name },
        miles: Math.hypot(from.east - to.east, from.north - to.north),
        weight: from.outbound * (1 - to.outbound),
      })),
  );
  const speed = speedFor(pairs.map(({ miles }) => miles));
  const lanes = pairs.map(({ ends, miles }): Lane => {
    const trip = tripOf(miles, speed);
    return { ...ends, miles, travelPeriods: recipe.randomTravel ? spreadAround(trip) : trip };
  });
  const types = Array.from({ length: recipe.types }, (_, at) => `T${at + 1}`);
  const classes = types.map((_, at) => `C${at + 1}`);
  const perWeight = recipe.loads / (PERIODS * classes.length * pairs.reduce((sum, { weight }) => sum + weight, 0));
  const forecast = pairs.flatMap(({ ends, miles, weight }) =>
    classes.map((loadClass) => ({
      ...ends,
      loadClass,
      meanCount: perWeight * weight,
      profit: PROFIT_PER_MILE * miles,
    })),
  );
  return {
    periods: PERIODS,
    lanes,
    vehicleTypes: types.map((type) => ({ type, emptyCostPerMile: EMPTY_COST_PER_MILE })),
    suitability: types.flatMap((type, row) =>
      classes.map((loadClass, column) => ({ type, loadClass, factor: SUITABILITY[row]![column]! })),
    ),
    fleet: Array.from({ length: recipe.vehicles }, (_, at) => ({
      type: types[at % types.length]!,
      location: random.pick(places).name,
    })),
    ...(recipe.fixedLoads ? { loads: drawLoads(forecast, seed) } : { forecast }),
  };
}
