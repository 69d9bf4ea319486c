import { Run, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { solveExactly } from "../../src/acquisition/exact.js";
import { learnSlopes } from "../../src/acquisition/learn.js";
import { seasonOf } from "../../src/acquisition/season.js";
import { decideAcquisition, evaluateAcquisition, fitAcquisition } from "../../src/index.js";

function smallCase(seed) {
  const random = randomStream(seed, "case");
  const grid = [1, 4, 7].map((low) => random.between(low, low + 3));
  const transitions = grid.flatMap((from) => {
    const weights = grid.map(() => random.between(0.05, 1));
    return grid.map((to, at) => ({ from, to, probability: weights[at] / (weights[0] + weights[1] + weights[2]) }));
  });
  return {
    limits: Array.from({ length: random.integer(1, 4) }, () => random.integer(0, 5)),
    prices: { kind: "transitions", start: random.pick(grid), transitions },
    outcomes: Array.from({ length: 4 }, () => ({ demand: random.integer(1, 12), unitRevenue: random.between(3, 20) })),
  };
}

/** Plain Bellman values, over every order size that `orders` allows. */
function bellman(
  { limits, prices, outcomes },
  orders = (period) => Array.from({ length: limits[period] + 1 }, (_, at) => at),
) {
  const known = new Map();
  const after = (period, price, held) =>
    period === limits.length - 1
      ? outcomes.reduce((total, own) => total + own.unitRevenue * Math.min(held, own.demand), 0) / outcomes.length
      : prices.transitions
          .filter(({ from }) => from === price)
          .reduce((total, own) => total + own.probability * before(period + 1, own.to, held), 0);
  const before = (period, price, held) => {
    const key = `${period} ${price} ${held}`;
    if (!known.has(key))
      known.set(
        key,
        Math.max(...orders(period, price, held).map((order) => after(period, price, held + order) - order * price)),
      );
    return known.get(key);
  };
  return { after, value: before(0, prices.start, 0) };
}

test("slopes and optimum match a plain Bellman recursion on 100 cases", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const problem = smallCase(seed);
    const [season, { after, value }] = [seasonOf(problem), bellman(problem)];
    const { slopes, optimum } = await solveExactly(season, new Run());
    const errors = slopes.flatMap((byPrice, period) =>
      season.prices.flatMap((price, at) =>
        [...byPrice[at].subarray(1)].map((slope, held) =>
          Math.abs(slope - after(period, price, held + 1) + after(period, price, held)),
        ),
      ),
    );
    expect(Math.max(...errors, Math.abs(optimum - value))).toBeLessThan(1e-9);
  }
});

test.each(["exact", "adp", "batch", "rtdp", "epsilon-greedy"])(
  "%s orders within the limits, and earns what is reported",
  async (method) => {
    for (let seed = 0; seed < 5; seed++) {
      const problem = smallCase(seed);
      const policy = JSON.parse(JSON.stringify((await fitAcquisition(problem, { method, iterations: 5000 })).policy));
      const { value } = bellman(problem, (period, price, holdings) => {
        const { quantity } = decideAcquisition(policy, { period: period + 1, price, holdings });
        expect(Number.isInteger(quantity) && quantity >= 0 && quantity <= problem.limits[period]).toBe(true);
        return [quantity];
      });
      const { policies, bound } = await evaluateAcquisition(problem, policy);
      expect(policies[0].value.mean).toBeCloseTo(value, 9);
      expect(bound - value).toBeLessThan(method === "exact" ? 1e-9 : 0.05 * bound + 1e-9);
      for (const own of policies) expect(own.value.mean).toBeLessThan(bound + 1e-9);
    }
  },
);

const WALK = {
  limits: [9, 9, 9],
  prices: { kind: "random-walk", start: 20, volatility: 2, step: 2 },
  outcomes: { demand: { kind: "uniform", min: 1, max: 10 }, unitRevenue: 45 },
};

test.each([false, true])("learnt slopes stay in range and in order (rising with price: %s)", async (risesWithPrice) => {
  for (const iterations of [1, 2, 5, 50, 500])
    for (const row of (
      await learnSlopes(seasonOf(WALK), { method: "adp", iterations, risesWithPrice }, new Run())
    ).flat())
      expect(row.subarray(1).every((slope, at) => slope >= 0 && slope <= (at ? row[at] : 45) + 1e-12)).toBe(true);
});

test("one period is the newsvendor, and a price beyond the grid is not paid blindly", async () => {
  const { policy } = await fitAcquisition({ ...WALK, limits: [9] });
  expect(decideAcquisition(policy, { price: 20 }).quantity).toBe(6);
  expect(decideAcquisition(policy, { price: 46 })).toMatchObject({ quantity: 0, isPriceCovered: false });
  await expect(evaluateAcquisition(WALK, policy)).rejects.toThrow(/got 3 periods, but the policy has 1/);
});

test("paths that always dip book everything in the dip", async () => {
  const paths = new Array(5).fill({ prices: [12, 8, 15], outcome: { demand: 7, unitRevenue: 20 } });
  const problem = { limits: [9, 9, 9], prices: { kind: "paths", paths, step: 1 } };
  const { policies, samples } = await evaluateAcquisition(problem, (await fitAcquisition(problem)).policy);
  expect([samples, policies[0].value.mean, policies[1].value.mean, policies[3].value.mean]).toEqual([5, 84, 56, 35]);
});

test("a fit that is cut short still decides, and claims no bound", async () => {
  const { policy, bound, stoppedBy } = await fitAcquisition(WALK, { timeLimitSeconds: 0 });
  expect([bound, stoppedBy, decideAcquisition(policy, { price: 20 }).quantity]).toEqual([null, "time-limit", 6]);
});

test("a revenue that follows the last price is not averaged over unlike seasons", async () => {
  const paths = [10, 20, 30, 40].map((price) => ({
    prices: [price],
    outcome: { demand: price, unitRevenue: price + 1 },
  }));
  const { policy } = await fitAcquisition({ limits: [99], prices: { kind: "paths", paths, step: 1 } });
  expect([10, 25, 40].map((price) => decideAcquisition(policy, { price }).quantity)).toEqual([10, 25, 40]);
});

test.each([
  [{ kind: "geometric", drift: 0.1, volatility: 0.2 }, 20 * Math.exp(0.1 + 0.2 ** 2 / 2)],
  [{ kind: "mean-reverting", volatility: 1, target: 30, targetGrowth: 0.1, pull: 0.5 }, 26.5],
])("a unit that must wait a period costs the next price's mean: %o", async (process, nextPrice) => {
  const prices = { ...process, start: 20, step: 0.1 };
  const { bound } = await fitAcquisition({ limits: [0, 1], prices, outcomes: [{ demand: 1, unitRevenue: 100 }] });
  expect(bound).toBeCloseTo(100 - nextPrice, 2);
});
