import { InputError, nameKey, Run, type RunOptions, showValue } from "@freightopt/foundation";
import { InputReader, mean, RUN_OPTIONS, sum } from "@freightopt/foundation/internal";
import { type Evaluation, scoresOf } from "../model/evaluation.js";
import { meanOf } from "../model/random-quantity.js";
import { adviseItem, curveOf, profitOf } from "./decide.js";
import { countSales, curveOfSales, type DemandCurve } from "./demand-curve.js";
import { checkNewsvendorPolicy, fitItem, type ItemPolicy, type NewsvendorPolicy } from "./policy.js";
import { type CheckedItem, checkItems, type NewsvendorProblem } from "./problem.js";
import { PROBLEM } from "./shapes.js";

const FOLDS = 10;
/** Below this, a fold is too short to show the demand. */
const LEAST_PERIODS = 100;

/** By policy: the advice, the advice if sales were taken for demand, and the mean of the sales. */
function profitsOf(item: CheckedItem, policy: ItemPolicy, fold: number): number[] {
  if (item.chances) {
    const { quantity } = adviseItem(policy);
    return [quantity, quantity, Math.round(meanOf(item.chances))].map((own) =>
      profitOf(item, curveOf({ ...item, counts: [] }), own),
    );
  }
  const history = item.history.filter((_, period) => period % FOLDS !== fold);
  const [whole, rest] = [item.history, history].map((periods) => curveOfSales(countSales(periods))) as [
    DemandCurve,
    DemandCurve,
  ];
  // A fold is too short for a curve of its own, so its score is a jackknife pseudo-value: what it adds to the other nine.
  const scoreOf = (quantity: number): number => {
    const known = Math.min(quantity, whole.knownBelow, rest.knownBelow);
    return FOLDS * profitOf(item, whole, known) - (FOLDS - 1) * profitOf(item, rest, known);
  };
  const uncensored = history.map(({ used }) => ({ used, provided: Infinity }));
  const meanSales = mean(history.map(({ used }) => used));
  return [
    adviseItem(fitItem({ ...item, history }, policy.curve !== undefined)).quantity,
    adviseItem(fitItem({ ...item, history: uncensored }, false)).quantity,
    whole.isWhole ? Math.round(meanSales) : meanSales,
  ].map(scoreOf);
}

/**
 * The profit of one period over all items. Where the demand is given it is exact. A history is cut into ten folds, and the
 * policy's method is fitted on nine and scored on the tenth; that needs 100 periods of each item, and has no bound.
 * No quantity is scored beyond the most that the history shows.
 */
export async function evaluateNewsvendor(
  problem: NewsvendorProblem,
  policy: NewsvendorPolicy,
  options: RunOptions = {},
): Promise<Evaluation> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, RUN_OPTIONS);
  const run = new Run(options);
  const items = checkItems(problem);
  checkNewsvendorPolicy(policy);
  const byName = new Map(policy.items.map((own) => [nameKey(own.item), own]));
  const unknown = items.findIndex(({ item }) => !byName.has(nameKey(item)));
  if (unknown >= 0)
    throw new InputError(`items[${unknown}].item`, `${showValue(items[unknown]!.item)} is not in the policy; fit anew`);
  const isExact = items.every(({ chances }) => chances);
  const folds = isExact
    ? 1
    : items.every(({ chances, history }) => chances || history.length >= LEAST_PERIODS)
      ? FOLDS
      : 0;
  const totals: number[][] = [];
  for (let fold = 0; fold < folds && (fold < 2 || !run.interruption); fold++) {
    const profits = items.map((item) => profitsOf(item, byName.get(nameKey(item.item))!, fold));
    totals.push([0, 1, 2].map((at) => sum(profits.map((own) => own[at]!))));
    run.report({ stage: "evaluating", iteration: fold + 1, fraction: (fold + 1) / folds });
    await run.breathe();
  }
  const [advised, uncorrected, ofMean] = [0, 1, 2].map((at) => totals.map((own) => own[at]!)) as [
    number[],
    number[],
    number[],
  ];
  const values: Record<string, number[]> = isExact
    ? { advised, "mean demand": ofMean }
    : folds > 0
      ? { advised, "sales taken as demand": uncorrected, "mean sales": ofMean }
      : {};
  return {
    seed: run.seed,
    stoppedBy: run.cutShortBy ?? "completed",
    ...scoresOf("profit", values),
    bound: isExact ? sum(items.map((item) => adviseItem(fitItem(item, false)).expectedProfit)) : null,
    warnings: input.warnings,
  };
}
