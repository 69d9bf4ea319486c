import fc from "fast-check";
import { expect, test } from "vitest";
import {
  bestShareByPlainProgram,
  bestShareOfAllSwitchSets,
  shareByDoubleLoop,
  targets,
} from "../../test/oracles/rationing.js";
import { guaranteedShare, pacingPlan } from "./pacing.js";
import { PACINGS } from "./problem.js";
import { shareLimits } from "./share-limits.js";

const forecasts = fc
  .tuple(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 0, max: 300 }))
  .map(([minRequests, more]) => ({ minRequests, maxRequests: minRequests + more }));
const shareOf = (forecast, pacing) => guaranteedShare(pacingPlan(forecast, pacing), forecast);

test.each([
  [2, [0.5906, 0.7042, 0.74, 0.9192, 0.9289]],
  [10, [0.3028, 0.3145, 0.474, 0.7826, 0.7895]],
])("the plans and limits for 50 to %i times 50 requests", (ratio, expected) => {
  const forecast = { minRequests: 50, maxRequests: 50 * ratio };
  const { exact, closedForm } = shareLimits(forecast);
  const shares = ["proportional", "fixed", "optimal"].map((pacing) => shareOf(forecast, pacing));
  for (const [at, share] of [...shares, exact, closedForm].entries()) expect(share).toBeCloseTo(expected[at], 4);
});

test("Theorem 1's limit tends to that of Corollary 1", () => {
  const { closedForm, asymptotic } = shareLimits({ minRequests: 20_000, maxRequests: 30_000 });
  expect(closedForm).toBeCloseTo(asymptotic, 4);
});

test("the optimal plan matches every set of switches, and keeps the share it aims at", () => {
  for (let minRequests = 1; minRequests <= 5; minRequests++) {
    for (let maxRequests = minRequests; maxRequests <= minRequests + 10; maxRequests++) {
      const forecast = { minRequests, maxRequests };
      const steps = pacingPlan(forecast);
      expect(steps[0].share * minRequests).toBeCloseTo(bestShareOfAllSwitchSets(forecast), 8);
      expect(shareByDoubleLoop(steps, forecast)).toBeGreaterThan(steps[0].share * minRequests - 1e-9);
    }
  }
});

test("the envelopes give what the plain dynamic program gives", () => {
  fc.assert(
    fc.property(forecasts, (forecast) => {
      expect(shareOf(forecast, "optimal")).toBeCloseTo(bestShareByPlainProgram(forecast), 7);
    }),
  );
});

test("every plan is affordable, is evaluated as by a double loop, and is no better than the optimal one or the limit", () => {
  fc.assert(
    fc.property(forecasts, fc.constantFrom(...PACINGS), (forecast, pacing) => {
      const steps = pacingPlan(forecast, pacing);
      const pace = targets(steps, forecast.maxRequests);
      expect(pace).toEqual(pace.toSorted((a, b) => b - a));
      expect(pace.reduce((sum, share) => sum + share)).toBeLessThan(1 + 1e-9);
      const share = guaranteedShare(steps, forecast);
      expect(share).toBeCloseTo(shareByDoubleLoop(steps, forecast), 12);
      expect(share).toBeLessThan(shareOf(forecast, "optimal") + 1e-8);

      // Using exactly the pace on requests that earn √use, against Lemma 5.
      let earned = 0;
      const ratios = pace.map((use, at) => {
        earned += Math.sqrt(use);
        return earned / Math.sqrt(at + 1);
      });
      let needed = 1;
      for (let t = forecast.minRequests + 1; t <= forecast.maxRequests; t++) needed += (t ** 0.5 - (t - 1) ** 0.5) ** 2;
      expect(Math.min(...ratios.slice(forecast.minRequests - 1))).toBeLessThan(needed ** -0.5 + 1e-9);
      const { exact, closedForm } = shareLimits(forecast);
      expect(exact).toBeLessThan(Math.min(needed ** -0.5, closedForm) + 1e-9);
      expect(share).toBeLessThan(exact + 1e-9);
    }),
  );
});

test.each(PACINGS)("with a known count, the %s plan is even and loses nothing", (pacing) => {
  const forecast = { minRequests: 49, maxRequests: 49 };
  expect(pacingPlan(forecast, pacing)).toEqual([{ lastRequest: 49, share: 1 / 49 }]);
  expect(shareOf(forecast, pacing)).toBeCloseTo(1, 12);
});

test("a backward forecast, and a plan that rises or overspends, are refused", () => {
  const forecast = { minRequests: 2, maxRequests: 4 };
  const step = (lastRequest, share) => ({ lastRequest, share });
  expect(() => pacingPlan({ minRequests: 5, maxRequests: 4 })).toThrow(/forecast.maxRequests: got 4/);
  expect(() => guaranteedShare([step(1, 0.1), step(2, 0.2)], forecast)).toThrow(/never rise/);
  expect(() => guaranteedShare([step(4, 0.5)], forecast)).toThrow(/2 times the capacity/);
});

test("the limit for a wide forecast is that of summing every term", () => {
  const forecast = { minRequests: 9000, maxRequests: 14_000 };
  let least = 1;
  for (let power = 0.3; power < 0.8; power += 0.002) {
    let needed = 1;
    for (let t = 9001; t <= 14_000; t++) needed += (t ** (1 - power) - (t - 1) ** (1 - power)) ** (1 / power);
    least = Math.min(least, needed ** -power);
  }
  expect(shareLimits(forecast).exact).toBeCloseTo(least, 5);
});
