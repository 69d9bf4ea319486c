import { expect, test } from "vitest";
import { exactCost } from "../../test/oracles/exact.js";
import { identicalLoads, roundTrips } from "../../test/small-desks.js";
import { planPrices } from "../plan-prices.js";
import { backtest } from "./backtest.js";

const expectNear = ({ mean, standardError }, value) =>
  expect(Math.abs(mean - value)).toBeLessThanOrEqual(4 * standardError + 1e-6);

test("days played round by round cost what the plans are exactly expected to", async () => {
  const trips = roundTrips(4, 0.4, 2, { rounds: 2, arrivalProbability: 0.7 });
  const problem = { ...trips, contracts: [{ ...trips.contracts[0], rate: 40 }] };
  const { policies, lowerBound, days } = await backtest(problem, { samples: 300, effort: 0.5, live: false });
  const planBy = (method) => planPrices(problem, { method, effort: 0.5 });
  expect(days).toBe(300);
  expectNear(policies.lba.cost, (await planBy("lba")).expectedCost.mean);
  expectNear(policies.dual.cost, exactCost(problem, await planBy("dual")));
  expectNear(policies.best.cost, exactCost(problem, await planBy("best")));
  expect(policies.repriced.cost.mean).toBeGreaterThan(lowerBound);
});

test("re-pricing pays on a lane, and the plain mean of its days agrees with the sharpened one", async () => {
  const market = {
    curve: { kind: "logistic", medianPrice: 1200, priceSpread: 100 },
    arrivalProbability: 0.5,
    rounds: 4,
  };
  const problem = {
    loads: identicalLoads(10, { ...market, alternateCost: 1800 }),
    contracts: [{ id: "lane", kind: "lane", count: 6 }],
  };
  const { policies, repricingGain } = await backtest(problem, { samples: 400, effort: 0.2, live: false });
  expect(repricingGain.mean).toBeGreaterThan(3 * repricingGain.standardError);
  const { dayCosts, cost } = policies.repriced;
  expect(dayCosts.reduce((sum, day) => sum + day, 0) / 400 / cost.mean).toBeCloseTo(1, 1);
});

test("an aborted backtest has a bound but no comparison", async () => {
  const result = await backtest(roundTrips(4, 0.4), { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ stoppedBy: "signal", days: 0, policies: null });
});
