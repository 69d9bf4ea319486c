import type { LogisticCurve } from "../curve.js";
import { type Keys, keyMaker, type LoadTraits, type PastOffer, quantile } from "./history.js";
import { fitRateModel } from "./rate-model.js";
import { type AddTerm, RidgeModel } from "./ridge.js";

/** The inverse variances of normal priors on the log-odds. The overall curve has none, so alone it is the plain maximum. */
const PENALTIES = { overall: 0, leadTime: 0.02, trait: 0.1, place: 2, lane: 0.5, laneSlope: 4 };
type Effect = keyof typeof PENALTIES;

const MOST_BANDS = 6;
const USUAL_BAND_STARTS = [12, 24, 48, 72, 120];
const FEWEST_IN_BAND = 30;
/** However a thin lane's offers fell, its curve keeps this much of the slope of all lanes. */
const LEAST_SLOPE_SHARE = 0.25;

export const offerCount = ({ offers = 1 }: PastOffer): number => offers;
export const sigmoid = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
const softplus = (value: number): number => Math.max(value, 0) + Math.log1p(Math.exp(-Math.abs(value)));

/** Minus the log-likelihood of some acceptances at these log-odds. */
export const lossOf = (accepted: number, offers: number, logOdds: number): number =>
  offers * softplus(logOdds) - accepted * logOdds;

/** The lead times at which a new band starts: each distinct one if they are few, merged until no band is thin. */
export function leadTimeBands(rows: readonly PastOffer[]): number[] {
  const timed = rows.filter(({ leadTimeHours }) => leadTimeHours !== undefined);
  const distinct = [...new Set(timed.map(({ leadTimeHours }) => leadTimeHours!))].sort((a, b) => a - b);
  const between = (from: number, until: number): number =>
    timed.reduce(
      (sum, row) => sum + (row.leadTimeHours! >= from && row.leadTimeHours! < until ? offerCount(row) : 0),
      0,
    );
  const candidates =
    distinct.length <= MOST_BANDS ? distinct.slice(1).map((time, at) => (time + distinct[at]!) / 2) : USUAL_BAND_STARTS;
  const starts: number[] = [];
  for (const start of candidates) {
    if (between(starts.at(-1) ?? -Infinity, start) >= FEWEST_IN_BAND && between(start, Infinity) >= FEWEST_IN_BAND)
      starts.push(start);
  }
  return starts;
}

/** Whether some price splits the accepted offers from the refused ones, so that the likelihood has no maximum. */
function isSeparated(rows: readonly PastOffer[], prices: readonly number[]): boolean {
  const rangeOf = (has: (row: PastOffer) => boolean): [low: number, high: number] => {
    const chosen = prices.filter((_, at) => has(rows[at]!));
    return chosen.length === 0 ? [Infinity, -Infinity] : [quantile(chosen, 0), quantile(chosen, 1)];
  };
  const [lowestYes, highestYes] = rangeOf(({ accepted }) => accepted > 0);
  const [lowestNo, highestNo] = rangeOf((row) => row.accepted < offerCount(row));
  return highestNo <= lowestYes || highestYes <= lowestNo;
}

export interface AcceptanceModel {
  readonly isSeparated: boolean;
  /** The log-odds are `intercept + slope × price`. */
  lineFor(load: LoadTraits): { intercept: number; slope: number };
}

export const curveOfLine = ({ intercept, slope }: { intercept: number; slope: number }): LogisticCurve => ({
  kind: "logistic",
  medianPrice: -intercept / slope,
  priceSpread: 1 / slope,
});

interface Described extends Keys {
  /** The price over the usual offer for such a load, standardised. */
  readonly score: number;
  readonly band: string;
  readonly logMiles: number;
}

/**
 * Logistic regression of acceptance on price, by Newton's method with step halving. Prices are first divided by the
 * usual offer for the load, so that lanes of any length share a curve, from which each departs as its evidence allows.
 */
