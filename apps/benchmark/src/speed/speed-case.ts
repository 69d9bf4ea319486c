import { execFileSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A ratio that is only known to be at least this, because the peer was stopped. */
interface AtLeast {
  readonly atLeast: number;
}

export type Measured = string | number | AtLeast | null;

export interface SpeedTable {
  /** Each row's keys are the column titles. */
  readonly rows: Record<string, Measured>[];
  readonly notes: string[];
}

export interface SpeedCase {
  readonly description: string;
  /** `quick` uses small sizes, to check that the case runs. */
  measure(quick: boolean): Promise<SpeedTable>;
}

export async function timed<Result>(
  work: () => Result | Promise<Result>,
): Promise<{ seconds: number; result: Result }> {
  const start = performance.now();
  const result = await work();
  return { seconds: (performance.now() - start) / 1000, result };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The seconds of each of several runs, one after another. */
export async function repeated(times: number, work: () => unknown): Promise<number[]> {
  const seconds: number[] = [];
  while (seconds.length < times) seconds.push((await timed(work)).seconds);
  return seconds;
}

export const ratio = (value: number, isFinished: boolean): Measured => (isFinished ? value : { atLeast: value });

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "freightopt-bench-"));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The JSON that a script prints. In a process of its own, its peak memory is its alone. */
export const inOwnProcess = <Result>(script: URL, ...args: string[]): Result =>
  JSON.parse(execFileSync(process.execPath, [fileURLToPath(script), ...args], { encoding: "utf8" })) as Result;
