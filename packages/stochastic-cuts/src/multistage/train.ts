import { type Run, relativeGap } from "@freightopt/foundation";
import type { Solved, Unsolved } from "../engine/node-solver.js";
import type { Checkpoint, Settings, Solution } from "../method.js";
import type { StochasticProgram } from "../model/program.js";
import { type Shape, shapeOf } from "../model/shape.js";
import { CutPolicy, START } from "../policy/cut-policy.js";
import { exactCost } from "../policy/evaluate.js";

const MOST_ITERATIONS = 10_000;
/** A tree of up to this many stage problems, and this much work, is walked whole to price the policy exactly. */
const WALKABLE = { size: 50_000, work: 1e8 };
/** Without an exact price, training ends once this share of the iterations has raised the bound by less than `STALL`. */
const PATIENCE = { share: 0.25, least: 50 };
const STALL = 1e-4;
/** Where each of many starts is a MIP, only this many iterations at the end keep the integers. */
const INTEGER_ITERATIONS = 20;

interface Pass {
  readonly failure?: Unsolved;
  /** The policy's cost over the whole tree, if the pass happened to find it. */
  readonly exactCost?: number;
}

/** What tells the cut methods apart. */
export interface Trainer {
  readonly name: string;
  /** Whether a pass visits every node, so that one which adds no cut is the last. */
  readonly isExhaustive?: boolean;
  /**
   * One iteration. `first` holds the solved first stage for each branch after `START`. It may be empty for a
   * pass that is not exhaustive, which then solves the branch that it draws.
   */
  pass(policy: CutPolicy, first: readonly Solved[], iteration: number, run: Run): Promise<Pass>;
}

async function solveFirst(policy: CutPolicy, run: Run): Promise<Solved[] | Unsolved> {
  const first: Solved[] = [];
  for (const branch of policy.branchesAfter(START)) {
    const result = await policy.decide(policy.program.initialState, branch, run);
    if (result.status !== "solved") return result;
    first.push(result);
  }
  return first;
}

const isWalkableTree = ({ treeSize, treeWork }: Shape): boolean =>
  treeSize <= WALKABLE.size && treeWork <= WALKABLE.work;

function hasStalled(history: readonly Checkpoint[]): boolean {
  const span = Math.max(PATIENCE.least, Math.floor(PATIENCE.share * history.length));
  return history.length > span && relativeGap(history.at(-1)!.bound, history.at(-1 - span)!.bound) <= STALL;
}

/**
 * Runs passes until the bound meets the policy's exact cost. Where the tree is too large for that, it stops when the
 * bound has stalled, which proves nothing: compare it with the simulated cost.
 */
