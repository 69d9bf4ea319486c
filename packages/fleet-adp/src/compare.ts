import {
  type Estimate,
  type Executor,
  InputCheck,
  InputError,
  type Interruption,
  inlineExecutor,
  Run,
  type RunOptions,
} from "@freightopt/foundation";
import { estimateOfFew, InputReader, RUN_FIELDS, shapeOf, sum } from "@freightopt/foundation/internal";
import { compile } from "./model/compile.js";
import { hasRandomTravel } from "./model/network.js";
import type { FleetProblem, Load } from "./model/problem.js";
import { LOAD, PROBLEM } from "./model/shapes.js";
import { type FleetPolicy, objectionTo, readPolicy } from "./policies.js";
import { type PlayedSample, playJob } from "./simulation/play-job.js";
import { playSamples } from "./simulation/play-samples.js";

const DEFAULT_SAMPLES = 30;

export interface CompareOptions extends RunOptions {
  /** Runs of the horizon. Default 30, or 1 if nothing is random. */
  readonly samples?: number;
  /** Real lists of loads to play in place of draws from the forecast, one for each sample. Policies still see the forecast. */
  readonly histories?: readonly (readonly Load[])[];
  /** Whether to find each sample's hindsight bound. Default true. With several vehicle types it is a large LP. */
  readonly bound?: boolean;
  /** Score only the periods up to this, so that the horizon's end does not colour the result. Default: all. */
  readonly lastPeriod?: number;
  /**
   * Takes the standard errors from stretches of this many periods, such as weeks, and not from whole samples. One long
   * history then has an interval. It is too narrow if a stretch is much shorter than the time for which a move matters.
   */
  readonly stretchPeriods?: number;
  /** Where samples are played. Default: this thread. The result is the same anywhere. */
  readonly executor?: Executor;
}

export interface PolicyScore {
  readonly name: string;
  /** Of one run of the horizon. */
  readonly profit: Estimate;
  /** Over the first policy, on the same samples. */
  readonly gain: Estimate;
  /** By sample, for other paired comparisons. */
  readonly profits: readonly number[];
  /** The share of loads that it hauls, and of its miles that are empty. */
  readonly loadsHauledShare: number;
  readonly emptyMilesShare: number;
}

export interface Comparison {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  /** With only one, and no stretches, the standard errors are not known: they are given as 0, with no `degreesOfFreedom`. */
  readonly samples: number;
  /** Empty if the run was stopped before it had enough samples. */
  readonly policies: readonly PolicyScore[];
  /** Those that cannot honour some part of the problem. */
  readonly skipped: readonly { readonly name: string; readonly reason: string }[];
  /** The mean of the samples' hindsight bounds. Each is proved for its own sample: no policy earns more on it. */
  readonly bound: (Estimate & { readonly bySample: readonly number[] }) | null;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** The mean of some figures, times `parts`. */
function estimate(figures: readonly number[], parts = 1): Estimate {
  const { mean, standardError, ...freedom } = estimateOfFew(figures);
  return { mean: parts * mean, standardError: parts * standardError, ...freedom };
}

/** A policy's profit in each of `parts` equal stretches of each sample. */
const profitsByStretch = (samples: readonly PlayedSample[], policy: number, parts: number): number[] =>
  samples.flatMap(({ played }) => {
    const { profitByPeriod } = played[policy]!;
    const length = profitByPeriod.length / parts;
    return Array.from({ length: parts }, (_, at) => sum(profitByPeriod.slice(at * length, (at + 1) * length)));
  });

function scoreOf(name: string, policy: number, samples: readonly PlayedSample[], parts: number): PolicyScore {
  const total = (figure: "loadsHauled" | "loadedMiles" | "emptyMiles"): number =>
    samples.reduce((sum, { played }) => sum + played[policy]![figure], 0);
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
  const [own, first] = [profitsByStretch(samples, policy, parts), profitsByStretch(samples, 0, parts)];
  return {
    name,
    profit: estimate(own, parts),
    gain: estimate(
      own.map((profit, at) => profit - first[at]!),
      parts,
    ),
    profits: profitsByStretch(samples, policy, 1),
    loadsHauledShare: share(
      total("loadsHauled"),
      samples.reduce((sum, { loadsOffered }) => sum + loadsOffered, 0),
    ),
    emptyMilesShare: share(total("emptyMiles"), total("emptyMiles") + total("loadedMiles")),
  };
}

const OPTIONS = shapeOf<CompareOptions>({
  ...RUN_FIELDS,
  samples: true,
  histories: LOAD,
  bound: true,
  lastPeriod: true,
  stretchPeriods: true,
  executor: true,
});

/** Plays named policies on the same samples, none of which any of them was trained on. */
export async function comparePolicies(
  problem: FleetProblem,
  policies: Readonly<Record<string, FleetPolicy>>,
  options: CompareOptions = {},
): Promise<Comparison> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const { histories, bound: withBound = true } = options;
  if (histories !== undefined && !(Array.isArray(histories) && histories.length > 0))
    throw new InputError("histories", "expected one list of loads or more");
  const network = compile(problem, histories);
  const isRandom = network.forecast.length > 0 || hasRandomTravel(network);
  const { samples = histories?.length ?? (isRandom ? DEFAULT_SAMPLES : 1), lastPeriod = network.periods } = options;
  const check = new InputCheck();
  check.number("samples", samples, { whole: true, min: 1, max: histories?.length ?? 1e6 });
  const { stretchPeriods = lastPeriod } = options;
  const isSound = check.number("lastPeriod", lastPeriod, { whole: true, min: 1, max: network.periods });
  if (
    isSound &&
    check.number("stretchPeriods", stretchPeriods, { whole: true, min: 1 }) &&
    lastPeriod % stretchPeriods !== 0
  )
    check.fail(
      "stretchPeriods",
      `got ${stretchPeriods}, expected a number that divides the ${lastPeriod} periods scored`,
    );
  if (Object.keys(policies ?? {}).length === 0)
    check.fail("policies", 'there are none; give some by name, such as { myopic: { kind: "myopic" } }');
  check.finish();

  const judged = Object.entries(policies).map(([name, given]) => {
    const spec = readPolicy(input, `policies.${name}`, given);
    return { name, spec, reason: objectionTo(network, spec, `policies.${name}`) };
  });
  const able = judged.filter(({ reason }) => reason === undefined);
  const executor = able.length > 0 && samples > 1 ? (options.executor ?? inlineExecutor) : inlineExecutor;
  const play = executor.open(playJob, { network, policies: able.map(({ spec }) => spec), withBound, lastPeriod });
  const { played, stoppedBy } = await playSamples(play, able.length > 0 ? samples : 0, executor, run);
  const bounds = played.flatMap(({ bound }) => (bound === undefined ? [] : [bound]));
  return {
    seed: run.seed,
    stoppedBy,
    samples: played.length,
    policies:
      played.length > 0
        ? able.map(({ name }, policy) => scoreOf(name, policy, played, lastPeriod / stretchPeriods))
        : [],
    skipped: judged.flatMap(({ name, reason }) => (reason === undefined ? [] : [{ name, reason }])),
    bound: bounds.length > 0 && bounds.length === played.length ? { ...estimate(bounds), bySample: bounds } : null,
    warnings: input.warnings,
  };
}
