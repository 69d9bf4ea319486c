import { type Run, SolverError } from "@freightopt/foundation";
import { limitsOf } from "@freightopt/foundation/internal";
import type { LinearResult } from "@freightopt/lp-core";
import { describeOutcome, type Outcome, targetsOf } from "../model/outcomes.js";
import type { StochasticProgram } from "../model/program.js";
import { CutSelection } from "./cut-selection.js";
import { type Conflict, type Cut, cutThrough, type FeasibilityCut, type NodeCuts, weightedSum } from "./cuts.js";
import { NearestState } from "./nearest-state.js";
import { StageModel } from "./stage-model.js";

/** A state this near a feasible one, as a share of its size, is off by rounding only. */
const ROUNDING = 1e-6;
/** The box round a state that the cuts do not yet hold in: where it starts, how it grows, and where it is given up. */
const BOX = { first: 1e4, growth: 100, last: 1e13 };
/** Cuts that are out of use leave the model once they are this many, and a third of it. */
const IDLE_CUTS = 20;

export interface Solved {
  readonly status: "solved";
  /** Of this stage alone. */
  readonly cost: number;
  /** This stage and all that follows cost no less. Minus infinity while the cuts say too little. */
  readonly bound: number;
  /** By the stage's columns. */
  readonly values: Float64Array;
  /** For the next stage, within its bounds. */
  readonly state: Float64Array;
  /** The tangent to `bound` at the incoming state. Absent with integers, or with no finite bound. */
  readonly cut?: Cut;
  readonly rowDuals?: Float64Array;
  readonly reducedCosts?: Float64Array;
}

interface Infeasible {
  readonly status: "infeasible";
  /** It rules out the incoming state. Its slopes are 0 if no state will do. Absent if only the integers are at fault. */
  readonly cut?: FeasibilityCut;
  readonly conflict: Conflict;
}

export type Unsolved = Infeasible | { readonly status: "unbounded" | "stopped" };

/**
 * One node's stage with the cuts on what follows it, to be solved for one state and outcome after another. Nodes that
 * end the program and share a stage can share a solver. Dispose of it after use.
 */
export class NodeSolver {
  /** Solves of the stage so far. */
  solves = 0;
  readonly #program: StochasticProgram;
  readonly #model: StageModel;
  readonly #futureColumn: number | undefined;
  readonly #floor: number;
  readonly #selection = new CutSelection();
  readonly #feasibility: FeasibilityCut[] = [];
  /** For each row after the stage's own, its optimality cut, or -1 for a row that always stays. */
  #cutRows: number[] = [];
  #parts: { readonly column: number; readonly selection: CutSelection }[] | undefined;
  #nearest: NearestState | undefined;
  #box = BOX.first;

  private constructor(program: StochasticProgram, model: StageModel, floor: number | undefined) {
    this.#program = program;
    this.#model = model;
    this.#floor = floor ?? 0;
    const [lower, upper] = floor === -Infinity ? [0, 0] : [floor ?? 0, Infinity];
    this.#futureColumn =
      floor === undefined ? undefined : model.linear.addColumns({ cost: [1], lower: [lower], upper: [upper] });
  }

  /** No future cost is below `floor`, which may be minus infinity. */
  static async create(program: StochasticProgram, node: number, floor = -Infinity): Promise<NodeSolver> {
    const { stage, next } = program.nodes[node]!;
    return new NodeSolver(
      program,
      await StageModel.create(program.stages[stage]!),
      next.length > 0 ? floor : undefined,
    );
  }

