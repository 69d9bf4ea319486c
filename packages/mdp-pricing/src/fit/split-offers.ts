import { type AcceptanceModel, curveOfLine, lossOf, offerCount } from "./acceptance-model.js";
import { LEAST_SPREAD, type LoadTraits, type PastOffer, quantile } from "./history.js";
import type { Splittable } from "./split-error.js";

/** Old and new offers count alike, so a fit ages slowly and few refits will do. */
const MOST_REFITS = 6;
/** A yes or a no says about this much of a level, beside a paid price. */
const WORTH_OF_OFFER = 0.5;

/**
 * Each offer is accepted with the chance that its curve gives at the lane's level. The spread is a multiple of that of
 * `model`, so that lanes and lead times keep their differences.
 */
export function offerSplit(
  model: AcceptanceModel,
  refit: (earlier: readonly PastOffer[]) => AcceptanceModel | undefined,
): Splittable<PastOffer> {
  const spreadShare = (load: LoadTraits): number => {
    const { medianPrice, priceSpread } = curveOfLine(model.lineFor(load));
    return medianPrice > priceSpread ? priceSpread / medianPrice : 1;
  };
  const rises = (fitted: AcceptanceModel | undefined): fitted is AcceptanceModel =>
    fitted !== undefined && fitted.lineFor({}).slope > 0;
  return {
    refit(earlier) {
      const fitted = rises(model) ? refit(earlier) : undefined;
      return rises(fitted) ? (load) => curveOfLine(fitted.lineFor(load)).medianPrice : undefined;
    },
    mostRefits: MOST_REFITS,
    worth: (row) => WORTH_OF_OFFER * offerCount(row),
    scales(later) {
      const share = quantile(
        later.map(({ row }) => spreadShare(row)),
        0.5,
      );
      return { typicalError: Math.min(0.5, 2 * Math.max(LEAST_SPREAD, share)), wholeSpread: 1 };
    },
    evidence(rows) {
      const offers = rows.map(({ row, medianPrice }) => ({
        accepted: row.accepted,
        count: offerCount(row),
        price: row.price / medianPrice,
        share: spreadShare(row),
      }));
      return (factor, spread) => {
        let total = 0;
        for (const { accepted, count, price, share } of offers)
          total -= lossOf(accepted, count, (price / factor - 1) / (share * spread));
        return total;
      };
    },
    curveWith(load, rest) {
      const curve = curveOfLine(model.lineFor(load));
      if (!rest) return curve;
      const least = Math.min(curve.priceSpread, LEAST_SPREAD * curve.medianPrice);
      return { ...curve, priceSpread: Math.max(least, rest.spread * curve.priceSpread) };
    },
  };
}
