/** What it would be worth to know more, or sooner (Crama and Pironet, §7.1 and §7.2). */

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
import { estimateOfFew, estimateRatio, InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { compile } from "../model/compile.js";
import type { Demand, Network } from "../model/network.js";
import type { FleetProblem } from "../model/problem.js";
import { PROBLEM } from "../model/shapes.js";
import { type FleetPolicy, objectionTo, readPolicy } from "../policies.js";
import { playJob } from "../simulation/play-job.js";
import { playSamples } from "../simulation/play-samples.js";
import { DEFAULT_HORIZON } from "./rolling.js";

const DEFAULT_SAMPLES = 30;

export interface InformationOptions extends RunOptions {
  /** The periods that a forecast covers, the current one included. Default: the policy's own, or else 8. */
  readonly horizon?: number;
  /** The best policy at hand. Default: the default rolling policy over `horizon`. The rolling benchmarks share its `emptiesOnlyToLoads`. */
  readonly policy?: FleetPolicy;
  /** Runs of the problem's periods, 2 or more. Default 30. */
  readonly samples?: number;
  /** Score only the periods up to this. Default: all. */
  readonly lastPeriod?: number;
  /** Where samples are played. Default: this thread. The result is the same anywhere. */
  readonly executor?: Executor;
}

type Profit = Estimate & { readonly bySample: readonly number[] };

export interface InformationValues {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  readonly samples: number;
  readonly horizon: number;
  /** The periods, the current one included, in which every forecast load is already known to come or not. */
  readonly confirmedPeriods: number;
  /** Of one run. Null, like `values`, if the run was stopped before it had two samples. */
  readonly profits: {
    /** Plans only the confirmed periods. */
    readonly myopic: Profit;
    /** The rolling rule "expected-gain". */
    readonly expectedGain: Profit;
    readonly policy: Profit;
    /** Knows every load within the horizon. It is a policy, and can be beaten on a sample. */
    readonly rollingClairvoyant: Profit;
    /** The hindsight bound, which no policy beats on any sample. */
    readonly fullyClairvoyant: Profit;
  } | null;
  /** Differences of `profits` on the same samples. */
  readonly values: {
    /** Rolling clairvoyant less myopic (EVMPM): about the most that looking ahead over the horizon can gain. */
    readonly lookingAhead: Estimate;
    /** Policy less expected gain (EVSS). */
    readonly hedging: Estimate;
    /** Rolling clairvoyant less policy (EVAI): having every load confirmed a whole horizon ahead. */
    readonly earlyConfirmation: Estimate;
    /** Fully less rolling clairvoyant (EVTI): then seeing past the horizon too. */
    readonly longerHorizon: Estimate;
    /** Fully clairvoyant less policy (EVPI), the sum of the last two. */
    readonly perfectInformation: Estimate;
    /** How much of `lookingAhead` the policy gains, where 1 is all. Null if there is nothing to gain. */
    readonly shareGained: Estimate | null;
  } | null;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** The same network with every load known once it is within the horizon. Rows keep their order, and so samples their loads. */
function withForesight<Compiled extends Network>(network: Compiled, horizon: number): Compiled {
  const sooner = <Load extends Demand>(load: Load): Load => ({
    ...load,
    knownFrom: Math.max(1, Math.min(load.knownFrom, load.earliest - horizon + 1)),
  });
  return { ...network, loads: network.loads.map(sooner), forecast: network.forecast.map(sooner) };
}

/** `rows` holds each sample's profits, in the order of the result's. */
function summarise(rows: readonly (readonly number[])[]): Pick<InformationValues, "profits" | "values"> {
  if (rows.length === 0) return { profits: null, values: null };
  const column = (at: number): Profit => {
    const bySample = rows.map((row) => row[at]!);
    return { ...estimateOfFew(bySample), bySample };
  };
  const [myopic, expectedGain, policy, rollingClairvoyant, fullyClairvoyant] = [
    column(0),
    column(1),
    column(2),
    column(3),
    column(4),
  ];
  const gains = (more: Profit, less: Profit): number[] =>
    more.bySample.map((profit, at) => profit - less.bySample[at]!);
  return {
    profits: { myopic, expectedGain, policy, rollingClairvoyant, fullyClairvoyant },
    values: {
      lookingAhead: estimateOfFew(gains(rollingClairvoyant, myopic)),
      hedging: estimateOfFew(gains(policy, expectedGain)),
      earlyConfirmation: estimateOfFew(gains(rollingClairvoyant, policy)),
      longerHorizon: estimateOfFew(gains(fullyClairvoyant, rollingClairvoyant)),
      perfectInformation: estimateOfFew(gains(fullyClairvoyant, policy)),
      shareGained: estimateRatio(gains(policy, myopic), gains(rollingClairvoyant, myopic)),
    },
  };
}

const OPTIONS = shapeOf<InformationOptions>({
  ...RUN_FIELDS,
  horizon: true,
  policy: true,
  samples: true,
  lastPeriod: true,
  executor: true,
});

/** Plays a policy beside dispatchers who know less and more, on the samples that `comparePolicies` draws for the same seed. */
export async function informationValues(
  problem: FleetProblem,
  options: InformationOptions = {},
): Promise<InformationValues> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const network = compile(problem);
  const given = readPolicy(input, "options.policy", options.policy ?? { kind: "rolling" });
  const ownHorizon = given.kind === "rolling" ? given.horizon : undefined;
  const {
    horizon = ownHorizon ?? DEFAULT_HORIZON,
    samples = DEFAULT_SAMPLES,
    lastPeriod = network.periods,
    executor = inlineExecutor,
  } = options;
  const check = new InputCheck();
  check.number("horizon", horizon, { whole: true, min: 1 });
  check.number("samples", samples, { whole: true, min: 2, max: 1e6 });
  check.number("lastPeriod", lastPeriod, { whole: true, min: 1, max: network.periods });
  check.finish();

  const policy: FleetPolicy = given?.kind === "rolling" ? { ...given, horizon: ownHorizon ?? horizon } : given;
  const alike = {
    kind: "rolling",
    emptiesOnlyToLoads: policy?.kind === "rolling" && policy.emptiesOnlyToLoads,
  } as const;
  const certain = (periods: number): FleetPolicy => ({ ...alike, rule: "mean", horizon: periods });
  const objection = objectionTo(network, policy, "policy");
  if (objection) throw new InputError("policy", `cannot be used here, since ${objection}`);
  const obstacle = objectionTo(network, certain(horizon), "policy");
  if (obstacle) throw new InputError("rates", `allow no rolling benchmark, since ${obstacle}`);

  const confirmedPeriods = network.forecast.reduce(
    (least, { earliest, knownFrom }) => (knownFrom > 1 ? Math.min(least, earliest - knownFrom + 1) : least),
    horizon,
  );
  const policies: FleetPolicy[] = [certain(confirmedPeriods), { ...alike, rule: "expected-gain", horizon }, policy];
  const playBlind = executor.open(playJob, { network, policies, withBound: true, lastPeriod });
  const playSeeing = executor.open(playJob, {
    network: withForesight(network, horizon),
    policies: [certain(horizon)],
    withBound: false,
    lastPeriod,
  });
  const play = async (number: number, within: Run): Promise<number[] | undefined> => {
    const blind = await playBlind(number, within);
    const seeing = blind && (await playSeeing(number, within));
    if (!blind || !seeing) return undefined;
    return [...[...blind.played, ...seeing.played].map(({ profit }) => profit), blind.bound!];
  };
  const { played, stoppedBy } = await playSamples(play, samples, executor, run);
  return {
    seed: run.seed,
    stoppedBy,
    samples: played.length,
    horizon,
    confirmedPeriods,
    ...summarise(played),
    warnings: input.warnings,
  };
}