  /** The cuts in use. */
  get cuts(): NodeCuts {
    return {
      optimality: this.#selection.cuts.filter((_, at) => this.#selection.isInUse(at)),
      feasibility: [...this.#feasibility],
    };
  }

  /** Takes on cuts from elsewhere, and keeps them all. */
  adopt({ optimality, feasibility }: NodeCuts): void {
    for (const cut of optimality) this.#selection.keep(cut);
    for (const cut of feasibility) this.addFeasibilityCut(cut);
    this.#syncCuts();
  }

  addFeasibilityCut(cut: FeasibilityCut): void {
    this.#feasibility.push(cut);
    this.#model.addCutRows([cut]);
    this.#cutRows.push(-1);
  }

  /** Whether the cut, made at an outgoing state, has changed anything. */
  addCut(cut: Cut, state: Float64Array): boolean {
    if (this.#selection.offer(cut, state)) {
      this.#syncCuts();
      return true;
    }
    // The cuts are already right at the edge of the box and still lead outward, so the answer lies further out.
    const isAtEdge = state.some((value) => Math.abs(value) === this.#box);
    if (isAtEdge) this.#box *= BOX.growth;
    return isAtEdge;
  }

  /** As `addCut`, with one cut for each of some parts that sum to the future cost. `cuts` holds only their sums. */
  addPartCuts(cuts: readonly Cut[], state: Float64Array): boolean {
    const ones = cuts.map(() => 1);
    if (!this.#parts) {
      const { linear } = this.#model;
      const first = linear.addColumns({ cost: ones.map(() => 0), lower: ones.map(() => -Infinity) });
      this.#parts = cuts.map((_, part) => ({ column: first + part, selection: new CutSelection() }));
      const column = [this.#futureColumn!, ...this.#parts.map((part) => part.column)];
      linear.addRows({ upper: [0] }, { row: column.map(() => 0), column, value: [-1, ...ones] });
      this.#cutRows.push(-1);
    }
    const gaining = [...this.#parts.entries()].filter(([part, { selection }]) => selection.offer(cuts[part]!, state));
    for (const [part, { column }] of gaining) {
      this.#model.addCutRows([cuts[part]!], column);
      this.#cutRows.push(-1);
    }
    return this.addCut(weightedSum(cuts, ones), state) || gaining.length > 0;
  }

  /** Where the last solve ended. A solver of the same stage with as many cuts can start from it. */
  basis(): Uint8Array | undefined {
    return this.#model.linear.basis();
  }

  setBasis(basis: Uint8Array): void {
    this.#model.linear.setBasis(basis);
  }

  #syncCuts(): void {
    const { linear, stage } = this.#model;
    const selection = this.#selection;
    const present = new Set(this.#cutRows);
    const missing = [...selection.cuts.keys()].filter((cut) => selection.isInUse(cut) && !present.has(cut));
    if (missing.length > 0 && this.#floor === -Infinity)
      linear.setColumnBounds([-Infinity], [Infinity], [this.#futureColumn!]);
    this.#model.addCutRows(
      missing.map((cut) => selection.cuts[cut]!),
      this.#futureColumn,
    );
    this.#cutRows.push(...missing);
    const isIdle = (cut: number): boolean => cut >= 0 && !selection.isInUse(cut);
    const idleRows = this.#cutRows.flatMap((cut, at) => (isIdle(cut) ? [stage.rows.names.length + at] : []));
    if (idleRows.length < Math.max(IDLE_CUTS, this.#cutRows.length / 3)) return;
    linear.deleteRows(idleRows);
    this.#cutRows = this.#cutRows.filter((cut) => !isIdle(cut));
  }

  async solve(state: Float64Array, outcome: Outcome, run: Run): Promise<Solved | Unsolved> {
    const targets = targetsOf(this.#program.nodes[outcome.node]!);
    this.#model.setOutcome(targets, outcome.values);
    const solved = this.#solveAt(state, run);
    if (solved) return solved;

    this.#nearest ??= await NearestState.create(this.#model.stage);
    const nearest = this.#nearest.find(state, targets, outcome.values, this.#feasibility, run);
    if (!nearest) return { status: "stopped" };
    const size = state.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    const isRounding = nearest.distance <= ROUNDING * Math.max(1, size / 100);
    const mended = isRounding ? this.#solveAt(nearest.state, run) : undefined;
    if (mended) return mended;

    const where = { stage: this.#program.nodes[outcome.node]!.name, outcome: describeOutcome(this.#program, outcome) };
    if (isRounding && this.#model.stage.columns.integer.includes(1))
      return { status: "infeasible", conflict: { ...where, constraints: ["the need for whole numbers"] } };
    if (isRounding)
      throw new SolverError(
        `stage ${where.stage} is on the very edge of feasibility, where HiGHS cannot decide it; scale its rows and columns nearer to 1`,
      );
    const conflict = nearest.cause ?? { ...where, constraints: nearest.constraints };
    const cut = cutThrough(state, nearest.distance === Infinity ? 1 : nearest.distance, nearest.slopes);
    return { status: "infeasible", conflict, cut: { ...cut, conflict } };
  }

  /** Undefined if the stage is infeasible, or too nearly so for any solution to pass its check. */
  #solveAt(state: Float64Array, run: Run): Solved | Unsolved | undefined {
    const model = this.#model;
    model.setState(state);
    model.flush();
    this.solves++;
    let result: LinearResult = model.linear.solve(limitsOf(run));
    const isBoxed = result.status === "unbounded" && this.#futureColumn !== undefined && this.#box <= BOX.last;
    if (isBoxed) result = this.#solveInBox(run);
    const isUnproved = result.detail !== undefined && result.stoppedBy === "completed";
    if (result.status === "infeasible" || (isUnproved && result.status === "no-solution")) return undefined;
    if (isUnproved) throw new SolverError(`no cut can be proved for stage ${model.stage.name}: ${result.detail}`);
    if (result.status !== "optimal") return { status: result.status === "unbounded" ? "unbounded" : "stopped" };

    const { stateIn, stateOut, columns } = model.stage;
    const { values, rowDuals, reducedCosts } = result;
    const knowsFuture = !isBoxed && (this.#floor > -Infinity || this.#selection.cuts.length > 0);
    const bound = knowsFuture ? result.bound + model.offset : -Infinity;
    return {
      status: "solved",
      cost: result.objective + model.offset - (this.#futureColumn === undefined ? 0 : values[this.#futureColumn]!),
      bound,
      values: values.subarray(0, columns.cost.length),
      state: Float64Array.from(stateOut, (at) =>
        Math.max(model.columns.lower[at]!, Math.min(model.columns.upper[at]!, values[at]!)),
      ),
      cut:
        knowsFuture && reducedCosts
          ? cutThrough(
              state,
              bound,
              Float64Array.from(stateIn, (at) => reducedCosts[at]!),
            )
          : undefined,
      rowDuals,
      reducedCosts,
    };
  }

  /** A state far out in the direction that the cuts favour. A cut made there will close that direction. */
  #solveInBox(run: Run): LinearResult {
    const { linear, columns, stage } = this.#model;
    const states = Int32Array.from(new Set(stage.stateOut));
    const [lower, upper] = [columns.lower, columns.upper].map((side) => Float64Array.from(states, (at) => side[at]!));
    for (; ; this.#box *= BOX.growth) {
      linear.setColumnBounds(
        lower!.map((own) => (own === -Infinity ? -this.#box : own)),
        upper!.map((own) => (own === Infinity ? this.#box : own)),
        states,
      );
      const result = linear.solve(limitsOf(run));
      linear.setColumnBounds(lower!, upper!, states);
      if (result.status !== "infeasible") return result;
      if (this.#box > BOX.last) return { status: "unbounded", stoppedBy: "completed" };
    }
  }

  dispose(): void {
    this.#model.linear.dispose();
    this.#nearest?.dispose();
  }
}
