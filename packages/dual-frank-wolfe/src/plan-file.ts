import { InputError } from "@freightopt/foundation";
import { type BookingCurve, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { atPriceLevels } from "./levels/curves-at-level.js";
import { type BelievedLevel, believedLevels, hasLaneLevels, lanesOf } from "./levels/lanes.js";
import { offersAt } from "./market.js";
import { openStored } from "./open-stored.js";
import type { Plan, PlanSummary, PostedPlan } from "./plan.js";
import type { DeskLoad, DeskProblem } from "./problem.js";
import { withOwnLists } from "./read-input.js";

const FORMAT = "freightopt-plan";
/** Version 2 adds lanes' levels, booking limits and earlier plans. A plan with none is written as version 1, which any release reads. */
const FORMAT_VERSION = 2;
/** The problem's other fields that are stored; `calendar` is the command line's. A caller's own may not be JSON at all. */
const CONDITIONS = ["marketShock", "laneShock", "laneLevels", "travel", "calendar"];
const NUMBERS_PER_LINE = 10_000;

export const conditionsOf = (problem: DeskProblem): object =>
  Object.fromEntries(Object.entries(problem).filter(([field]) => CONDITIONS.includes(field)));

/** How many rounds a loaded plan has for each load. Where a load has no curve, nothing else says so. */
const savedRounds = new WeakMap<PostedPlan["postedPrice"], (position: number) => number>();

export interface SavedPlan extends Plan {
  /** The figures once more, by themselves. */
  readonly summary: PlanSummary;
}

/** A plan's figures, without its problem and prices. */
export function summaryOf(plan: Plan): PlanSummary {
  const {
    problem,
    firstRound,
    bookedLoadIds,
    cancelledLoadIds,
    shadowPrices,
    fluidShadowPrices,
    bookingLimits,
    earlierPlans,
    postedPrice,
    offers,
    warnings,
    summary,
    ...figures
  } = plan as SavedPlan;
  return figures;
}

/** A replacer for `JSON.stringify`. */
export const withLists = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

function* listChunks<Item>(items: Iterable<Item>, toJson: (item: Item) => string): Iterable<string> {
  let separator = "[\n";
  for (const item of items) {
    yield separator + toJson(item);
    separator = ",\n";
  }
  yield separator === ",\n" ? "\n]" : "[]";
}

function numberChunks(numbers: ArrayLike<number>): Iterable<string> {
  const lines = Array.from(
    { length: Math.ceil(numbers.length / NUMBERS_PER_LINE) },
    (_, line) => line * NUMBERS_PER_LINE,
  );
  return listChunks(lines, (first) => Array.prototype.slice.call(numbers, first, first + NUMBERS_PER_LINE).join());
}

function* pairChunks(pairs: NonNullable<DeskProblem["pairs"]>): Iterable<string> {
  if (!("outboundLoads" in pairs)) return yield* listChunks(pairs, (pair) => JSON.stringify(pair));
  yield '{"outboundLoads": ';
  yield* numberChunks(pairs.outboundLoads);
  yield ', "returnLoads": ';
  yield* numberChunks(pairs.returnLoads);
  yield "}";
}

/**
 * The plan as JSON text, with its problem, in pieces to write one after another: a large plan is too long for one string.
 * A curve of points is stored once, and loads refer to it by number. A pricing oracle of your own is not stored.
 */
export function* savePlan(plan: Plan): Iterable<string> {
  const { problem, firstRound, bookedLoadIds, cancelledLoadIds = [], bookingLimits, earlierPlans } = plan;
  const { loads, contracts, pairs } = problem;
  const curveNumbers = new Map<BookingCurve, number>();
  const withCurveNumber = (load: DeskLoad): object => {
    const curve = load.curve as BookingCurve | undefined;
    if (curve?.kind !== "points") return load;
    if (!curveNumbers.has(curve)) curveNumbers.set(curve, curveNumbers.size);
    return { ...load, curve: curveNumbers.get(curve) };
  };
  const loadRecord = (position: number): string => {
    const load = loads[position]!;
    const rounds = load.curve
      ? roundCount(load as PostedLoad)
      : (savedRounds.get(plan.postedPrice)?.(position) ?? plan.offers(position).at(-1)?.round ?? 0);
    return JSON.stringify({
      load: withCurveNumber(load),
      shadowPrice: plan.shadowPrices[position],
      fluidShadowPrice: plan.fluidShadowPrices[position],
      prices: Array.from({ length: rounds }, (_, round) => plan.postedPrice(position, round + 1)),
    });
  };

  const version = bookingLimits || earlierPlans || hasLaneLevels(problem) ? FORMAT_VERSION : 1;
  yield `{\n"format": "${FORMAT}",\n"formatVersion": ${version},\n"firstRound": ${firstRound},\n`;
  yield `"summary": ${JSON.stringify(summaryOf(plan))},\n"bookedLoadIds": ${JSON.stringify(bookedLoadIds)},\n`;
  yield `"cancelledLoadIds": ${JSON.stringify(cancelledLoadIds)},\n"conditions": ${JSON.stringify(conditionsOf(problem))},\n"contracts": `;
  yield* listChunks(contracts, (contract) => JSON.stringify(contract));
  yield ',\n"loads": ';
  yield* listChunks(loads.keys(), loadRecord);
  yield ',\n"curves": ';
  yield* listChunks(curveNumbers.keys(), (curve) => JSON.stringify(curve));
  if (bookingLimits) {
    yield ',\n"bookingLimits": ';
    yield* listChunks(bookingLimits, (group) => JSON.stringify(group));
  }
  if (earlierPlans) {
    yield ',\n"earlierPlans": ';
    yield* listChunks(earlierPlans, (earlier) => JSON.stringify(earlier, withLists));
  }
  if (pairs) {
    yield ',\n"pairs": ';
    yield* pairChunks(pairs);
  }
  yield "\n}\n";
}

/** A saved plan's offers. Their chances are not stored, but follow from the curves at the levels that are believed. */
function offersOf(
  plan: PostedPlan,
  pricesOf: (position: number) => readonly (number | null)[] | undefined,
): Plan["offers"] {
  const { problem, firstRound, bookedLoadIds, cancelledLoadIds = [] } = plan;
  let known: { gone: Set<string>; laneOf: Int32Array; levels: BelievedLevel[] } | undefined;
  return (position) => {
    const [load, prices] = [problem.loads[position], pricesOf(position)];
    if (!load || !prices)
      throw new InputError(
        "position",
        `got ${position}, expected a load's position, from 0 to ${problem.loads.length - 1}`,
      );
    if (!load.curve)
      throw new InputError(
        "position",
        "this load was priced by an oracle of your own, which is not stored; use postedPrice",
      );
    known ??= {
      gone: new Set([...bookedLoadIds, ...cancelledLoadIds]),
      laneOf: lanesOf(problem).laneOf,
      levels: believedLevels(problem),
    };
    if (known.gone.has(load.id)) return [];
    const { priceLevel } = known.levels[known.laneOf[position]!]!;
    return offersAt(atPriceLevels([load as PostedLoad], () => priceLevel)[0]!, prices).slice(firstRound - 1);
  };
}

/** Reads what `savePlan` wrote, whole or in its pieces, in this or any earlier release. */
export async function loadPlan(text: string | Iterable<string>): Promise<SavedPlan> {
  const json = openStored(text, "plan", FORMAT, FORMAT_VERSION);
  const { checkPlanFile } = await import("./plan-file-schema.js");
  const {
    loads: records,
    curves,
    contracts,
    pairs,
    conditions,
    summary,
    firstRound,
    bookedLoadIds,
    cancelledLoadIds,
    bookingLimits,
    earlierPlans,
  } = checkPlanFile(json);
  // The solvers check the problem itself when they are given it.
  const loads = records.map(({ load }) =>
    typeof load.curve === "number" ? { ...load, curve: curves[load.curve] } : load,
  );
  const posted: PostedPlan = {
    problem: withOwnLists({ ...conditions, loads, contracts, ...(pairs && { pairs }) } as unknown as DeskProblem),
    firstRound,
    bookedLoadIds,
    cancelledLoadIds,
    shadowPrices: Float64Array.from(records, ({ shadowPrice }) => shadowPrice),
    fluidShadowPrices: Float64Array.from(records, ({ fluidShadowPrice }) => fluidShadowPrice),
    ...(bookingLimits && { bookingLimits }),
    ...(earlierPlans && { earlierPlans }),
    postedPrice: (position, round) => records[position]?.prices[round - 1] ?? null,
  };
  savedRounds.set(posted.postedPrice, (position) => records[position]!.prices.length);
  const figures = { costPercentile95: null, ...summary } as unknown as PlanSummary;
  const offers = offersOf(posted, (position) => records[position]?.prices);
  return { ...figures, ...posted, offers, warnings: [], summary: figures };
}
