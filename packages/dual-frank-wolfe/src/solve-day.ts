import { InputCheck, type Run } from "@freightopt/foundation";
import { type Bifurcation, bifurcate } from "./bifurcation.js";
import { choosePostings } from "./choose-postings.js";
import type { Day } from "./day.js";
import { priceForLimits } from "./limits/price-for-limits.js";
import { hasTrucks, type Market } from "./market.js";
import { METHODS, type PlanOptions, type PostedPlan } from "./plan.js";
import { type Posting, postingFor } from "./posting.js";
import type { Sampler } from "./sampling/sampler.js";
import { lacksTimeForLevels } from "./sampling/workload.js";
import type { Relaxation } from "./shadow-prices/relaxation.js";
import { solveRelaxations } from "./shadow-prices/solve-relaxation.js";

export type Settings = Required<Pick<PlanOptions, "method" | "effort" | "gap" | "maxIterations" | "bookingLimits">> &
  Pick<PlanOptions, "samples">;

export function readSettings({
  method = "best",
  samples,
  effort = 1,
  gap = 1e-4,
  maxIterations = 5000,
  bookingLimits = false,
  oracle,
}: PlanOptions): Settings {
  const check = new InputCheck();
  check.oneOf("method", method, METHODS);
  check.number("samples", samples, { whole: true, min: 0, max: 1e6, optional: true });
  if (samples === 1) check.fail("samples", "got 1, but a standard error needs 2 or more; 0 skips the simulation");
  check.number("effort", effort, { above: 0, max: 1000 });
  check.number("gap", gap, { min: 0, max: 1 });
  check.number("maxIterations", maxIterations, { whole: true, min: 1 });
  if (bookingLimits && method !== "best")
    check.fail("bookingLimits", `only the method best prices for limits, not ${method}; leave one of them out`);
  if (bookingLimits && oracle)
    check.fail("bookingLimits", "needs the loads' curves, which an oracle of your own does not use; leave one out");
  check.finish();
  return { method, samples, effort, gap, maxIterations, bookingLimits };
}

/** Each list is by cluster. */
export interface Solution {
  readonly relaxations: readonly Relaxation[];
  /** Shorter than the others if it was not needed, or was interrupted. */
  readonly bifurcations: readonly Bifurcation[];
  readonly postings: readonly Posting[];
  /** Whether the desk will keep to booking limits, even if no posting needs one. */
  readonly hasLimits?: boolean;
}

export type EarlierPrices = Pick<PostedPlan, "shadowPrices" | "fluidShadowPrices">;

/** The mean of a figure over each group of identical loads. */
function byGroup({ cluster }: Market, byPosition: Float64Array): Float64Array {
  let member = 0;
  return Float64Array.from(cluster.copies, (copies) => {
    let sum = 0;
    for (let copy = 0; copy < copies; copy++) sum += byPosition[cluster.members[member++]!]!;
    return sum / copies;
  });
}

async function bifurcateAll(day: Day, run: Run, isRequired: boolean): Promise<Bifurcation[]> {
  const { markets, levels } = day;
  if (!isRequired && lacksTimeForLevels(day, run)) return [];
  const bifurcations: Bifurcation[] = [];
  for (const [at, market] of markets.entries()) {
    run.report({ stage: "load bifurcation", iteration: at, fraction: at / markets.length });
    await run.breathe();
    if (run.interruption && !isRequired) break;
    const bifurcation = await bifurcate(market, levels, run);
    // An unfinished split is a plan, but no fair baseline.
    if (run.interruption && !isRequired) break;
    bifurcations.push(bifurcation);
  }
  return bifurcations;
}

/** Chooses the prices. Under a time limit each stage leaves time for those after it, the simulation included. */
export async function solveDay(
  day: Day,
  settings: Settings,
  sampler: Sampler,
  run: Run,
  earlier?: EarlierPrices,
): Promise<Solution> {
  const { method, samples, gap, maxIterations, effort } = settings;
  const { markets } = day;
  const isRelaxationAll = samples === 0 && (method === "dual" || method === "dfw");
  const earlierFluid = earlier && markets.map((market) => byGroup(market, earlier.fluidShadowPrices));
  const relaxations = await solveRelaxations(
    markets.map((market) => market.withExpectedTrucks()),
    { gap, maxIterations, byFrankWolfe: method === "dfw", starts: earlierFluid },
    run.stage(isRelaxationAll && !day.isShocked ? 1 : 0.6),
  );
  const bifurcations = isRelaxationAll
    ? []
    : await bifurcateAll(day, run.stage(method === "lba" ? 1 : 0.4), method === "lba");
  if (method === "lba") return { relaxations, bifurcations, postings: bifurcations.map(({ posting }) => posting) };

  const fluid = relaxations.map(({ loadPrice, unbookedShare }, at) =>
    postingFor(markets[at]!, loadPrice, unbookedShare),
  );
  if (method !== "best") return { relaxations, bifurcations, postings: fluid };

  const limited: (Posting | undefined)[] = [];
  const limiting = run.stage(0.5);
  for (const [at, market] of settings.bookingLimits ? markets.entries() : []) {
    run.report({ stage: "pricing for limits", iteration: at, fraction: at / markets.length });
    if (hasTrucks(market.cluster) && !limiting.interruption) limited[at] = await priceForLimits(day, market, limiting);
  }
  const starts = markets.map((market, at) => {
    const start = { fluid: fluid[at]!, bifurcation: bifurcations[at], limited: limited[at] };
    if (!earlier) return start;
    const kept = byGroup(market, earlier.shadowPrices);
    const adjusted = kept.map((cost, load) => {
      const moved = cost + relaxations[at]!.loadPrice[load]! - earlierFluid![at]![load]!;
      return Math.max(0, Math.min(market.cluster.alternateCost[load]!, moved));
    });
    return { ...start, earlier: { kept, adjusted } };
  });
  const postings = await choosePostings(
    day,
    starts,
    effort,
    sampler,
    run.stage(day.isShocked ? 0.6 : samples === 0 ? 1 : 0.8),
  );
  return { relaxations, bifurcations, postings, hasLimits: settings.bookingLimits };
}
