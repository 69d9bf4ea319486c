// The most that could have been earned with all requests known: eq. 1 and §4.1 of Balseiro, Kroer and Kumar.

import { Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, RUN_OPTIONS } from "@freightopt/foundation/internal";
import { createModel, type LinearResult, type LinearSolveOptions, type LinearStop } from "@freightopt/lp-core";
import { checkCapacity, checkRequest, requireList } from "./check.js";
import { Ledger } from "./ledger.js";
import type { Capacity, ListedRequest, RequestOption } from "./problem.js";
import { CAPACITY } from "./shapes.js";

export interface Hindsight {
  readonly status: "optimal" | "feasible";
  /** Of the best choice found. */
  readonly reward: number;
  /** Proved: no choice earns more. */
  readonly bound: number;
  readonly stoppedBy: LinearStop;
}

/** A hard knapsack must not hold up a desk's answer, and unlike a time limit this ends alike on every machine. */
const NODE_LIMIT = 200;

interface Candidate {
  readonly request: number;
  readonly option: RequestOption;
}

/** No choice of options earns more than this, for any prices of 0 or more. */
export function dualBound(
  capacity: readonly Capacity[],
  requests: readonly ListedRequest[],
  prices: ArrayLike<number>,
): number {
  const ledger = new Ledger(capacity);
  let bound = capacity.reduce((total, { amount }, at) => total + amount * prices[at]!, 0);
  for (const { options } of requests) {
    const best = ledger.best(
      options.filter((option) => ledger.couldFit(option)),
      prices,
    );
    if (best) bound += Math.max(0, best.reward - ledger.priceOf(best, prices));
  }
  return bound;
}

/** Takes each candidate in turn that fits and whose request is still open. */
function takeInTurn(capacity: readonly Capacity[], candidates: readonly Candidate[]): number {
  const ledger = new Ledger(capacity);
  const served = new Set<number>();
  for (const { request, option } of candidates) {
    if (served.has(request) || !ledger.fits(option)) continue;
    served.add(request);
    ledger.take(option);
  }
  return ledger.reward;
}

/** Taking the best first is exact if no request has a choice and each uses one unit of one capacity. */
const isSortable = (candidates: readonly Candidate[]): boolean =>
  candidates.every(
    ({ request, option }, at) => request !== candidates[at - 1]?.request && `${Object.values(option.uses)}` === "1",
  );

async function solveProgram(
  ledger: Ledger,
  candidates: readonly Candidate[],
  requestCount: number,
  run: Run,
): Promise<{ result: LinearResult; bound: number }> {
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const add = (row: number, column: number, value: number): void => {
    entries.row.push(row);
    entries.column.push(column);
    entries.value.push(value);
  };
  for (const [column, { request, option }] of candidates.entries()) {
    add(request, column, 1);
    for (const [id, use] of Object.entries(option.uses)) add(requestCount + ledger.positionOf.get(id)!, column, use);
  }
  const ones = new Float64Array(candidates.length).fill(1);
  const model = await createModel({
    sense: "max",
    columns: { cost: candidates.map(({ option }) => option.reward), upper: ones, integer: ones },
    rows: { upper: [...new Float64Array(requestCount).fill(1), ...ledger.amounts] },
    entries,
  });
  try {
    const limits = (): LinearSolveOptions => ({
      timeLimitSeconds: run.remainingSeconds,
      signal: run.signal,
      onProgress: (progress) => run.report({ ...progress, stage: "hindsight" }),
    });
    // With whole trucks the relaxation is a transportation problem, whose answer is whole already.
    const relaxed = model.solve({ ...limits(), relax: true });
    if (relaxed.status !== "optimal") return { result: relaxed, bound: Infinity };
    if (relaxed.values.every((value) => Math.abs(value - Math.round(value)) < 1e-9))
      return { result: relaxed, bound: relaxed.objective };
    const result = model.solve({ ...limits(), nodeLimit: NODE_LIMIT });
    return { result, bound: Math.min(relaxed.objective, "bound" in result ? result.bound : Infinity) };
  } finally {
    model.dispose();
  }
}

/** The best choice of options with every request known: by a sort where that is exact, or else by an integer program. */
export async function hindsightOptimum(
  capacity: readonly Capacity[],
  requests: readonly ListedRequest[],
  options: RunOptions = {},
): Promise<Hindsight & { readonly warnings: string[] }> {
  const input = new InputReader();
  capacity = input.read("capacity", capacity, CAPACITY);
  options = input.options(options, RUN_OPTIONS);
  const run = new Run(options);
  checkCapacity(capacity);
  requireList("requests", requests);
  const ledger = new Ledger(capacity);
  const candidates = requests.flatMap((listed, request) => {
    checkRequest(`requests[${request}]`, listed, ledger.positionOf);
    return listed.options
      .filter((option) => option.reward > 0 && ledger.couldFit(option))
      .map((option) => ({ request, option }));
  });
  const bestFirst = candidates.toSorted((a, b) => b.option.reward - a.option.reward);
  const greedy = takeInTurn(capacity, bestFirst);
  if (isSortable(candidates))
    return { status: "optimal", reward: greedy, bound: greedy, stoppedBy: "completed", warnings: input.warnings };

  const { result, bound: solverBound } = await solveProgram(ledger, candidates, requests.length, run);
  const chosen = "values" in result ? candidates.filter((_, at) => result.values[at]! > 0.5) : [];
  const reward = Math.max(greedy, takeInTurn(capacity, chosen));
  const bound = Math.min(solverBound, dualBound(capacity, requests, new Float64Array(capacity.length)));
  const isOptimal = bound - reward <= 1e-6 * Math.min(1, reward) + 1e-9 * reward;
  return {
    status: isOptimal ? "optimal" : "feasible",
    reward,
    bound: isOptimal ? reward : bound,
    stoppedBy: result.stoppedBy,
    warnings: input.warnings,
  };
}