export function fitAcceptanceModel(rows: readonly PastOffer[], bandStarts: readonly number[]): AcceptanceModel {
  const keysOf = keyMaker();
  const varies = (trait: (row: PastOffer) => unknown): boolean => new Set(rows.map(trait)).size > 1;
  const [byLane, byEquipment, byMiles] = [
    varies((row) => keysOf(row).lane),
    varies((row) => keysOf(row).equipment),
    varies((row) => row.miles),
  ];
  const usualOffer =
    byLane || byEquipment || byMiles
      ? fitRateModel(
          rows.map((row) => ({ ...row, pickupHours: undefined })),
          { halfLifeDays: null, shrinkage: 1 },
        ).predict
      : () => 1;
  const relative = rows.map((row) => row.price / usualOffer(row));
  const total = rows.reduce((sum, row) => sum + offerCount(row), 0);
  const centre = relative.reduce((sum, price, at) => sum + price * offerCount(rows[at]!), 0) / total;
  const scale =
    Math.sqrt(relative.reduce((sum, price, at) => sum + (price - centre) ** 2 * offerCount(rows[at]!), 0) / total) || 1;
  const middleMiles = quantile(
    rows.flatMap(({ miles }) => miles || []),
    0.5,
  );

  const describe = (load: LoadTraits, relativePrice: number): Described => ({
    ...keysOf(load),
    score: (relativePrice - centre) / scale,
    band:
      load.leadTimeHours === undefined || bandStarts.length === 0
        ? ""
        : String(bandStarts.filter((start) => start <= load.leadTimeHours!).length),
    logMiles: byMiles && load.miles ? Math.log(load.miles / middleMiles) : 0,
  });
  const model = new RidgeModel(
    rows.map((row, at) => describe(row, relative[at]!)),
    (offer: Described, add: AddTerm<Effect>) => {
      add("overall", "level");
      add("overall", "slope", offer.score);
      add("leadTime", offer.band);
      add("leadTime", offer.band && `slope ${offer.band}`, offer.score);
      add("trait", "miles", offer.logMiles);
      if (byEquipment) add("trait", offer.equipment && `equipment ${offer.equipment}`);
      if (!byLane) return;
      add("place", offer.origin && `${offer.origin}>`);
      add("place", offer.destination && `>${offer.destination}`);
      add("lane", offer.lane);
      add("laneSlope", offer.lane, offer.score);
    },
  );

  // Under separation, one imagined yes and one no are spread over all the offers, which keeps the slope finite.
  const separated = isSeparated(rows, relative);
  const imagined = separated ? 1 / total : 0;
  const offers = Float64Array.from(rows, (row) => offerCount(row) * (1 + 2 * imagined));
  const accepted = Float64Array.from(rows, (row) => row.accepted + imagined * offerCount(row));
  const lossAt = (coefficients: Float64Array): number =>
    model
      .fitted(coefficients)
      .reduce(
        (sum, logOdds, at) => sum + lossOf(accepted[at]!, offers[at]!, logOdds),
        model.penaltyOf(PENALTIES, coefficients),
      );
  for (let iteration = 0, loss = lossAt(model.coefficients); iteration < 100; iteration++) {
    const chance = model.fitted().map(sigmoid);
    const pull = chance.map((each, at) => accepted[at]! - offers[at]! * each);
    const step = model.newtonStep(
      pull,
      chance.map((each, at) => offers[at]! * each * (1 - each)),
      PENALTIES,
      1e-4,
    );
    const stepped = (length: number): Float64Array =>
      model.coefficients.map((coefficient, at) => coefficient + length * step[at]!);
    let length = 1;
    while (length > 1e-6 && !(lossAt(stepped(length)) <= loss * (1 + 1e-12))) length /= 2;
    model.coefficients.set(stepped(length));
    loss = lossAt(model.coefficients);
    if (step.every((change) => Math.abs(length * change) < 1e-8)) break;
  }

  const slopeOf = (load: LoadTraits): number =>
    model.predict(describe(load, centre + 1)) - model.predict(describe(load, centre));
  return {
    isSeparated: separated,
    lineFor(load) {
      const common = slopeOf({ leadTimeHours: load.leadTimeHours });
      const slope = common > 0 ? Math.max(LEAST_SLOPE_SHARE * common, slopeOf(load)) : common;
      return { intercept: model.predict(describe(load, centre)) - slope * centre, slope: slope / usualOffer(load) };
    },
  };
}
