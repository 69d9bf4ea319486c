import { Run } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { ascend } from "./ascend.js";
import { polyakSteps, presetSteps } from "./step-rules.js";

// Minus the distance to (3, -2, 9), on a box in which (3, 0, 5) is nearest.
const PEAK = [3, -2, 9];
const problem = {
  start: [0, 4, 0],
  upper: 5,
  evaluate(point, slope) {
    slope.set(PEAK.map((peak, at) => Math.sign(peak - point[at])));
    return PEAK.reduce((sum, peak, at) => sum - Math.abs(peak - point[at]), 0);
  },
};

test.each([
  ["preset", () => presetSteps((step) => 2 / step)],
  ["Polyak", () => polyakSteps({ target: () => 0 })],
])("%s steps reach the best point of the box", async (_, rule) => {
  const { best } = await ascend(problem, { rule: rule(), steps: 500 }, new Run());
  expect(best.value).toBeCloseTo(-6, 2);
  expect([...best.point].slice(1)).toEqual([0, 5]);
});

test("a run with no time evaluates the start alone", async () => {
  const { step, best } = await ascend(
    problem,
    { rule: presetSteps(() => 1), steps: 9 },
    new Run({ timeLimitSeconds: 0 }),
  );
  expect([step, best.value]).toEqual([1, -18]);
});
