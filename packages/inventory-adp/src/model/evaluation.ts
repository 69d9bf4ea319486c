import {
  type Estimate,
  InputCheck,
  type Interruption,
  type RandomStream,
  type Run,
  type RunOptions,
  randomStream,
} from "@freightopt/foundation";
import { estimateOfFew, unlessOverdue } from "@freightopt/foundation/internal";

export interface EvaluateOptions extends RunOptions {
  /** Draws of the future. Each model has a default of its own. */
  readonly samples?: number;
}

export interface PolicyScore {
  readonly name: string;
  /** Its expected profit or cost. */
  readonly value: Estimate;
  /** By how much the first policy does better, on the same samples. */
  readonly lead: Estimate;
}

/** A policy beside its baselines. */
export interface Evaluation {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  readonly measure: "profit" | "cost";
  /** None of them shaped a policy. It is 0 where the values are exact. */
  readonly samples: number;
  /** The one that was given comes first. Empty if there is too little to score them on. */
  readonly policies: readonly PolicyScore[];
  /** Proved: no policy expects to do better. Null if none is known. */
  readonly bound: number | null;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

type Scores = Pick<Evaluation, "measure" | "samples" | "policies">;

/** From each policy's value in each sample. One sample stands for exact values. */
export function scoresOf(measure: Evaluation["measure"], values: Readonly<Record<string, readonly number[]>>): Scores {
  const first = Object.values(values)[0] ?? [];
  const sign = measure === "profit" ? 1 : -1;
  const policies = Object.entries(values).map(([name, own]) => ({
    name,
    value: estimateOfFew(own),
    lead: estimateOfFew(own.map((value, sample) => sign * (first[sample]! - value) + 0)),
  }));
  return { measure, samples: first.length > 1 ? first.length : 0, policies };
}

/** Of a run that was stopped before it had any scores. */
export const unscored = (measure: Evaluation["measure"], run: Run): Omit<Evaluation, "bound" | "warnings"> => ({
  seed: run.seed,
  stoppedBy: run.cutShortBy ?? "completed",
  ...scoresOf(measure, {}),
});

export interface Contest<Future> {
  readonly measure: Evaluation["measure"];
  readonly samples: number;
  draw(random: RandomStream): Future;
  /** By name, what a policy earns or pays on one future. */
  readonly policies: Readonly<Record<string, (future: Future) => number>>;
}

/**
 * Plays the policies on the same futures: two at least, unless a `Pace` breaks them off, and then there are no scores.
 * Train on streams not named "evaluation".
 */
export async function playPolicies<Future>(
  { measure, samples, draw, policies }: Contest<Future>,
  run: Run,
): Promise<Omit<Evaluation, "bound" | "warnings">> {
  const check = new InputCheck();
  check.number("samples", samples, { whole: true, min: 2, max: 1e6 });
  check.finish();
  const values = Object.fromEntries(Object.keys(policies).map((name): [string, number[]] => [name, []]));
  for (let sample = 0; sample < samples && (sample < 2 || !run.interruption); sample++) {
    const future = draw(randomStream(run.seed, "evaluation", sample));
    const scores = await unlessOverdue(() => Object.values(policies).map((play) => play(future)));
    if (!scores && sample < 2) return unscored(measure, run);
    if (!scores) break;
    for (const [at, own] of Object.values(values).entries()) own.push(scores[at]!);
    run.report({ stage: "evaluating", iteration: sample + 1, fraction: (sample + 1) / samples });
    await run.breathe();
  }
  return { seed: run.seed, stoppedBy: run.cutShortBy ?? "completed", ...scoresOf(measure, values) };
}
