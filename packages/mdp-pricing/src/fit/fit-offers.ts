import { binomialQuantile, InputError, Run, type RunOptions, randomStream } from "@freightopt/foundation";
import { InputReader, RUN_OPTIONS } from "@freightopt/foundation/internal";
import { PAST_ROW } from "../shapes.js";
import {
  type AcceptanceModel,
  curveOfLine,
  fitAcceptanceModel,
  leadTimeBands,
  lossOf,
  offerCount,
  sigmoid,
} from "./acceptance-model.js";
import {
  type CurveFit,
  HELD_OUT,
  isDated,
  type LoadTraits,
  type PastOffer,
  quantile,
  splitByDate,
  usableRows,
} from "./history.js";
import { type ErrorSplit, splitError } from "./split-error.js";
import { offerSplit } from "./split-offers.js";

const FEWEST_TO_TEST = 20;
const CALIBRATION_GROUPS = 10;

/** Offers with about the same predicted chance, and how they fared. */
interface OfferGroup {
  readonly offers: number;
  readonly predicted: number;
  readonly accepted: number;
}

export interface OfferFit extends CurveFit, ErrorSplit {
  readonly kind: "offers";
  /** For a typical load, the chance of acceptance is 1 / (1 + exp(−(intercept + slope × price))). */
  readonly intercept: number;
  readonly slope: number;
  /** Only for a history with nothing but prices to tell its offers apart, and no separation. */
  readonly standardErrors: { readonly intercept: number; readonly slope: number } | null;
  /** Of all the offers, each as a yes or a no. */
  readonly logLikelihood: number;
  /** Whether some price split the yeses from the noes, so that the data put no upper limit on the slope. */
  readonly isSeparated: boolean;
  /** A typical lead time of each band that has a curve of its own, shortest first. Empty if there is only one. */
  readonly leadTimesHours: readonly number[];
  /** On offers that the fit had not seen. `null` for a very short history. */
  readonly quality: {
    readonly heldOut: "latest" | "random";
    readonly offers: number;
    /** The mean of minus the log of the chance given to what happened; lower is better. */
    readonly logLoss: number;
    /** The same when every offer is given the average chance. */
    readonly baselineLogLoss: number;
    readonly calibration: readonly OfferGroup[];
  } | null;
}

const sumOf = (rows: readonly PastOffer[], figure: (row: PastOffer) => number): number =>
  rows.reduce((sum, row) => sum + figure(row), 0);

function logOddsOf(model: AcceptanceModel, row: PastOffer): number {
  const { intercept, slope } = model.lineFor(row);
  return intercept + slope * row.price;
}

/** Why no curve can be fitted to these offers, if none can. */
function obstacle(rows: readonly PastOffer[]): string | undefined {
  const accepted = sumOf(rows, (row) => row.accepted);
  if (accepted === 0) return "no offer was accepted, so nothing shows what carriers would take; add offers that were";
  if (accepted === sumOf(rows, offerCount))
    return "every offer was accepted; add the refused ones, or fit these as paid rates (carrier_price)";
  if (rows.every(({ price }) => price === rows[0]!.price))
    return "all offers have one price, so nothing shows how price matters; add offers at others";
  return undefined;
}

/** Without dates, each single offer is held out by chance, even within a row that counts many. */
function holdOut(rows: readonly PastOffer[], seed: number): [earlier: PastOffer[], later: PastOffer[]] {
  if (isDated(rows)) return splitByDate(rows);
  const random = randomStream(seed, "held out");
  const later = rows.map((row) => {
    const accepted = binomialQuantile(row.accepted, HELD_OUT, random.next());
    return {
      ...row,
      accepted,
      offers: accepted + binomialQuantile(offerCount(row) - row.accepted, HELD_OUT, random.next()),
    };
  });
  const earlier = rows.map((row, at) => ({
    ...row,
    accepted: row.accepted - later[at]!.accepted,
    offers: offerCount(row) - later[at]!.offers,
  }));
  return [earlier.filter(offerCount), later.filter(offerCount)];
}

function qualityOf(rows: readonly PastOffer[], bandStarts: readonly number[], seed: number): OfferFit["quality"] {
  const [earlier, later] = holdOut(rows, seed);
  const offers = sumOf(later, offerCount);
  if (sumOf(rows, offerCount) < FEWEST_TO_TEST || offers === 0 || obstacle(earlier)) return null;
  const model = fitAcceptanceModel(earlier, bandStarts);
  const usual = sumOf(earlier, (row) => row.accepted) / sumOf(earlier, offerCount);
  const scored = later.map((row) => ({ row, logOdds: logOddsOf(model, row) })).sort((a, b) => a.logOdds - b.logOdds);

  const groups = [{ offers: 0, predicted: 0, accepted: 0 }];
  let loss = 0;
  for (const { row, logOdds } of scored) {
    if (groups.at(-1)!.offers >= offers / CALIBRATION_GROUPS) groups.push({ offers: 0, predicted: 0, accepted: 0 });
    const group = groups.at(-1)!;
    group.offers += offerCount(row);
    group.predicted += offerCount(row) * sigmoid(logOdds);
    group.accepted += row.accepted;
    loss += lossOf(row.accepted, offerCount(row), logOdds);
  }
  return {
    heldOut: isDated(rows) ? "latest" : "random",
    offers,
    logLoss: loss / offers,
    baselineLogLoss:
      lossOf(
        sumOf(later, (row) => row.accepted),
        offers,
        Math.log(usual / (1 - usual)),
      ) / offers,
    calibration: groups.map((group) => ({
      offers: group.offers,
      predicted: group.predicted / group.offers,
      accepted: group.accepted / group.offers,
    })),
  };
}

