import { Run, type RunOptions, randomStream } from "@freightopt/foundation";
import { InputReader, mean, RUN_OPTIONS } from "@freightopt/foundation/internal";
import { PAST_ROW } from "../shapes.js";
import {
  type CurveFit,
  HELD_OUT,
  isDated,
  LEAST_SPREAD,
  type LoadTraits,
  type PaidRate,
  quantile,
  shuffled,
  splitByDate,
  usableRows,
} from "./history.js";
import { fitRateBaseline } from "./rate-baseline.js";
import { fitRateModel, type RateModel, type RateSettings } from "./rate-model.js";
import { type ErrorSplit, splitError } from "./split-error.js";
import { paidRateSplit } from "./split-paid-rates.js";

/** Fewer rows than this leave too few to hold out. */
const FEWEST_TO_TEST = 20;
/** Settings are compared on at most this many of the latest rows. */
const MOST_TO_TUNE = 10_000;
const MOST_SHOWN = 1000;
/** A curve's spread as a share of its median, when there is nothing to measure it on. */
const USUAL_SPREAD = 0.1;

export interface RateErrors {
  /** In money. */
  readonly meanAbsoluteError: number;
  /** As shares of the price paid. */
  readonly meanRelativeError: number;
  readonly medianRelativeError: number;
  readonly rootMeanSquareLogError: number;
}

export interface PaidRateFit extends CurveFit, ErrorSplit {
  readonly kind: "paid-rates";
  readonly settings: RateSettings;
  /** On rows that neither the fit nor the choice of its settings had seen. `null` for a very short history. */
  readonly quality: {
    readonly heldOut: "latest" | "random";
    readonly rows: number;
    readonly model: RateErrors;
    /** Of a regression on log distance with shrunk lane means. */
    readonly baseline: RateErrors;
    /** Up to a thousand of the rows, evenly chosen. */
    readonly examples: readonly { readonly paid: number; readonly predicted: number }[];
  } | null;
}

function errorsOf(predict: (load: LoadTraits) => number, rows: readonly PaidRate[]): RateErrors {
  const predicted = rows.map(predict);
  const relative = rows.map(({ price }, at) => Math.abs(predicted[at]! / price - 1));
  return {
    meanAbsoluteError: mean(rows.map(({ price }, at) => Math.abs(predicted[at]! - price))),
    meanRelativeError: mean(relative),
    medianRelativeError: quantile(relative, 0.5),
    rootMeanSquareLogError: Math.sqrt(mean(rows.map(({ price }, at) => Math.log(predicted[at]! / price) ** 2))),
  };
}

function holdOut(rows: readonly PaidRate[], seed: number): [earlier: PaidRate[], later: PaidRate[]] {
  if (isDated(rows)) return splitByDate(rows);
  const mixed = shuffled(rows, randomStream(seed, "held out", rows.length));
  const count = Math.ceil(HELD_OUT * rows.length);
  return [mixed.slice(count), mixed.slice(0, count)];
}

/** The settings that best predict the last of these rows from the ones before. */
async function chooseSettings(all: readonly PaidRate[], run: Run): Promise<RateSettings> {
  const rows =
    all.length <= MOST_TO_TUNE
      ? all
      : all.toSorted((a, b) => (a.pickupHours ?? 0) - (b.pickupHours ?? 0)).slice(-MOST_TO_TUNE);
  const halfLives = isDated(rows) ? [60, 30, 120, null] : [null];
  const choices = halfLives.flatMap((halfLifeDays) => [1, 0.4, 2.5].map((shrinkage) => ({ halfLifeDays, shrinkage })));
  let best = { settings: choices[0]!, error: Infinity };
  const [earlier, later] = holdOut(rows, run.seed);
  for (const [at, settings] of choices.entries()) {
    if (rows.length < FEWEST_TO_TEST || run.interruption) break;
    const { predict } = fitRateModel(earlier, settings);
    const error = later.reduce((sum, row) => sum + Math.abs(Math.log(predict(row) / row.price)), 0);
    if (error < best.error) best = { settings, error };
    run.report({ stage: "fitting rates", iteration: at, fraction: at / choices.length });
    await run.breathe();
  }
  return best.settings;
}

