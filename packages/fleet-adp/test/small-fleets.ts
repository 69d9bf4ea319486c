import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";

const seeds = fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 1 }));
export const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(seeds, check), { numRuns });

/** A tiny synthetic problem with certain loads, small enough to list every plan. */
export function smallFleet(seed, { types = 2, windows = false, periods = 4, vehicles = 3 } = {}) {
  const random = randomStream(seed, "fleet");
  const places = ["A", "B", "C"];
  const names = ["van", "reefer", "flat"].slice(0, types);
  const lanes = places.flatMap((origin) =>
    places.map((destination) => ({
      origin,
      destination,
      miles: random.integer(1, 9),
      travelPeriods: random.integer(1, 2),
    })),
  );
  return {
    periods,
    lanes,
    vehicleTypes: names.map((type) => ({
      type,
      emptyCostPerMile: random.integer(1, 3),
      waitingCost: random.pick([0, 0, 2]),
    })),
    suitability: names.flatMap((type) =>
      ["dry", "cold"].map((loadClass) => ({ type, loadClass, factor: random.pick([0, 0.5, 1, 1]) })),
    ),
    fleet: Array.from({ length: vehicles }, () => ({
      type: random.pick(names),
      location: random.pick(places),
      availablePeriod: random.pick([1, 1, 2]),
    })),
    loads: Array.from({ length: 6 }, (_, at) => {
      const { origin, destination } = random.pick(lanes);
      const period = random.integer(1, periods);
      const latestPeriod = period + (windows ? random.integer(0, 1) : 0);
      return {
        id: `L${at}`,
        origin,
        destination,
        period,
        latestPeriod,
        count: random.pick([1, 1, 2]),
        profit: random.integer(5, 40),
        loadClass: random.pick(["dry", "cold"]),
      };
    }),
  };
}
