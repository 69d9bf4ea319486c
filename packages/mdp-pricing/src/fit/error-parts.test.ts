import { Run, randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { expect, test } from "vitest";
import { estimateErrorParts, laneShockAfter } from "./error-parts.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const list = (length, make) => Array.from({ length }, make);
const variance = (values, centre = mean(values)) =>
  values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);

/** The closed-form analysis of variance of a balanced table `errors[week][lane][load]`. */
function analyseVariance(errors) {
  const rest = mean(errors.flat().map((loads) => variance(loads)));
  const ofLaneMeans = mean(errors.map((lanes) => variance(lanes.map(mean))));
  const ofWeekMeans = mean(errors.map((lanes) => mean(lanes.flat()) ** 2));
  return [ofWeekMeans - ofLaneMeans / errors[0].length, ofLaneMeans - rest / errors[0][0].length, rest].map(Math.sqrt);
}

test("on balanced normal errors it agrees with the analysis of variance", async () => {
  const size = fc.integer({ min: 6, max: 15 }).map((percent) => percent / 100);
  const property = fc.asyncProperty(size, size, size, fc.nat(), async (market, lane, rest, seed) => {
    const random = randomStream(seed);
    const errors = list(40, () => {
      const week = random.normal(0, market);
      return list(12, () => {
        const level = week + random.normal(0, lane);
        return list(4, () => level + random.normal(0, rest));
      });
    });
    const evidence = errors.map((lanes) =>
      lanes.map((loads) => ({
        weeksSeen: 1000,
        logLikelihood(factor, spread) {
          const level = Math.log(factor);
          return loads.reduce((sum, error) => sum - ((error - level) / spread) ** 2 / 2, -4 * Math.log(spread));
        },
      })),
    );
    const typicalError = Math.hypot(market, lane, rest);
    const parts = await estimateErrorParts(
      evidence,
      { typicalError, wholeSpread: typicalError, withLanes: true },
      new Run(),
    );
    const found = [parts.marketShock, laneShockAfter(1000, parts), parts.spread];
    for (const [at, expected] of analyseVariance(errors).entries())
      expect(Math.abs(found[at] / expected - 1)).toBeLessThan(0.1);
  });
  await fc.assert(property, { numRuns: 5 });
});
