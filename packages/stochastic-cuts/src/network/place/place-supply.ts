import {
  type Estimate,
  InputCheck,
  type Interruption,
  Run,
  type RunOptions,
  randomStream,
  relativeGap,
} from "@freightopt/foundation";
import { estimateOfFew, InputReader, mean, unlessOverdue } from "@freightopt/foundation/internal";
import { ascend, polyakSteps, presetSteps } from "@freightopt/lp-core/internal";
import { NETWORK, PLACE_OPTIONS } from "../../input-shapes.js";
import { moneyUnitOf } from "../graph.js";
import type { RandomNetwork } from "../problem.js";
import { decomposition, type Priced } from "./decompose.js";
import { compilePlacing, type Placing } from "./placing.js";
import { type Placement, planOnMeans, SampledStage } from "./stage-flows.js";

/** Placements that are tried on samples, beside the one on mean capacities; and how many samples. */
const CANDIDATES = 8;
const CHOOSING_SAMPLES = 300;
/** The search ends once the prices move by less than this share of their size. */
const SETTLED = 1e-3;

export interface PlaceOptions extends RunOptions {
  /** Of the search for prices. Default 100. */
  readonly iterations?: number;
  /** The first prices. Default "zero". Those of the plan on "means" give Jensen's bound at once, but end a little lower. */
  readonly start?: "means" | "zero";
  /** Default "polyak". "harmonic" takes steps of 2 over the iteration, which suits only costs near 1. */
  readonly steps?: "polyak" | "harmonic";
  /** Grows each origin's tree by so many paths an iteration, as the paper does. Default: the trees are whole from the start. */
  readonly addedPaths?: number;
  /** Fresh draws of the capacities, to estimate the plan's cost on. Default 1,000. */
  readonly samples?: number;
}

export interface SupplyValue {
  readonly node: string;
  /** That the plan puts there. */
  readonly units: number;
  /** By unit from the first, what the trees expect it to earn at the arcs' prices. The list ends where it stops falling. */
  readonly unitValues: readonly number[];
  /** What one more would earn in the samples, on top of the plan. */
  readonly nextUnitValue: Estimate;
}

export interface SupplyPlan {
  readonly stoppedBy: "completed" | Interruption;
  /** The first stage. */
  readonly moves: readonly {
    readonly arc: string;
    readonly from: string;
    readonly to: string;
    readonly units: number;
  }[];
  /** Of both stages, on samples that did not choose the plan. */
  readonly expectedCost: Estimate;
  /** Proved: no plan expects to cost less. It is the higher of the next two. */
  readonly bound: number;
  readonly treeBound: number;
  /** The cost if each capacity were its mean. */
  readonly jensenBound: number;
  /** With `addedPaths`, what the trees made of those paths come to. It can lie on either side of the truth. */
  readonly estimate: number | null;
  readonly gap: number;
  /** Over planning on mean capacities, on the same samples. */
  readonly saving: Estimate;
  readonly samples: number;
  readonly values: readonly SupplyValue[];
  /** For each limited arc of the second stage, its price and its mean flow in the samples. */
  readonly arcs: readonly {
    readonly arc: string;
    readonly meanCapacity: number;
    readonly price: number;
    readonly flow: number;
  }[];
  /** What the trees came to in each iteration. */
  readonly history: readonly number[];
  /** What the run left out, and names in the input that were ignored though they are nearly those of fields. */
  readonly warnings: string[];
}

/** Each placement's cost in each sample. There are two at least, whatever the time limit. */
async function costsOf(
  placing: Placing,
  placements: readonly Placement[],
  { purpose, samples }: { readonly purpose: string; readonly samples: number },
  run: Run,
  onFirst?: (stage: SampledStage, flow: Float64Array) => void,
): Promise<number[][]> {
  const stages = placements.map(({ units }) => new SampledStage(placing, units));
  const costs = placements.map((): number[] => []);
  for (let sample = 0; sample < samples && (sample < 2 || !run.interruption); sample++) {
    for (const [at, stage] of stages.entries()) {
      const { objective, flow } = stage.play(randomStream(run.seed, purpose, sample));
      costs[at]!.push(placements[at]!.cost + objective);
      if (at === 0) onFirst?.(stage, flow);
    }
    run.report({ stage: `${purpose} the plan`, iteration: sample + 1, fraction: (sample + 1) / samples });
    await run.breathe();
  }
  return costs;
}

const NO_TREES =
  "there was no time to grow the trees, so units have no values and the bound is Jensen's; allow more time";

