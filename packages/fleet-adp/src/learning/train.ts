import { InputCheck, InputError, type Interruption, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { ConcaveFunction } from "@freightopt/value-functions";
import { compile } from "../model/compile.js";
import { barsWaiting, type Network } from "../model/network.js";
import type { FleetProblem } from "../model/problem.js";
import { ALSO_ITERATIONS, PROBLEM } from "../model/shapes.js";
import { samplesOf } from "../simulation/samples.js";
import { simulate } from "../simulation/simulate.js";
import { candidateValues, curvesFor, isCertain, MOST_CURVES, tryOut } from "./choose-values.js";
import { bySlot, STRANDS, uncovered, unfitLane, valuesFor } from "./learned-policy.js";
import { Learner, type UpdateRule } from "./learner.js";
import { type LearnedPolicy, openPolicy, savePolicy } from "./saved-policy.js";
import { Snapshot } from "./snapshot.js";
import {
  hasSlopes,
  meanOnArrival,
  poolEnds,
  slotsOf,
  VALUE_KINDS,
  type ValueKind,
  type Values,
  shapeOf as valuesShapeOf,
} from "./values.js";

const DEFAULT_PASSES = { linear: 100, piecewise: 100, hybrid: 100, lane: 500 };
/** Of the time that the likeliest values leave. The rest is for the trial. */
const RIVAL_SHARE = 0.8;

export interface TrainOptions extends RunOptions {
  /** Default "auto", which picks from the data, and trains two kinds where that leaves a doubt. */
  readonly values?: "auto" | ValueKind;
  /** Runs of the horizon to learn from. Default 100, or 500 for values by lane. */
  readonly passes?: number;
  /** Another name for `passes`. */
  readonly iterations?: number;
  /** A policy to go on from. Of one with other values, only what it says a vehicle is worth is taken. */
  readonly start?: LearnedPolicy;
  /** For piecewise and hybrid values. Default "accelerated"; "plain" learns slowly where trips are long. */
  readonly update?: UpdateRule["update"];
  /** Default "both". "right" learns only what one more vehicle gains, and ends on a worse policy. */
  readonly sides?: UpdateRule["sides"];
}

export interface Training {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  /** After the last whole pass. If nothing in the problem is random, that of the pass which earned the most. */
  readonly policy: LearnedPolicy;
  readonly values: ValueKind;
  /** Why those values, as a clause. */
  readonly reason: string;
  /** Those that were finished. */
  readonly passes: number;
  /** Each pass's profit. Judge the policy by `comparePolicies`, on samples that it has not seen. */
  readonly learningCurve: number[];
  /** The share of periods whose LP was fractional, and so needed branching. */
  readonly fractionalShare: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** Straight lines at what a vehicle is worth where it arrives. */
export function straightValues(network: Network, kind: ValueKind, worth: Float64Array): Values {
  const shape = valuesShapeOf(network, kind);
  const ends = poolEnds(network, shape);
  const curves: ConcaveFunction[] = [];
  for (let period = 1; period <= shape.periods; period++)
    for (const end of ends)
      curves.push(new ConcaveFunction({ slope: meanOnArrival(worth, slotsOf(shape), end, period) }));
  return { shape, curves, slopes: hasSlopes(shape) ? worth.slice() : new Float64Array(0) };
}

const copyOf = ({ shape, curves, slopes }: Values): Values => ({
  shape,
  curves: curves.map((curve) => curve.clone()),
  slopes: slopes.slice(),
});

function startOf(
  network: Network,
  kind: ValueKind,
  start: LearnedPolicy | undefined,
): { values: Values; worth: Float64Array; passesBefore: number } {
  let worth: Float64Array = new Float64Array(network.periods * network.waitingCost.length);
  if (start !== undefined) {
    const saved = openPolicy(start, "start");
    const objection =
      start.periods === network.periods
        ? uncovered(network, saved)
        : `it was trained for ${start.periods} periods and this problem has ${network.periods}; leave it out`;
    if (objection) throw new InputError("start", `cannot be used here, since ${objection}`);
    worth = bySlot(network, saved, start.worth);
    if (start.values === kind && !unfitLane(network, start, saved))
      return { values: copyOf(valuesFor(network, saved)), worth, passesBefore: start.passes };
  }
  return { values: straightValues(network, kind, worth), worth, passesBefore: 0 };
}

function choiceOf(network: Network, { values = "auto", start }: TrainOptions): { kinds: ValueKind[]; reason: string } {
  if (values !== "auto") return { kinds: [values], reason: "they were asked for" };
  if (start === undefined) return candidateValues(network);
  return { kinds: [openPolicy(start, "start").values.shape.kind], reason: "the starting policy has them" };
}

function checkSize(network: Network, kind: ValueKind): void {
  const size = Math.max(curvesFor(network, kind), network.periods * network.waitingCost.length);
  if (size <= MOST_CURVES) return;
  throw new InputError(
    "values",
    `${kind} values would need ${size} entries, and ${MOST_CURVES} is the most; use fewer periods, places or types${kind === "linear" ? "" : ", or linear values"}`,
  );
}

async function train(
  network: Network,
  kind: ValueKind,
  { passes = DEFAULT_PASSES[kind], start, update = "accelerated", sides = "both" }: TrainOptions,
  run: Run,
): Promise<Omit<Training, "seed" | "stoppedBy" | "reason" | "warnings">> {
  checkSize(network, kind);
  const { values, worth, passesBefore } = startOf(network, kind, start);
  const learner = new Learner(network, values, worth, { update, sides });
  let sampleOf: ReturnType<typeof samplesOf> | undefined;
  const keepsBest = isCertain(network);
  const stage = `training ${kind} values`;
  const learningCurve: number[] = [];
  const best = new Snapshot(values);
  let mostProfit = -Infinity;
  run.report({ stage, iteration: 0, fraction: 0 });
  while (learningCurve.length < passes && !run.interruption) {
    sampleOf ??= samplesOf(network, run.seed, "training");
    const played = await simulate(network, learner, sampleOf(passesBefore + learningCurve.length), run);
    if (!played) break;
    const pass = learningCurve.push(played.profit);
    if (keepsBest && played.profit >= mostProfit) best.take();
    mostProfit = Math.max(mostProfit, played.profit);
    learner.learn(passesBefore + pass);
    run.report({ stage, iteration: pass, fraction: pass / passes, objective: played.profit });
  }
  return {
    policy: savePolicy(network, best.restore(), worth, passesBefore + learningCurve.length),
    values: kind,
    passes: learningCurve.length,
    learningCurve,
    fractionalShare: learner.fractional / Math.max(1, learner.decisions),
  };
}

const OPTIONS = shapeOf<Omit<TrainOptions, "iterations">>(
  { ...RUN_FIELDS, values: true, passes: true, start: true, update: true, sides: true },
  ALSO_ITERATIONS,
);

/**
 * Learns what vehicles are worth by place and period, by dispatching the fleet through samples of the problem's loads
 * and travel times. The policy then makes the moves that earn the most now plus the worth of where they leave the fleet.
 */
export async function trainPolicy(problem: FleetProblem, options: TrainOptions = {}): Promise<Training> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const check = new InputCheck();
  check.oneOf("values", options.values ?? "auto", ["auto", ...VALUE_KINDS]);
  check.number("passes", options.passes, { whole: true, min: 1, max: 1e6, optional: true });
  check.oneOf("update", options.update ?? "accelerated", ["accelerated", "plain"]);
  check.oneOf("sides", options.sides ?? "both", ["both", "right"]);
  check.finish();
  const network = compile(problem);
  if (barsWaiting(network))
    throw new InputError("rates", `no policy can be learned, since ${STRANDS}; give waiting a cost instead`);
  if (network.forecast.length === 0 && network.loads.length === 0)
    throw new InputError("forecast", "there are no loads to learn from; give a forecast, or loads");

  const { kinds, reason } = choiceOf(network, options);
  const trained = [await train(network, kinds[0]!, options, run)];
  for (const kind of kinds.slice(1))
    if (!run.interruption) trained.push(await train(network, kind, options, run.stage(RIVAL_SHARE)));
  const policies = trained.map(({ policy }) => policy);
  const trial = kinds.length > 1 ? await tryOut(network, policies, run) : undefined;
  return {
    seed: run.seed,
    stoppedBy: run.cutShortBy ?? "completed",
    reason: trial ? `${reason}, ${trial.outcome}` : reason,
    ...trained[trial?.winner ?? 0]!,
    warnings: input.warnings,
  };
}
