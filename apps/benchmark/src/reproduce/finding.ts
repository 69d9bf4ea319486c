import { type Estimate, type Executor, interval95 } from "@freightopt/foundation";

/** One of a paper's results beside ours. */
export interface Finding {
  readonly name: string;
  /** As the paper gives it. Absent where it gives none. */
  readonly published?: string;
  readonly ours: Estimate;
  readonly decimals: number;
  /** Absent for a figure that is only reported. */
  readonly target?: { readonly text: string; readonly isMet: boolean };
}

export interface ReproduceOptions {
  /** Fewer repetitions, to finish within a minute. */
  readonly quick: boolean;
  readonly seed: number;
  readonly executor: Executor;
}

export interface Paper {
  readonly citation: string;
  reproduce(options: ReproduceOptions): Promise<Finding[]>;
}

export const isMissed = ({ target }: Finding): boolean => target?.isMet === false;

export const exactly = (mean: number): Estimate => ({ mean, standardError: 0 });

export function within(
  ours: Estimate,
  value: number,
  tolerance: number,
  text = `${value} ± ${tolerance}`,
): Pick<Finding, "ours" | "target"> {
  return { ours, target: { text, isMet: Math.abs(ours.mean - value) <= tolerance } };
}

/** Met when the whole 95% interval lies on the right side. */
export function beyond(
  ours: Estimate,
  side: "above" | "below",
  limit: number,
  text = `${side} ${limit}`,
): Pick<Finding, "ours" | "target"> {
  const [low, high] = interval95(ours);
  return { ours, target: { text, isMet: side === "above" ? low > limit : high < limit } };
}

/** Met by the mean alone. */
export function atLeast(ours: Estimate, limit: number): Pick<Finding, "ours" | "target"> {
  return { ours, target: { text: `${limit} or more`, isMet: ours.mean >= limit } };
}

/** Missed only when the whole 95% interval lies below the limit. */
export function notBelow(ours: Estimate, limit: number): Pick<Finding, "ours" | "target"> {
  return { ours, target: { text: `not below ${limit}`, isMet: interval95(ours)[1] >= limit } };
}
