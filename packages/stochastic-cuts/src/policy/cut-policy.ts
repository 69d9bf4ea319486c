import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { heightAt, type NodeCuts, weightedSum } from "../engine/cuts.js";
import { futureFloors } from "../engine/future-floor.js";
import { NodeSolver, type Solved, type Unsolved } from "../engine/node-solver.js";
import { type MeanCvar, riskWeights } from "../engine/risk.js";
import { type Branch, branchesOf, type Outcome } from "../model/outcomes.js";
import type { StochasticProgram } from "../model/program.js";

export const NO_CUTS: NodeCuts = { optimality: [], feasibility: [] };
/** Stands for what comes before the first node. */
export const START = -1;

/** A program's nodes with their cuts, which decide in any state and can be taught more. Dispose of it after use. */
export class CutPolicy {
  readonly program: StochasticProgram;
  readonly risk: MeanCvar | undefined;
  /** Rises whenever the cuts change. */
  version = 0;
  readonly #floors: Float64Array;
  readonly #adopted: readonly NodeCuts[];
  /** By node. The last nodes of one stage share a solver, which is kept under minus one less its position. */
  readonly #solvers = new Map<number, NodeSolver>();
  readonly #branches = new Map<number, Branch[]>();

  constructor(program: StochasticProgram, cuts: readonly NodeCuts[] = [], risk?: MeanCvar) {
    this.program = program;
    this.risk = risk;
    this.#floors = futureFloors(program);
    this.#adopted = cuts;
  }

  get stageSolves(): number {
    return sum([...this.#solvers.values()].map(({ solves }) => solves));
  }

  get cuts(): NodeCuts[] {
    return this.program.nodes.map((_, node) => this.#solvers.get(node)?.cuts ?? this.#adopted[node] ?? NO_CUTS);
  }

  /** All that can follow a node, or `START`. */
  branchesAfter(node: number): readonly Branch[] {
    if (!this.#branches.has(node))
      this.#branches.set(node, branchesOf(this.program, this.program.nodes[node]?.next ?? this.program.start));
    return this.#branches.get(node)!;
  }

  async solverOf(node: number): Promise<NodeSolver> {
    const { next, stage } = this.program.nodes[node]!;
    const key = next.length > 0 ? node : -1 - stage;
    if (!this.#solvers.has(key)) {
      const solver = await NodeSolver.create(this.program, node, this.#floors[node]);
      if (next.length > 0) solver.adopt(this.#adopted[node] ?? NO_CUTS);
      this.#solvers.set(key, solver);
    }
    return this.#solvers.get(key)!;
  }

  async decide(state: Float64Array, outcome: Outcome, run: Run): Promise<Solved | Unsolved> {
    await run.breathe();
    return (await this.solverOf(outcome.node)).solve(state, outcome, run);
  }

  /** The risk-adjusted mean of a figure over all that can follow a node. */
  valueOf(node: number, figures: readonly number[]): number {
    const weights = riskWeights(
      this.branchesAfter(node).map(({ probability }) => probability),
      figures,
      this.risk,
    );
    return sum(weights.map((weight, at) => (weight > 0 ? weight * figures[at]! : 0)));
  }

  /** Keeps the node from leaving a state in which what follows was infeasible. Returns any other failure. */
  async avoid(node: number, failure: Unsolved): Promise<Unsolved | undefined> {
    if (failure.status !== "infeasible" || !failure.cut || node === START) return failure;
    (await this.solverOf(node)).addFeasibilityCut(failure.cut);
    this.version++;
    return undefined;
  }

  /** Adds the cut that averages one tangent for each branch after a node, all taken at the state that it left. */
  async addTangents(node: number, state: Float64Array, tangents: readonly Solved["cut"][]): Promise<void> {
    if (!tangents.every((cut) => cut !== undefined)) return;
    const probabilities = this.branchesAfter(node).map(({ probability }) => probability);
    const weights = riskWeights(
      probabilities,
      tangents.map((cut) => heightAt(cut, state)),
      this.risk,
    );
    if ((await this.solverOf(node)).addCut(weightedSum(tangents, weights), state)) this.version++;
  }

  /** Solves all that can follow a node in a state, and adds the cut that this gives. Returns a failure that no cut mends. */
  async learnAt(node: number, state: Float64Array, run: Run): Promise<Unsolved | undefined> {
    const tangents: Solved["cut"][] = [];
    for (const branch of this.branchesAfter(node)) {
      const result = await this.decide(state, branch, run);
      if (result.status !== "solved") return this.avoid(node, result);
      tangents.push(result.cut);
    }
    await this.addTangents(node, state, tangents);
    return undefined;
  }

  dispose(): void {
    for (const solver of this.#solvers.values()) solver.dispose();
  }
}
