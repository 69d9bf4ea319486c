import { randomStream } from "@freightopt/foundation";
import { smallProblem } from "../../contract-assignment/test/small-problems.js";

export { KINDS, seeds } from "../../contract-assignment/test/small-problems.js";

/** Only a few prices are allowed, so that every policy can be listed and the response to a shadow price is stepped. */
function menuMarket(random, cost) {
  const rounds = random.pick([1, 2]);
  const arrivalProbability = random.pick([1, 0.7]);
  if (random.next() < 0.5) {
    const prices = [random.between(0.3, 0.6) * cost, random.between(0.65, 0.9) * cost];
    const probabilities = [random.between(0.1, 0.5), random.pick([0.8, 1])];
    return {
      rounds,
      arrivalProbability,
      curve: { kind: "points", between: "step", prices, probabilities },
      menu: prices,
    };
  }
  const tick = Number((0.28 * cost).toPrecision(2));
  const curve = { kind: "logistic", medianPrice: 0.6 * cost, priceSpread: random.between(0.03, 0.2) * cost };
  return {
    rounds,
    arrivalProbability,
    curve,
    priceRules: { tick, floor: 1.5 * tick, ceiling: 3.5 * tick },
    menu: [2 * tick, 3 * tick],
  };
}

function smoothMarket(random, cost) {
  const curve = random.pick([
    { kind: "logistic", medianPrice: random.between(0.4, 0.9) * cost, priceSpread: random.between(0.03, 0.2) * cost },
    { kind: "uniform", minPrice: random.between(0.1, 0.4) * cost, maxPrice: random.between(0.5, 1.2) * cost },
  ]);
  return { curve, rounds: random.pick([1, 3]), arrivalProbability: random.pick([1, 0.6]) };
}

/** A small synthetic day with prices from 1 to 1,000,000. Loads with the same alternate cost get the same market. */
export function smallDesk(kind, seed, { mostLoads = 5, smooth = false } = {}) {
  return withMarkets(smallProblem(kind, seed, mostLoads), seed, smooth);
}

export function withMarkets(problem, seed, smooth) {
  const market = smooth ? smoothMarket : menuMarket;
  const loads = problem.loads.map((load) => ({
    ...load,
    ...market(randomStream(seed, String(load.alternateCost)), load.alternateCost),
  }));
  return { ...problem, loads };
}

export const identicalLoads = (count, fields) =>
  Array.from({ length: count }, (_, at) => ({ id: `load-${at}`, ...fields }));

/** Example 1 of Kaminsky, Kumar and Lederman. */
export const exampleOne = (count = 700, fields = {}) => ({
  loads: identicalLoads(1000, {
    alternateCost: 300,
    curve: { kind: "uniform", minPrice: 100, maxPrice: 200 },
    ...fields,
  }),
  contracts: [{ id: "lane", kind: "lane", count }],
});

/** Round trips between two places, each pair allowed with a chance. */
export function roundTrips(half, pairChance, seed = 1, fields = {}) {
  const random = randomStream(seed, "graph");
  const loads = identicalLoads(2 * half, { ...exampleOne().loads[0], ...fields }).map((load, at) => ({
    ...load,
    id: `load-${at}`,
    origin: at < half ? "O" : "D",
    destination: at < half ? "D" : "O",
  }));
  const pairs = loads
    .slice(0, half)
    .flatMap(({ id: outboundLoadId }) =>
      loads
        .slice(half)
        .flatMap(({ id: returnLoadId }) => (random.next() < pairChance ? [{ outboundLoadId, returnLoadId }] : [])),
    );
  return { loads, contracts: [{ id: "fleet", kind: "round_trip", origin: "O", count: half / 2 }], pairs };
}

/** One lane of identical loads with a contract of its own. The defaults are the lane of the manual's page on the live desk. */
export function laneDesk({ name = "A", loads = 20, trucks = 12, medianPrice = 1500, ...fields } = {}) {
  const curve = { kind: "logistic", medianPrice, priceSpread: 0.07 * medianPrice };
  const load = {
    origin: name,
    destination: "D",
    alternateCost: 1.5 * medianPrice,
    curve,
    rounds: 4,
    arrivalProbability: 0.8,
  };
  return {
    loads: Array.from({ length: loads }, (_, at) => ({ ...load, ...fields, id: `${name}${at}` })),
    contracts: [{ id: name, kind: "lane", origin: name, count: trucks }],
  };
}

export const joinDesks = (...desks) => ({
  loads: desks.flatMap(({ loads }) => loads),
  contracts: desks.flatMap(({ contracts }) => contracts),
});