/** From the inverse of the information matrix of a plain logistic regression. */
function standardErrorsOf(rows: readonly PastOffer[], model: AcceptanceModel): NonNullable<OfferFit["standardErrors"]> {
  const weight = (row: PastOffer): number =>
    offerCount(row) * sigmoid(logOddsOf(model, row)) * sigmoid(-logOddsOf(model, row));
  const total = sumOf(rows, weight);
  const centre = sumOf(rows, (row) => weight(row) * row.price) / total;
  const spread = sumOf(rows, (row) => weight(row) * (row.price - centre) ** 2);
  return { intercept: Math.sqrt(1 / total + centre ** 2 / spread), slope: Math.sqrt(1 / spread) };
}

/**
 * Booking curves from offers that carriers accepted or refused, by logistic maximum likelihood. If acceptance falls as
 * the price rises, `slope` and the curves' spreads are negative, and no oracle will take them.
 */
export async function fitOffers(unread: readonly PastOffer[], options: RunOptions = {}): Promise<OfferFit> {
  const reader = new InputReader();
  const history = reader.read("history", unread, PAST_ROW);
  const run = new Run(reader.options(options, RUN_OPTIONS));
  const usable = usableRows(history, (check, { offers, accepted }) => {
    const hint = offers === undefined ? "for a count, give the number of offers too" : undefined;
    if (check.number("offers", offers, { whole: true, min: 0, max: 1e7, optional: true })) {
      check.number("accepted", accepted, { whole: true, min: 0, max: offers ?? 1, hint });
    }
  });
  const rows = usable.rows.filter(offerCount);
  const reason = obstacle(rows);
  if (reason) throw new InputError("history", reason);

  const bandStarts = leadTimeBands(rows);
  run.report({ stage: "fitting offers", iteration: 0, fraction: 0 });
  const model = fitAcceptanceModel(rows, bandStarts);
  const typical = model.lineFor({});
  if (!Number.isFinite(typical.intercept / typical.slope) || Math.abs(typical.slope * rows[0]!.price) < 1e-9) {
    throw new InputError(
      "history",
      "acceptance does not change with the price, so there is no curve to fit; add offers at more prices",
    );
  }
  run.report({ stage: "fitting offers", iteration: 1, fraction: 0.5 });
  await run.breathe();

  const leadTimes = rows.flatMap(({ leadTimeHours }) => leadTimeHours ?? []);
  const bandOf = (hours: number): number => bandStarts.filter((start) => start <= hours).length;
  const isTypical = (load: LoadTraits): boolean => model.lineFor(load).intercept === typical.intercept;
  const refit = (earlier: readonly PastOffer[]): AcceptanceModel | undefined =>
    obstacle(earlier) ? undefined : fitAcceptanceModel(earlier, bandStarts);
  return {
    kind: "offers",
    warnings: reader.warnings,
    rowsUsed: rows.length,
    skipped: usable.skipped,
    ...typical,
    standardErrors: !model.isSeparated && rows.every(isTypical) ? standardErrorsOf(rows, model) : null,
    logLikelihood: -sumOf(rows, (row) => lossOf(row.accepted, offerCount(row), logOddsOf(model, row))),
    isSeparated: model.isSeparated,
    leadTimesHours:
      bandStarts.length === 0
        ? []
        : [0, ...bandStarts].map((_, band) =>
            quantile(
              leadTimes.filter((hours) => bandOf(hours) === band),
              0.5,
            ),
          ),
    quality: run.interruption ? null : qualityOf(rows, bandStarts, run.seed),
    assumptions: [
      "One past offer counts as one round on the board, so a curve already includes the chance that no carrier sees the load.",
      "We assume that price alone made the difference between like loads. If your desk offered more when it knew a load was hard to cover, the curves are too flat.",
      "Old and new offers count alike.",
      ...(model.isSeparated
        ? [
            "One price splits all the accepted offers from all the refused ones, so the data cannot tell how steep the curve is. We added one imagined yes and one no to keep it finite.",
          ]
        : []),
    ],
    curveFor: (load) => curveOfLine(model.lineFor(load)),
    ...(await splitError(rows, offerSplit(model, refit), run)),
  };
}