async function searchPrices(
  placing: Placing,
  { iterations = 100, start = "zero", steps, addedPaths }: PlaceOptions,
  { target, onMeans }: { readonly target: number; readonly onMeans: Float64Array },
  whole: Run,
) {
  // A pass that is under way may go on past the search's own share.
  const run = whole.stage(0.5);
  const priceTrees = decomposition(placing, addedPaths, whole.stage(0.9));
  let kept: { prices: Float64Array; priced: Priced } | undefined;
  const history: number[] = [];
  const placements = new Map<string, Pick<Priced, "value" | "placement">>();
  const evaluate = (prices: Float64Array, excess: Float64Array): number => {
    const priced = priceTrees(prices);
    const { value, placement, flows } = priced;
    // Trees that lack paths overstate the cost, so their highest value is not their best.
    if (addedPaths || !kept || value > kept.priced.value) kept = { prices: prices.slice(), priced };
    for (const [at, arc] of placing.limited.entries()) excess[at] = flows[arc]! - placing.meanCapacity[arc]!;
    const key = placement.units.join();
    if (value > (placements.get(key)?.value ?? -Infinity)) placements.set(key, { value, placement });
    history.push(value);
    return value;
  };
  let before: Float64Array | undefined;
  const ascent = ascend(
    { start: start === "means" ? onMeans : onMeans.map(() => 0), evaluate },
    {
      steps: iterations,
      rule:
        steps === "harmonic"
          ? presetSteps((step) => 2 / step)
          : polyakSteps({ target: () => target, share: 2, halveEvery: 10 }),
      onStep({ step, last: { point }, best: { value } }) {
        run.report({
          stage: "pricing the arcs",
          iteration: step,
          fraction: step / iterations,
          ...(!addedPaths && { bound: value }),
        });
        const moved = before
          ? point.reduce((squares, price, at) => squares + (price - before![at]!) ** 2, 0)
          : Infinity;
        before = point;
        return moved <= SETTLED ** 2 * point.reduce((squares, price) => squares + price ** 2, 0);
      },
    },
    run,
  );
  await unlessOverdue(() => ascent);
  const candidates = [...placements.values()]
    .sort((a, b) => b.value - a.value)
    .slice(0, CANDIDATES)
    .map(({ placement }) => placement);
  return { prices: kept?.prices ?? onMeans, whole: addedPaths ? undefined : kept?.priced, history, candidates };
}

function withoutFlatEnd(unitCosts: Float64Array, least: number): number[] {
  const last = unitCosts.at(-1)!;
  const unit = moneyUnitOf(unitCosts);
  const length = 2 + unitCosts.findLastIndex((cost) => last - cost > 1e-6 * (unit + Math.abs(last)));
  return Array.from(unitCosts.subarray(0, Math.max(least, length)), (cost) => 0 - cost);
}

/** Where to send units before it is known how much each later arc can carry. The capacities are independent. */
export async function placeSupply(network: RandomNetwork, options: PlaceOptions = {}): Promise<SupplyPlan> {
  const reader = new InputReader();
  [network, options] = [reader.read("", network, NETWORK), reader.options(options, PLACE_OPTIONS)];
  const run = new Run(options);
  const { iterations, steps = "polyak", addedPaths, samples = 1000 } = options;
  const check = new InputCheck();
  check.number("iterations", iterations, { whole: true, min: 1, optional: true });
  check.oneOf("start", options.start ?? "zero", ["means", "zero"]);
  check.oneOf("steps", steps, ["polyak", "harmonic"]);
  check.number("addedPaths", addedPaths, { whole: true, min: 1, optional: true });
  check.number("samples", samples, { whole: true, min: 2, max: 1e6 });
  check.finish();
  const placing = compilePlacing(network);
  const { nodes, arcs, origins, limited, tail, head } = placing;
  const onMeans = planOnMeans(placing);
  const choosing = { purpose: "choosing", samples: CHOOSING_SAMPLES };
  const [usual] = await costsOf(placing, [onMeans.placement], choosing, run.stage(0.1));
  const { prices, history, candidates, ...found } = await searchPrices(
    placing,
    options,
    { target: mean(usual!), onMeans: onMeans.prices },
    run,
  );
  const whole =
    found.whole ??
    (history.length > 0 ? await unlessOverdue(() => decomposition(placing, undefined, run)(prices)) : undefined);
  const treeBound = whole?.value ?? onMeans.bound;
  const rivals = [...candidates, onMeans.placement];
  const tried =
    placing.isFirstStage.includes(true) && rivals.length > 1
      ? (await costsOf(placing, rivals, choosing, run.stage(0.4))).map(mean)
      : [0];
  const chosen = rivals[tried.indexOf(Math.min(...tried))]!;

  const flows = new Float64Array(limited.length);
  const nextUnits = origins.map((): number[] => []);
  const [ours, theirs = ours] = (await costsOf(
    placing,
    [...new Set([chosen, onMeans.placement])],
    { purpose: "evaluating", samples },
    run,
    (stage, flow) => {
      for (const [at, arc] of limited.entries()) flows[at]! += flow[arc]!;
      const costs = stage.nextUnitCosts();
      for (const [origin, { node }] of origins.entries()) nextUnits[origin]!.push(0 - costs[node]!);
    },
  )) as [number[], number[]?];
  const [expectedCost, bound] = [estimateOfFew(ours), Math.max(treeBound, onMeans.bound)];
  return {
    stoppedBy: run.cutShortBy ?? "completed",
    moves: [...chosen.flow].flatMap((units, arc) =>
      units > 0 ? [{ arc: arcs.list[arc]!, from: nodes.list[tail[arc]!]!, to: nodes.list[head[arc]!]!, units }] : [],
    ),
    expectedCost,
    bound,
    treeBound,
    jensenBound: onMeans.bound,
    estimate: addedPaths ? (history.at(-1) ?? null) : null,
    gap: relativeGap(expectedCost.mean, Math.min(bound, expectedCost.mean)),
    saving: estimateOfFew(theirs.map((cost, sample) => cost - ours[sample]!)),
    samples: ours.length,
    values: origins.map(({ node }, origin) => ({
      node: nodes.list[node]!,
      units: chosen.units[node]!,
      unitValues: whole ? withoutFlatEnd(whole.trees[origin]!.unitCosts, chosen.units[node]!) : [],
      nextUnitValue: estimateOfFew(nextUnits[origin]!),
    })),
    arcs: limited.map((arc, at) => ({
      arc: arcs.list[arc]!,
      meanCapacity: placing.meanCapacity[arc]!,
      price: prices[at]!,
      flow: flows[at]! / ours.length,
    })),
    history,
    warnings: whole ? reader.warnings : [...reader.warnings, NO_TREES],
  };
}
