// Synthetic desks of any size, for timing. Every load has a logistic curve of its own, so none can be pooled.
import type { PairPositions } from "@freightopt/contract-assignment";
import type { DeskLoad, DeskProblem } from "@freightopt/dual-frank-wolfe";
import { type RandomStream, randomStream } from "@freightopt/foundation";

const cents = (amount: number): number => Math.round(amount * 100) / 100;

function makeLoads(count: number, random: RandomStream, describe: (at: number) => Partial<DeskLoad>): DeskLoad[] {
  return Array.from({ length: count }, (_, at) => {
    const {
      origin,
      destination,
      equipment,
      area,
      pickupEarliest,
      pickupLatest,
      transitHours,
      rounds,
      arrivalProbability,
    } = describe(at);
    const medianPrice = cents(
      area === undefined ? random.between(800, 1600) : (150 + 90 * transitHours!) * random.between(0.8, 1.2),
    );
    const curve = {
      kind: "logistic",
      medianPrice,
      priceSpread: cents(medianPrice * random.between(0.05, 0.15)),
    } as const;
    const alternateCost = cents(1.5 * medianPrice);
    return {
      id: `L${at + 1}`,
      origin,
      destination,
      equipment,
      area,
      pickupEarliest,
      pickupLatest,
      transitHours,
      rounds,
      arrivalProbability,
      curve,
      alternateCost,
    };
  });
}

const eitherWay = (at: number, count: number): Partial<DeskLoad> =>
  at < count / 2 ? { origin: "O", destination: "D" } : { origin: "D", destination: "O" };

/** Each load of the first half may pair with ten of the second, drawn at random. */
function tenPartners(count: number, random: RandomStream): PairPositions {
  const half = Math.ceil(count / 2);
  const outboundLoads = Int32Array.from({ length: 10 * half }, (_, pair) => Math.floor(pair / 10));
  return { outboundLoads, returnLoads: outboundLoads.map(() => random.integer(half, count - 1)) };
}

function roundTrips(count: number, random: RandomStream, market: Partial<DeskLoad> = {}): DeskProblem {
  return {
    loads: makeLoads(count, random, (at) => ({ ...eitherWay(at, count), ...market })),
    contracts: [{ id: "round-trips", kind: "round_trip", origin: "O", count: Math.round(count / 4) }],
    pairs: tenPartners(count, random),
  };
}

const BUILDERS = {
  /** One pool for half of the loads. */
  "round-trips": (count, random) => roundTrips(count, random),
  "ten-rounds": (count, random) => roundTrips(count, random, { rounds: 10, arrivalProbability: 0.3 }),
  /** A hundred lanes, each with trucks for half of its loads. */
  lanes: (count, random) => ({
    loads: makeLoads(count, random, (at) => ({ origin: `P${at % 100}`, destination: "D" })),
    contracts: Array.from({ length: 100 }, (_, at) => ({
      id: `lane-${at}`,
      kind: "lane",
      origin: `P${at}`,
      count: Math.round(count / 200),
    })),
  }),
  /** A 13-hour shift in hourly slots, five areas, and a truck for every ten loads. */
  regional: (count, random) => ({
    loads: makeLoads(count, random, () => {
      const transitHours = random.integer(1, 4);
      const pickupEarliest = random.integer(6, 19 - transitHours);
      return { origin: "Metro", destination: "Metro", area: `A${random.integer(1, 5)}`, pickupEarliest, transitHours };
    }),
    contracts: [{ id: "shifts", kind: "regional", count: Math.round(count / 10) }],
  }),
  /** Two round-trip pools and a lane pool compete for the same loads. */
  "several-pools": (count, random) => ({
    loads: makeLoads(count, random, (at) => ({ ...eitherWay(at, count), equipment: random.pick(["van", "reefer"]) })),
    contracts: [
      { id: "any", kind: "round_trip", origin: "O", count: Math.round(count / 8) },
      { id: "vans", kind: "round_trip", origin: "O", equipment: "van", count: Math.round(count / 16), rate: 200 },
      { id: "one-way", kind: "lane", origin: "O", count: Math.round(count / 16) },
    ],
    pairs: tenPartners(count, random),
  }),
  /** One corridor whose pairs follow from the times: about three in ten of all pairs are allowed. */
  "dense-lane": (count, random) => ({
    loads: makeLoads(count, random, (at) => {
      const pickupEarliest = cents(random.between(0, 18));
      const pickupLatest = cents(pickupEarliest + random.between(0, 3));
      return { ...eitherWay(at, count), pickupEarliest, pickupLatest, transitHours: cents(random.between(4, 6)) };
    }),
    contracts: [{ id: "round-trips", kind: "round_trip", origin: "O", count: Math.round(count / 4) }],
  }),
} satisfies Record<string, (count: number, random: RandomStream) => DeskProblem>;

export type LargeDeskName = keyof typeof BUILDERS;
export const LARGE_DESKS = Object.keys(BUILDERS) as LargeDeskName[];

export const largeDesk = (name: LargeDeskName, loads: number, seed = 1): DeskProblem =>
  BUILDERS[name](loads, randomStream(seed, name));
