import fc from "fast-check";
import { expect, test } from "vitest";
import {
  amount,
  ask,
  expectClose,
  expectSlopeIsUnbookedChance,
  faultPlaces,
  listOf,
  loads,
  maybe,
  supply,
} from "../test/cases.js";
import { playPolicy, sequences } from "../test/oracles/brute-force.js";
import { mdpOracle, priceLoad } from "./index.js";

const uniform = (minPrice, maxPrice) => ({ kind: "uniform", minPrice, maxPrice });
const MENU = [25, 50, 75];

const markets = fc.constantFrom([1, 2], [2, 2], [3, 2], [2, 3]).chain(([rounds, stateCount]) => {
  const names = ["tight", "loose", "calm"].slice(0, stateCount);
  const distribution = listOf(fc.nat(3), stateCount)
    .filter((weights) => weights.some(Boolean))
    .map((weights) => weights.map((weight) => weight / weights.reduce((sum, other) => sum + other)))
    .map((chances) => Object.fromEntries(names.map((name, at) => [name, chances[at]])));
  const nextByPrice = fc
    .subarray([25, 40, 75])
    .chain((starts) =>
      fc.tuple(...starts.map((from) => fc.record({ fromPrice: fc.constant(from), next: distribution }))),
    );
  const state = (name) =>
    fc.record({ name: fc.constant(name), ...supply(rounds), next: maybe(distribution), nextByPrice });
  const allowed = fc.constantFrom(
    { priceMenu: [75, 25, 50] },
    { priceRules: { tick: 25, ceiling: 80 } },
    { priceMenu: [10, 25, 50, 60, 75, 100], priceRules: { tick: 25, ceiling: 80 } },
  );
  return fc
    .tuple(fc.tuple(...names.map(state)), maybe(distribution), allowed)
    .map(([states, start, prices]) => ({ rounds, states, start, ...prices }));
});

test("matches the cheapest of all policies, and its offers play out to its answer", () => {
  fc.assert(
    fc.property(markets, amount(0, 200), (market, cost) => {
      let least = Infinity;
      for (const policy of sequences([null, ...MENU], market.rounds * market.states.length)) {
        least = Math.min(least, playPolicy(market, policy, cost).cost);
      }
      const oracle = mdpOracle([market]);
      const [answer] = ask(oracle, [0], [cost]);
      expectClose(answer.cost, least);
      const policy = oracle.offers(0, cost).map(({ price }) => price);
      expect([null, ...MENU]).toEqual(expect.arrayContaining(policy));
      const played = playPolicy(market, policy, cost);
      expectClose(played.unbooked, answer.unbooked);
      expectClose(played.spend, answer.spend);
    }),
  );
});

test("the unbooked chance never rises, and is the slope of the expected cost", () => {
  fc.assert(
    fc.property(markets, listOf(amount(0, 300), 8), (market, costs) =>
      expectSlopeIsUnbookedChance(mdpOracle([market]), costs),
    ),
  );
});

test("a market with one state is posted pricing", () => {
  const plain = loads({ maxRounds: 5, tick: maybe(fc.constant(0.5)), neverFall: fc.constant(false) });
  fc.assert(
    fc.property(plain, amount(0, 200), (load, cost) => {
      const oracle = mdpOracle([{ rounds: load.rounds, states: [{ ...load, name: "only" }] }]);
      expectClose(ask(oracle, [0], [cost])[0].cost, priceLoad(load, cost).expectedCost);
    }),
  );
});

test("posts a price that nobody books when it draws carriers, and stops a cent short of one that scares them", () => {
  const unseen = { name: "unseen", curve: uniform(500, 500), nextByPrice: [{ fromPrice: 40, next: { seen: 1 } }] };
  const seen = { name: "seen", curve: uniform(100, 200), nextByPrice: [{ fromPrice: 105, next: { unseen: 1 } }] };
  expect(mdpOracle([{ rounds: 2, states: [unseen, seen] }]).offers(0, 160)).toEqual([
    { round: 1, state: "unseen", price: 40, bookingProbability: 0 },
    { round: 1, state: "seen", price: 104.99, bookingProbability: expect.closeTo(0.0499, 12) },
    { round: 2, state: "unseen", price: null, bookingProbability: 0 },
    { round: 2, state: "seen", price: 130, bookingProbability: 0.3 },
  ]);
});

test("a closed board posts nothing", () => {
  const oracle = mdpOracle([{ rounds: 0, states: [{ name: "any", curve: uniform(1, 2) }] }]);
  expect(oracle.offers(0, 9)).toEqual([]);
  expect(ask(oracle, [0], [9])).toEqual([{ unbooked: 1, spend: 0, cost: 9 }]);
});

test("every fault is reported at once, with its place", () => {
  const state = { name: "calm", curve: uniform(1, 2) };
  const faulty = [
    { rounds: 2, states: [], priceMenu: [0], priceRules: { neverFall: true } },
    {
      rounds: 2,
      start: { calm: 0.5 },
      states: [
        { ...state, next: { clam: 1 } },
        { ...state, nextByPrice: [null] },
      ],
    },
  ];
  expect(faultPlaces(() => mdpOracle(faulty))).toEqual([
    "markets[0].priceRules.neverFall",
    "markets[0].priceMenu[0]",
    "markets[0].states",
    "markets[1].start",
    "markets[1].states[0].next",
    "markets[1].states[1].name",
    "markets[1].states[1].nextByPrice[0].fromPrice",
    "markets[1].states[1].nextByPrice[0].next",
  ]);
});
