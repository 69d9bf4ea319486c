import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { Cut, FeasibilityCut } from "../engine/cuts.js";
import type { Branch } from "../model/outcomes.js";
import { CutMemory } from "./cut-memory.js";
import type { BatchResult } from "./scenario-job.js";
import { inRuns, type ScenarioRunner } from "./scenario-runner.js";

/** Scenarios keep their own bases while these take no more bytes than this, roughly. */
const BASIS_BYTES = 1e9;

export type Failed =
  | { readonly status: "infeasible"; readonly cuts: readonly FeasibilityCut[] }
  | { readonly status: "unbounded" | "stopped" };

/** The expected cost of the second stage in a state, with a tangent for each group's share of it. */
export type Priced = { readonly status: "solved"; readonly cost: number; readonly cuts: readonly Cut[] } | Failed;

export function failureOf(results: readonly BatchResult[], batches: number): Failed | undefined {
  const cuts = results.flatMap(({ feasibilityCut }) => feasibilityCut ?? []);
  if (cuts.length > 0) return { status: "infeasible", cuts };
  if (results.length < batches || results.some(({ status }) => status === "stopped")) return { status: "stopped" };
  return results.some(({ status }) => status === "unbounded") ? { status: "unbounded" } : undefined;
}

/** The second stage over a list of scenarios, with what solving it has taught: each one's basis, and each group's cuts. */
export class Recourse {
  readonly runner: ScenarioRunner;
  readonly scenarios: readonly Branch[];
  readonly memory = new CutMemory();
  readonly #groupSize: number;
  readonly #batches: { readonly scenarios: readonly Branch[]; bases?: (Uint8Array | undefined)[] }[];

  constructor(runner: ScenarioRunner, scenarios: readonly Branch[], mostGroups: number) {
    this.runner = runner;
    this.scenarios = scenarios;
    const batchSize = runner.batchSize(scenarios.length);
    this.#groupSize = Math.min(batchSize, Math.ceil(scenarios.length / mostGroups));
    const keepsBases = scenarios.length * runner.scenarioWork <= BASIS_BYTES;
    this.#batches = inRuns(scenarios, this.#groupSize * Math.round(batchSize / this.#groupSize)).map((own) => ({
      scenarios: own,
      bases: keepsBases ? [] : undefined,
    }));
  }

  /** Solves every scenario. */
  async priceAt(state: Float64Array, run: Run): Promise<Priced> {
    const batches = this.#batches.map((batch) => ({ ...batch, state, groupSize: this.#groupSize }));
    const results = await this.runner.solve(batches, run);
    for (const [at, { bases }] of results.entries()) this.#batches[at]!.bases &&= bases;
    const failure = failureOf(results, batches.length);
    if (failure) return failure;
    const width = state.length + 1;
    const cuts = results.flatMap(({ cuts: packed }) =>
      Array.from({ length: packed.length / width }, (_, group) => ({
        intercept: packed[group * width]!,
        slopes: packed.subarray(group * width + 1, (group + 1) * width),
      })),
    );
    return { status: "solved", cost: sum(results.map(({ costs }) => sum(costs))), cuts };
  }
}
