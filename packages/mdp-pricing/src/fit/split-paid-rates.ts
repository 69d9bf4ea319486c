import { type CurveFit, LEAST_SPREAD, type PaidRate, quantile } from "./history.js";
import { fitRateModel, type RateSettings } from "./rate-model.js";
import type { Splittable } from "./split-error.js";

const MOST_REFITS = 16;
/** The density, by the logarithm of the price, of slips and freak prices that say nothing of their lane. */
const WILD_DENSITY = 0.005;

/**
 * Each paid rate is one draw from its load's curve. Spreads are shares of the median, and `knownSpread` is that of
 * `curveFor` on a lane in the history.
 */
export function paidRateSplit(
  settings: RateSettings,
  curveFor: CurveFit["curveFor"],
  knownSpread: number,
): Splittable<PaidRate> {
  return {
    refit: (earlier) => fitRateModel(earlier, settings).predict,
    mostRefits: MOST_REFITS,
    worth: () => 1,
    scales(later) {
      const errors = later.map(({ row, medianPrice }) => Math.abs(Math.log(row.price / medianPrice)));
      // The middle 80% reaches 1.28 standard deviations of a normal, and ln 9 spreads of a logistic.
      const reach = Math.max(LEAST_SPREAD, quantile(errors, 0.8));
      return { typicalError: reach / 1.28, wholeSpread: reach / Math.log(9) };
    },
    evidence(rows) {
      const errors = rows.map(({ row, medianPrice }) => Math.log(row.price / medianPrice));
      return (factor, spread) => {
        const level = Math.log(factor);
        let total = 0;
        for (const error of errors) {
          const tail = Math.exp(-Math.abs(error - level) / spread);
          total += Math.log(tail / (spread * (1 + tail) ** 2) + WILD_DENSITY);
        }
        return total;
      };
    },
    curveWith(load, rest) {
      const curve = curveFor(load);
      if (!rest) return curve;
      // Where lane shocks are only assumed, what a new lane adds to the error has to stay in its spread.
      const added = rest.withLanes ? 0 : Math.max(0, (curve.priceSpread / curve.medianPrice) ** 2 - knownSpread ** 2);
      return { ...curve, priceSpread: curve.medianPrice * Math.max(LEAST_SPREAD, Math.sqrt(rest.spread ** 2 + added)) };
    },
  };
}
