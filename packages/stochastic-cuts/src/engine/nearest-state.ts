import type { Run } from "@freightopt/foundation";
import { limitsOf } from "@freightopt/foundation/internal";
import type { Stage, Target } from "../model/program.js";
import type { Conflict, FeasibilityCut } from "./cuts.js";
import { StageModel } from "./stage-model.js";

/** Multipliers below this share of the largest are rounding. */
const DUST = 1e-9;

/** The positions of the multipliers that take part in a proof. */
export function supportOf(multipliers: Float64Array): number[] {
  const largest = multipliers.reduce((most, next) => Math.max(most, Math.abs(next)), 0);
  return [...multipliers.keys()].filter((at) => Math.abs(multipliers[at]!) > DUST * largest);
}

export interface Nearest {
  /** Infinite if no state will do. */
  readonly distance: number;
  readonly state: Float64Array;
  /** Of the distance, by incoming state. */
  readonly slopes: Float64Array;
  /** The stage's own constraints that keep the state out. */
  readonly constraints: string[];
  /** The later conflict behind a feasibility cut that keeps it out, if one does. */
  readonly cause: Conflict | undefined;
}

/**
 * Finds the nearest incoming state, by the sum of differences, with which a stage is feasible. That distance is convex
 * in the state, so its tangent is a feasibility cut, and one that needs no Farkas ray.
 */
export class NearestState {
  readonly #model: StageModel;
  readonly #links: Int32Array;
  readonly #cuts: FeasibilityCut[] = [];

  private constructor(model: StageModel) {
    this.#model = model;
    const { stateIn, columns } = model.stage;
    const positions = [...stateIn.keys()];
    const first = columns.cost.length;
    model.linear.addColumns({ cost: new Float64Array(2 * stateIn.length + 1).fill(1) });
    const firstLink = model.linear.addRows(
      { lower: new Float64Array(stateIn.length), upper: new Float64Array(stateIn.length) },
      {
        row: positions.flatMap((at) => [at, at, at]),
        column: positions.flatMap((at) => [stateIn[at]!, first + 2 * at, first + 2 * at + 1]),
        value: positions.flatMap(() => [1, 1, -1]),
      },
    );
    this.#links = stateIn.map((_, at) => firstLink + at);
  }

  static async create(stage: Stage): Promise<NearestState> {
    return new NearestState(await StageModel.create(stage, true));
  }

  /** `cuts` may only grow from call to call. Undefined if the run is interrupted. */
  find(
    state: Float64Array,
    targets: readonly Target[],
    values: Float64Array,
    cuts: readonly FeasibilityCut[],
    run: Run,
  ): Nearest | undefined {
    const model = this.#model;
    const { rows, stateIn } = model.stage;
    const fresh = cuts.slice(this.#cuts.length);
    model.addCutRows(fresh);
    this.#cuts.push(...fresh);
    model.setOutcome(targets, values);
    model.setState(undefined);
    model.flush();
    model.linear.setRowBounds(state, state, this.#links);
    const result = model.linear.solve({ ...limitsOf(run), ray: true });
    if (result.status !== "optimal" && result.status !== "infeasible") return undefined;

    const proof = supportOf((result.status === "infeasible" ? result.ray : result.rowDuals) ?? new Float64Array(0));
    const firstCut = rows.names.length + stateIn.length;
    const blame = {
      constraints: [
        ...model.crossedBounds(),
        ...proof.filter((row) => row < rows.names.length).map((row) => rows.names[row]!),
      ],
      cause: this.#cuts[(proof.at(-1) ?? -1) - firstCut]?.conflict,
    };
    if (result.status === "infeasible") return { ...blame, distance: Infinity, state, slopes: state.map(() => 0) };
    return {
      ...blame,
      distance: result.objective,
      state: Float64Array.from(stateIn, (column) => result.values[column]!),
      slopes: Float64Array.from(this.#links, (row) => result.rowDuals![row]!),
    };
  }

  dispose(): void {
    this.#model.linear.dispose();
  }
}
