import fc from "fast-check";
import { expect, test } from "vitest";
import { bestPolicyCost, chanceAt, exactCost } from "../test/oracles/exact.js";
import { identicalLoads, KINDS, roundTrips, seeds, smallDesk } from "../test/small-desks.js";
import { loadPlan, savePlan } from "./plan-file.js";
import { planPrices } from "./plan-prices.js";
import { reprice } from "./reprice.js";

test.each(KINDS)(
  "%s contracts: after a booking, bound ≤ best policy ≤ new prices, which do no worse than the old",
  (kind) => {
    const property = fc.asyncProperty(seeds, async (seed) => {
      const drawn = smallDesk(kind, seed);
      const problem = { ...drawn, loads: drawn.loads.map((load) => ({ ...load, rounds: 2 })) };
      const scale = problem.loads.reduce((sum, load) => sum + load.alternateCost, 0);
      const plan = await planPrices(problem, { method: "dual", samples: 0 });
      const bookedLoadIds = [problem.loads[0].id];
      const repriced = await reprice(plan, { round: 2, bookedLoadIds, samples: 0, effort: 5 });
      const best = bestPolicyCost(problem, 2, (1 << problem.loads.length) - 2);
      const cost = exactCost(problem, repriced);
      expect(repriced.lowerBound).toBeLessThanOrEqual(best + 1e-9 * scale);
      expect(best).toBeLessThanOrEqual(cost + 1e-9 * scale);
      const unchanged = { bookedLoadIds, offers: (at) => plan.offers(at).slice(1) };
      expect(cost).toBeLessThanOrEqual(exactCost(problem, unchanged) + 0.005 * scale);
      expect(repriced.offers(0)).toEqual([]);
      expect(repriced.offers(1).map(({ round }) => round)).toEqual([2]);
    });
    return fc.assert(property, { numRuns: 8 });
  },
);

test("re-pricing a lane of identical loads in every round is the best policy with a common price", async () => {
  const market = {
    curve: { kind: "logistic", medianPrice: 1200, priceSpread: 100 },
    arrivalProbability: 0.5,
    rounds: 3,
    priceRules: { tick: 1 },
  };
  const problem = {
    loads: identicalLoads(6, { ...market, alternateCost: 1800 }),
    contracts: [{ id: "lane", kind: "lane", count: 3 }],
  };
  const ways = (of, taken) => (taken === 0 ? 1 : (ways(of - 1, taken - 1) * of) / taken);
  const costOf = (open, price, later) => {
    const chance = chanceAt(market, price);
    return later
      .slice(0, open + 1)
      .reduce(
        (sum, cost, left) =>
          sum + ways(open, left) * (1 - chance) ** left * chance ** (open - left) * ((open - left) * price + cost),
        0,
      );
  };
  const prices = [null, ...Array.from({ length: 1800 }, (_, step) => step + 1)];
  const plan = await planPrices(problem, { samples: 0 });
  let best = Array.from({ length: 7 }, (_, open) => 1800 * Math.max(0, open - 3));
  let ours = best;
  for (const round of [3, 2, 1]) {
    const next = [0];
    for (let open = 1; open <= 6; open++) {
      const bookedLoadIds = problem.loads.slice(open).map(({ id }) => id);
      next.push(costOf(open, (await reprice(plan, { round, bookedLoadIds, samples: 0 })).postedPrice(0, round), ours));
    }
    best = best.map((_, open) => Math.min(...prices.map((price) => costOf(open, price, best))));
    ours = next;
  }
  expect(ours[6] / best[6]).toBeCloseTo(1, 3);
});

test("prices that may never fall stay up through saved plans, though nearly all loads are booked", async () => {
  const problem = roundTrips(10, 0.3, 1, { rounds: 3, priceRules: { neverFall: true } });
  const saved = async (plan) => loadPlan([...savePlan(plan)].join(""));
  const first = await saved(await planPrices(problem, { method: "dual", samples: 0 }));
  const second = await saved(
    await reprice(first, { round: 2, bookedLoadIds: ["load-1", "load-2", "load-13"], samples: 0 }),
  );
  const third = await reprice(second, {
    round: 3,
    bookedLoadIds: ["load-1", "load-2", "load-13", "load-14", "load-15"],
    samples: 0,
  });
  let posted = 0;
  for (const at of problem.loads.keys()) {
    const prices = [1, 2, 3].map((round) => third.postedPrice(at, round)).filter((price) => price !== null);
    expect(prices).toEqual(prices.toSorted((a, b) => a - b));
    expect(third.postedPrice(at, 1)).toBe(first.postedPrice(at, 1));
    if (prices.length > 1) posted++;
  }
  expect(posted).toBeGreaterThan(0);
});

test("with every load booked nothing is left to pay, and a round past the last is refused", async () => {
  const problem = roundTrips(2, 1, 1, { rounds: 2 });
  const plan = await planPrices(problem, { samples: 0 });
  const bookedLoadIds = problem.loads.map(({ id }) => id);
  expect(await reprice(plan, { round: 2, bookedLoadIds })).toMatchObject({ expectedCost: { mean: 0 }, lowerBound: 0 });
  await expect(reprice(plan, { round: 3, bookedLoadIds })).rejects.toThrow(/last round is 2.*assign/);
  await expect(reprice(plan, { round: 2, bookedLoadIds: ["nobody"] })).rejects.toThrow(/no load has the id "nobody"/);
});
