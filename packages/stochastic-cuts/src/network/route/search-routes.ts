import { type Run, relativeGap } from "@freightopt/foundation";
import { ascend, polyakSteps, volumeSteps } from "@freightopt/lp-core/internal";
import { CompathFinder } from "./cheapest-compath.js";
import { cometSteps } from "./comet-steps.js";
import { firstPrices, type PRICE_STARTS } from "./first-prices.js";
import { bySpan, Loading, loadGreedily } from "./greedy.js";
import { negotiate } from "./negotiate.js";
import type { Routing } from "./routing.js";

export const ASCENTS = ["volume", "comet", "subgradient"] as const;

/** Iterations between greedy loadings, and the shares of the prices that each charges. The default negotiates after the first. */
const PLAN_EVERY = 50;
const PRICE_SHARES = [1, 0.75, 0.5, 0.25];
const FIRST_NEGOTIATION = 150;

export interface SearchOptions {
  /** How the prices of capacity rise. Default "volume"; "comet" is the paper's. */
  readonly ascent?: (typeof ASCENTS)[number];
  /** Where they start. Default "zero" for "volume", and else "postponed". */
  readonly start?: (typeof PRICE_STARTS)[number];
  /** Default 2,000. */
  readonly iterations?: number;
  /** Stop once the plan is proved to be within this share of the best. Default 0.001. */
  readonly gap?: number;
}

export interface SearchStep {
  readonly iteration: number;
  readonly objective: number | null;
  readonly bound: number;
}

export const ITERATIONS = 2000;

export interface Searched {
  readonly plan: Loading | undefined;
  /** Infinite if there is proved to be no plan. */
  readonly bound: number;
  /** By row. */
  readonly prices: Float64Array;
  readonly history: readonly SearchStep[];
}

/** No plan costs more than every unit on every arc that has a cost. */
const costCeiling = ({ commodities, families }: Routing): number =>
  families.reduce(
    (ceiling, { costs, commodities: own }) =>
      ceiling +
      costs.reduce((sum, cost) => sum + Math.max(0, cost), 0) *
        own.reduce((sum, at) => sum + commodities[at]!.quantity, 0),
    0,
  );

/** What counts as 1 in a gap: 1, or the least cost if that is smaller. The largest may be a mere penalty. */
function unitOf({ families }: Routing): number {
  let unit = 1;
  for (const { costs } of families) for (const cost of costs) if (cost !== 0) unit = Math.min(unit, Math.abs(cost));
  return unit;
}

/** Tells whether a cost is within a gap of a bound, whatever the unit of money. */
export function gapTest(routing: Routing, gap: number): (cost: number, bound: number) => boolean {
  const unit = unitOf(routing);
  return (cost, bound) => relativeGap(cost / unit, bound / unit) <= Math.max(gap, 1e-9);
}

/** Raises the bound by prices on the capacities, and from time to time loads the network greedily at those prices. */
export async function searchRoutes(
  routing: Routing,
  options: SearchOptions,
  run: Run,
  firstRun: Run,
): Promise<Searched> {
  const {
    ascent = "volume",
    start = ascent === "volume" ? "zero" : "postponed",
    iterations = ITERATIONS,
    gap = 1e-3,
  } = options;
  const { capacity, rowProbability } = routing;
  const finder = new CompathFinder(routing);
  const order = bySpan(routing);
  let plan = await loadGreedily(routing, new Loading(finder, capacity), order, firstRun);
  let cost = plan?.cost ?? Infinity;
  const begun = plan
    ? await firstPrices(routing, finder, plan, start, run.stage(0.3))
    : new Float64Array(capacity.length);

  // A branch's prices are about as large as its probability, so the default searches in units that even that out.
  const scale = rowProbability.map((probability) => (ascent === "volume" ? Math.sqrt(probability) : 1));
  const pricesAt = (point: Float64Array, share = 1): Float64Array => point.map((own, row) => share * own * scale[row]!);
  const evaluate = (point: Float64Array, slope: Float64Array): number => {
    const bound = finder.bound(pricesAt(point), slope);
    for (let row = 0; row < slope.length; row++) slope[row]! *= scale[row]!;
    return bound;
  };
  const ceiling = costCeiling(routing);
  const beyondAll = ceiling + 1e-6 * (unitOf(routing) + ceiling);
  const target = (): number => Math.min(cost, 2 * beyondAll);
  const offer = (tried: Loading | undefined): void => {
    if (tried && tried.cost < cost) [plan, cost] = [tried, tried.cost];
  };
  const improve = async (point: Float64Array, iteration: number): Promise<void> => {
    if (ascent === "volume" && iteration > PLAN_EVERY)
      return offer(await negotiate(routing, finder, order, pricesAt(point), run));
    for (const share of PRICE_SHARES) {
      const tried = await loadGreedily(routing, new Loading(finder, capacity, pricesAt(point, share)), order, run);
      tried?.polish();
      offer(tried);
    }
  };
  // A negotiation costs about as much as 70 iterations, so they come ever more seldom.
  const isDue = (iteration: number): boolean =>
    ascent === "volume"
      ? iteration === PLAN_EVERY ||
        (iteration >= FIRST_NEGOTIATION && Number.isInteger(Math.log2(iteration / FIRST_NEGOTIATION)))
      : iteration % PLAN_EVERY === 0;
  const history: SearchStep[] = [];
  const isClosed = gapTest(routing, gap);
  const isSettled = (bound: number): boolean => bound > beyondAll || bound >= cost || isClosed(cost, bound);
  const { best, step } = await ascend(
    { start: begun.map((price, row) => price / scale[row]!), evaluate },
    {
      steps: iterations,
      rule:
        ascent === "volume"
          ? volumeSteps({ target })
          : ascent === "comet"
            ? cometSteps(target)
            : polyakSteps({ target, patience: 20 }),
      async onStep({ step: iteration, best: { point, value: bound } }) {
        if (isDue(iteration) && !isSettled(bound)) await improve(point, iteration);
        history.push({ iteration, objective: plan ? cost : null, bound });
        run.report({
          stage: "pricing the capacities",
          iteration,
          bound,
          ...(plan && { objective: cost, gap: relativeGap(cost, bound) }),
        });
        return isSettled(bound);
      },
    },
    run,
  );
  if (!isDue(step) && !isSettled(best.value)) await improve(best.point, Infinity);
  return {
    plan,
    bound: best.value > beyondAll ? Infinity : Math.min(cost, best.value),
    prices: pricesAt(best.point),
    history,
  };
}
