import { randomStream } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { SparesProblem } from "@freightopt/inventory-adp";

/** Stand-ins for Table 1 of Enders, Powell and Egan. A transfer takes `fixed + far × distance / largest distance` years. */
const SETS = {
  MU1: { banks: 71, failures: 1, fixed: 0.16, far: 0.27 },
  SI1: { banks: 42, failures: 1, fixed: 0, far: 0.98 },
  SI2: { banks: 42, failures: 1, fixed: 0.25, far: 0 },
  MU2: { banks: 71, failures: 5.2, fixed: 0, far: 0.63 },
  SI3: { banks: 42, failures: 2.6, fixed: 0, far: 0.63 },
  MU3: { banks: 71, failures: 2.7, fixed: 0.16, far: 0.27 },
};

export type SpareSet = keyof typeof SETS;

/** A synthetic grid. `scale` multiplies the banks and the substations, and leaves the expected failures. */
export function spareGrid(set: SpareSet, seed: number, instance: number, scale = 1): SparesProblem {
  const { banks, failures, fixed, far } = SETS[set];
  const random = randomStream(seed, "spare grid", instance);
  const points = (length: number): [number, number][] => Array.from({ length }, () => [random.next(), random.next()]);
  const between = (one: [number, number], other: [number, number]): number =>
    Math.hypot(one[0] - other[0], one[1] - other[1]);
  const [sites, centres] = [points(42 * scale), points(11)];
  const pairs = sites.flatMap((site, from) =>
    sites.slice(0, from).map((other, to) => ({ from, to, distance: between(site, other) })),
  );
  const longest = pairs.reduce((most, { distance }) => Math.max(most, distance), 0);
  const weights = Array.from({ length: banks * scale }, () => random.pick([1, 2, 4]));
  const total = sum(weights);
  return {
    singleFailure: failures === 1,
    banks: weights.map((weight, bank) => {
      const site = bank < sites.length ? bank : random.integer(0, sites.length - 1);
      const distances = centres.map((centre) => between(centre, sites[site]!));
      return {
        bank: `bank ${bank}`,
        substation: `${site}`,
        owner: `${distances.indexOf(Math.min(...distances))}`,
        failureProbability: (failures * weight) / total,
        congestionCost: random.between(12, 32),
      };
    }),
    transfers: pairs.map(({ from, to, distance }) => ({
      from: `${from}`,
      to: `${to}`,
      transferDays: 365 * (fixed + (far * distance) / longest),
    })),
  };
}
