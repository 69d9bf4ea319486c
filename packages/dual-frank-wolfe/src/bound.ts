import type { Run } from "@freightopt/foundation";
import { type Day, lastRoundOf } from "./day.js";
import { fewerLevels, toldLevels } from "./levels/told-levels.js";
import type { Checkpoint, Relaxation } from "./shadow-prices/relaxation.js";
import { solveRelaxations } from "./shadow-prices/solve-relaxation.js";
import { extraTruckWorth } from "./shadow-prices/truck-worth.js";
import type { Settings } from "./solve-day.js";

const CONVERGENCE_POINTS = 100;
/** Up to this many loads × rounds, a run that was interrupted still looks at every level. */
const QUICK_TO_BOUND = 3000;

type Bracket = Pick<Relaxation, "bound" | "objective" | "iterations" | "history">;

/** The day's relaxation, over all its clusters and market levels. */
export interface Bound {
  readonly lowerBound: number;
  readonly objective: number;
  readonly iterations: number;
  readonly convergence: Checkpoint[];
  /** By cluster and fleet. */
  readonly truckPrice: Float64Array[];
  readonly truckWorth: Float64Array[];
}

const total = (brackets: readonly Pick<Bracket, "bound" | "objective">[], end: "bound" | "objective"): number =>
  brackets.reduce((sum, bracket) => sum + bracket[end], 0);

/** The brackets added up, as if they had been closed side by side. */
function convergenceOf(brackets: readonly Bracket[]): Checkpoint[] {
  const from = brackets.reduce((latest, { history }) => Math.max(latest, history[0]?.iteration ?? 0), 0);
  const all = [...new Set(brackets.flatMap(({ history }) => history.map(({ iteration }) => iteration)))];
  const iterations = all.filter((iteration) => iteration >= from).sort((a, b) => a - b);
  const stride = Math.ceil(iterations.length / CONVERGENCE_POINTS);
  return iterations
    .filter((_, at) => (iterations.length - 1 - at) % stride === 0)
    .map((iteration) => {
      const points = brackets.map((each) => each.history.findLast((point) => point.iteration <= iteration) ?? each);
      return { iteration, bound: total(points, "bound"), objective: total(points, "objective") };
    })
    .filter(({ objective }) => objective < Infinity);
}

function weighted({ bound, objective, iterations, history }: Bracket, weight: number): Bracket {
  return {
    bound: weight * bound,
    objective: weight * objective,
    iterations,
    history: history.map((point) => ({ ...point, bound: weight * point.bound, objective: weight * point.objective })),
  };
}

/**
 * No policy does better than one that is told the levels in the morning, so the bound is the mean of each level's own.
 * `typical` holds the relaxations at the typical level, which are all that a steady market needs.
 */
export async function proveBound(
  day: Day,
  typical: readonly Relaxation[],
  { gap, maxIterations }: Settings,
  run: Run,
): Promise<Bound> {
  const { clusters } = day;
  const brackets: Bracket[] = [];
  const truckPrice = clusters.map(({ fleets }) => new Float64Array(fleets.length));
  const truckWorth = clusters.map(({ fleets }) => new Float64Array(fleets.length));
  let told = day.markets.map((market) => toldLevels(day, market));
  const passCount = (): number => told.reduce((most, { length }) => Math.max(most, length), 0);
  const mayHurry = day.isShocked && day.problem.loads.length * lastRoundOf(day.problem) > QUICK_TO_BOUND;
  let isHurried = false;
  for (let pass = 0; pass < passCount(); pass++) {
    if (mayHurry && !isHurried && run.interruption) {
      isHurried = true;
      told = told.map((levels) => [...levels.slice(0, pass), ...fewerLevels(levels.slice(pass))]);
    }
    const passes = passCount();
    if (passes > 1) run.report({ stage: "bounding each price level", iteration: pass, fraction: pass / passes });
    const stage = run.stage(1 / (passes - pass)).quiet();
    const due = told.flatMap((levels, cluster) => (pass < levels.length ? [{ cluster, ...levels[pass]! }] : []));
    const boards = due.map(({ market }) => market(isHurried));
    const markets = boards.map((market) => market.withExpectedTrucks());
    const starts = (): Float64Array[] =>
      due.map(({ cluster, priceLevel }) =>
        typical[cluster]!.loadPrice.map((price, load) =>
          Math.min(clusters[cluster]!.alternateCost[load]!, price * priceLevel),
        ),
      );
    const relaxations = due.every(({ cluster }, at) => boards[at] === day.markets[cluster])
      ? due.map(({ cluster }) => typical[cluster]!)
      : await solveRelaxations(markets, { gap, maxIterations, starts: starts() }, stage);
    const worth = await extraTruckWorth(markets, relaxations, stage);
    for (const [at, { cluster, probability }] of due.entries()) {
      brackets.push(weighted(relaxations[at]!, probability));
      for (const [fleet, price] of relaxations[at]!.truckPrice.entries()) {
        truckPrice[cluster]![fleet]! += probability * price;
        truckWorth[cluster]![fleet]! += probability * worth[at]![fleet]!;
      }
    }
  }
  return {
    lowerBound: total(brackets, "bound"),
    objective: isHurried ? Infinity : total(brackets, "objective"),
    iterations: brackets.reduce((most, { iterations }) => Math.max(most, iterations), 0),
    convergence: isHurried ? [] : convergenceOf(brackets),
    truckPrice,
    truckWorth,
  };
}