async function runPasses(
  program: StochasticProgram,
  trainer: Trainer,
  settings: Settings,
  run: Run,
  isBoundCostly = false,
): Promise<Solution> {
  const { gap, maxIterations = MOST_ITERATIONS } = settings;
  const shape = shapeOf(program);
  const isWalkable = isWalkableTree(shape);
  const policy = new CutPolicy(program, settings.cuts, settings.risk);
  const history: Checkpoint[] = [];
  let best: { cost: number; decision?: Float64Array } = { cost: Infinity };
  let [bound, pricingSolves, solvesAtPricing] = [-Infinity, 0, 0];
  let failure: Unsolved | undefined;
  let latest: Float64Array | undefined;
  let isDone = false;
  try {
    while (!failure && !isDone && history.length < maxIterations && !run.interruption) {
      const isLast = history.length + 1 === maxIterations;
      const isBoundDue = isLast || !isBoundCostly;
      const first = isBoundDue ? await solveFirst(policy, run) : [];
      if (!Array.isArray(first)) {
        failure = first;
        break;
      }
      if (isBoundDue) {
        latest = first[0]!.values;
        const bounds = first.map((each) => each.bound);
        bound = Math.max(bound, policy.valueOf(START, bounds));
      }

      // Pricing takes at most about a third of the work, and is tried at the very end whatever it costs.
      const learningSolves = policy.stageSolves - pricingSolves;
      const isDue = isLast || learningSolves - solvesAtPricing >= Math.max(2 * shape.treeSize, learningSolves / 10);
      if (isWalkable && isDue && !trainer.isExhaustive) {
        const priced = await exactCost(policy, run, first.length === 1 ? first[0] : undefined);
        if (priced.status === "solved" && priced.cost < best.cost) best = { cost: priced.cost, decision: latest };
        [pricingSolves, solvesAtPricing] = [policy.stageSolves - learningSolves, learningSolves];
      }

      const version = policy.version;
      const pass = await trainer.pass(policy, first, history.length, run);
      failure = pass.failure;
      if (pass.exactCost !== undefined && pass.exactCost < best.cost) best = { cost: pass.exactCost, decision: latest };
      history.push({ iteration: history.length + 1, bound, objective: best.cost });
      const open = relativeGap(best.cost, bound);
      run.report({ stage: trainer.name, iteration: history.length, bound, gap: open === Infinity ? undefined : open });
      if (trainer.isExhaustive && policy.version === version) isDone = true;
      else if (isBoundDue)
        isDone = gap > 0 && (isWalkable ? open <= gap : settings.maxIterations === undefined && hasStalled(history));
    }
    // Asking also records why HiGHS stopped, for the result's `stoppedBy`.
    const isInterrupted = failure?.status === "stopped" && run.interruption !== undefined;
    const counts = { iterations: history.length, stageSolves: policy.stageSolves - pricingSolves, history };
    if (failure?.status === "infeasible")
      return { ...counts, bound: Infinity, fault: { status: "infeasible", conflict: failure.conflict } };
    if (failure?.status === "unbounded") return { ...counts, bound: -Infinity, fault: { status: "unbounded" } };
    return {
      ...counts,
      bound: Math.min(bound, best.cost),
      decision: best.decision ?? latest,
      objective: best.cost < Infinity ? { exact: best.cost } : undefined,
      cuts: policy.cuts,
      reachedIterationLimit: !isDone && !isInterrupted && history.length >= maxIterations,
    };
  } finally {
    policy.dispose();
  }
}

/**
 * A random first stage with integers takes a MIP for each outcome to give a bound. On a large tree most cuts are therefore
 * made without integers, which leaves them valid, and the bound with integers is found once, at the end.
 */
export async function train(
  program: StochasticProgram,
  trainer: Trainer,
  settings: Settings,
  run: Run,
): Promise<Solution> {
  const shape = shapeOf(program);
  if (!shape.hasIntegerStart || shape.hasOneStart || isWalkableTree(shape) || trainer.isExhaustive)
    return runPasses(program, trainer, settings, run);
  const stages = program.stages.map((stage) => ({
    ...stage,
    columns: { ...stage.columns, integer: stage.columns.integer.map(() => 0) },
  }));
  const relaxed = await runPasses({ ...program, stages }, trainer, settings, run.stage(0.6));
  const maxIterations = Math.min(INTEGER_ITERATIONS, (settings.maxIterations ?? Infinity) - relaxed.iterations);
  if (relaxed.fault || maxIterations < 1) return relaxed;
  const whole = await runPasses(program, trainer, { ...settings, cuts: relaxed.cuts, maxIterations }, run, true);
  const later = whole.history.map((point) => ({
    ...point,
    iteration: relaxed.iterations + point.iteration,
    bound: Math.max(relaxed.bound, point.bound),
  }));
  const iterations = relaxed.iterations + whole.iterations;
  return {
    ...whole,
    bound: Math.max(relaxed.bound, whole.bound),
    decision: whole.decision ?? relaxed.decision,
    iterations,
    reachedIterationLimit: iterations >= (settings.maxIterations ?? MOST_ITERATIONS),
    stageSolves: relaxed.stageSolves + whole.stageSolves,
    history: [...relaxed.history, ...later],
  };
}