/** The spread, as a share of the median, of a logistic curve with the same middle half as the errors on these rows. */
function spreadOf(model: RateModel, rows: readonly PaidRate[], otherwise: number): number {
  if (rows.length < 10) return otherwise;
  const errors = rows.map((row) => Math.abs(Math.log(row.price / model.predict(row))));
  return Math.max(LEAST_SPREAD, quantile(errors, 0.5) / Math.log(3));
}

/**
 * Booking curves from what a desk paid, with no record of refused offers. A curve's median is the predicted rate, and
 * its spread is how far rates that the model had not seen fell from its predictions. That error is also split
 * into the shocks that loads share and the rest.
 */
export async function fitPaidRates(unread: readonly PaidRate[], options: RunOptions = {}): Promise<PaidRateFit> {
  const reader = new InputReader();
  const history = reader.read("history", unread, PAST_ROW);
  const run = new Run(reader.options(options, RUN_OPTIONS));
  const { rows, skipped } = usableRows(history);
  const [earlier, later] = rows.length < FEWEST_TO_TEST ? [rows, []] : holdOut(rows, run.seed);
  const settings = await chooseSettings(earlier, run);
  const tested = fitRateModel(earlier, settings);
  const model = later.length === 0 ? tested : fitRateModel(rows, settings);

  const overall = spreadOf(tested, later, USUAL_SPREAD);
  const knownSpread = spreadOf(tested, later.filter(tested.knowsLane), overall);
  const newSpread = Math.max(
    knownSpread,
    spreadOf(
      tested,
      later.filter((row) => !tested.knowsLane(row)),
      overall,
    ),
  );
  const share = (spread: number): string => `${(100 * spread).toFixed(1)}%`;
  const stride = Math.ceil(later.length / MOST_SHOWN);
  const curveFor: CurveFit["curveFor"] = (load) => {
    const medianPrice = model.predict(load);
    return {
      kind: "logistic",
      medianPrice,
      priceSpread: medianPrice * (model.knowsLane(load) ? knownSpread : newSpread),
    };
  };
  return {
    kind: "paid-rates",
    warnings: reader.warnings,
    rowsUsed: rows.length,
    skipped,
    settings,
    quality:
      later.length === 0
        ? null
        : {
            heldOut: isDated(rows) ? "latest" : "random",
            rows: later.length,
            model: errorsOf(tested.predict, later),
            baseline: errorsOf(fitRateBaseline(earlier), later),
            examples: later
              .filter((_, at) => at % stride === 0)
              .map((row) => ({ paid: row.price, predicted: tested.predict(row) })),
          },
    assumptions: [
      "The history shows what was paid, not what was refused. We assume that half of the carriers would take a load's typical paid rate. If your desk usually overpays or bargains hard, the curves are off by as much.",
      later.length < 10
        ? `The history is too short to measure how carriers' prices vary, so we assume a spread of ${share(overall)} of the rate.`
        : `We assume that carriers' prices vary as much as paid rates vary round our predictions. Before any shocks are taken out, that is a spread of ${share(knownSpread)} of the rate on lanes in the history, and ${share(newSpread)} on others.`,
      "Paid rates do not show how many carriers see a load. That is the arrival probability, which is 1 in every round unless you set it.",
      settings.halfLifeDays === null
        ? "Rates are brought to the market's latest level, if the rows have dates. No trend or season is carried forward."
        : `Rates are brought to the market's latest level, and a row counts half as much for every ${settings.halfLifeDays} days of its age. No trend or season is carried forward.`,
    ],
    curveFor,
    ...(await splitError(rows, paidRateSplit(settings, curveFor, knownSpread), run)),
  };
}
