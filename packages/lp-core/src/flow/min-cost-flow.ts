import { InputError, type Interruption, showValue } from "@freightopt/foundation";
import { InputReader, shapeOf } from "@freightopt/foundation/internal";
import { readOptions, withWarnings } from "../read-options.js";
import { ChangeLog } from "./change-log.js";
import { Network } from "./network.js";
import {
  amountFault,
  capacityFault,
  checkProblem,
  FLOW_PROBLEM,
  type FlowProblem,
  indexFault,
  isAmount,
  isCapacity,
  isIndex,
} from "./problem.js";
import { ResidualPaths } from "./residual-paths.js";
import { ScaledSimplex } from "./scaled-simplex.js";
import { Simplex } from "./simplex.js";
import { StartChooser } from "./start-chooser.js";

export interface FlowOptions {
  /**
   * Polled at the start and then every millisecond or so; on large networks, a few passes over the arcs may lie between.
   * Returning true ends the solve with `stoppedBy: "signal"`.
   */
  readonly shouldStop?: () => boolean;
  /** Default: none. */
  readonly timeLimitSeconds?: number;
  /** Starts from nothing, even where the last solve would be of use. */
  readonly cold?: boolean;
}

const FLOW_OPTIONS = shapeOf<FlowOptions>(
  { shouldStop: true, timeLimitSeconds: true, cold: true },
  { meant: { signal: "shouldStop" } },
);

/** `flow` (by arc) and `potential` (by node) belong to the solver, and the next solve overwrites them. Copy to keep or edit. */
export type FlowResult =
  | {
      readonly status: "optimal";
      readonly stoppedBy: "completed";
      readonly objective: number;
      readonly flow: Float64Array;
      /** `cost + potential[tail] - potential[head]` is ≥ 0 below an arc's capacity, and ≤ 0 above its lower bound. */
      readonly potential: Float64Array;
    }
  | {
      readonly status: "feasible";
      readonly stoppedBy: Interruption;
      readonly objective: number;
      readonly flow: Float64Array;
    }
  | { readonly status: "infeasible" | "unbounded"; readonly stoppedBy: "completed"; readonly detail: string }
  | { readonly status: "no-solution"; readonly stoppedBy: Interruption; readonly detail: string };

/** A min-cost flow problem that can be changed and solved again. It keeps its own copy of the problem. */
export class MinCostFlow {
  readonly #network: Network;
  readonly #simplex: Simplex;
  readonly #method: ScaledSimplex;
  readonly #potential: Float64Array;
  readonly #chooser = new StartChooser();
  readonly #changes: ChangeLog;
  readonly #warnings: readonly string[];
  #paths: ResidualPaths | undefined;
  #pathsAreLoaded = false;
  #hasBasis = false;
  #isOptimal = false;

  constructor(problem: FlowProblem) {
    const reader = new InputReader();
    problem = reader.read("", problem, FLOW_PROBLEM);
    this.#warnings = reader.warnings;
    checkProblem(problem);
    this.#network = new Network(problem);
    this.#simplex = new Simplex(this.#network);
    this.#method = new ScaledSimplex(this.#network, this.#simplex);
    this.#changes = new ChangeLog(this.#network);
    this.#potential = this.#simplex.potentials.value.subarray(0, problem.nodeCount);
  }

  setCost(arc: number, cost: number): void {
    this.#checkArc(arc);
    if (!isAmount(cost)) throw new InputError(`cost[${arc}]`, amountFault(cost));
    if (!this.#change(this.#network.cost, arc, cost)) return;
    this.#network.noteNewCost();
    this.#changes.noteArc(arc);
  }

  setCapacity(arc: number, capacity: number): void {
    this.#checkArc(arc);
    const lower = this.#network.lower[arc]!;
    if (!isCapacity(capacity, lower)) throw new InputError(`capacity[${arc}]`, capacityFault(capacity, lower));
    if (this.#change(this.#network.capacity, arc, capacity)) this.#changes.noteArc(arc);
  }

  setSupply(node: number, supply: number): void {
    this.#checkNode(node);
    if (!isAmount(supply)) throw new InputError(`supply[${node}]`, amountFault(supply));
    if (this.#change(this.#network.supply, node, supply)) this.#changes.noteSupply();
  }

  /** Forgets earlier solves, but not the changes. What follows equals, bit for bit, what a new solver would give. */
  reset(): void {
    this.#chooser.forget();
    this.#hasBasis = false;
    this.#isOptimal = false;
  }

  solve(options?: FlowOptions): FlowResult & { readonly warnings: string[] } {
    const warnings = this.#warnings.slice();
    return withWarnings(this.#solve(readOptions(options, FLOW_OPTIONS, warnings)), warnings);
  }

  #solve({ shouldStop, timeLimitSeconds = Infinity, cold = false }: FlowOptions): FlowResult {
    if (typeof timeLimitSeconds !== "number" || !(timeLimitSeconds >= 0)) {
      throw new InputError("timeLimitSeconds", `got ${showValue(timeLimitSeconds)}, expected a number of 0 or more`);
    }
    const deadline = timeLimitSeconds === Infinity ? Infinity : performance.now() + 1000 * timeLimitSeconds;
    const isLate = (): boolean => deadline !== Infinity && performance.now() >= deadline;
    const { basis } = this.#simplex;
    const changes = this.#changes;
    const changeCount = changes.count;
    const isWarm = !cold && this.#hasBasis && this.#chooser.prefersWarm(changeCount);
    if (isWarm || basis.isClear) for (let at = 0; at < changes.arcCount; at++) basis.review(changes.arcs[at]!);
    if (!isWarm) this.#method.restart();
    else if (changeCount > 0) this.#method.dropScaling();
    changes.clear();
    // These stay false if `shouldStop` throws, so that the next solve starts cold.
    this.#hasBasis = false;
    this.#isOptimal = false;
    this.#pathsAreLoaded = false;
    const outcome = this.#method.solve(() => isLate() || Boolean(shouldStop?.()));
    this.#hasBasis = true;
    if (outcome === "optimal") this.#chooser.record(isWarm, changeCount, this.#method.work);
    const { flow, shortNodes, imbalance } = basis;
    switch (outcome) {
      case "optimal":
        this.#isOptimal = true;
        return {
          status: outcome,
          stoppedBy: "completed",
          objective: basis.totalCost(),
          flow,
          potential: this.#potential,
        };
      case "unbounded":
        return {
          status: outcome,
          stoppedBy: "completed",
          detail: "a cycle of arcs without capacities has a negative cost",
        };
      case "infeasible": {
        const detail = imbalance
          ? `the supplies add up to ${imbalance}, not 0; add a node that takes up the difference`
          : "no flow meets every supply and demand within the arcs' bounds";
        return { status: outcome, stoppedBy: "completed", detail };
      }
      case "stopped": {
        const stoppedBy = isLate() ? "time-limit" : "signal";
        if (shortNodes === 0) return { status: "feasible", stoppedBy, objective: basis.totalCost(), flow };
        return { status: "no-solution", stoppedBy, detail: "stopped before a feasible flow was found" };
      }
    }
  }

  /**
   * After an optimal solve: by how much the least cost changes if `node` supplies one more unit and another node takes
   * it, for every other node; `Infinity` where it cannot be done. With fractional supplies or bounds this is the rate
   * for a small amount. Unlike a difference of potentials, it does not depend on which optimum was found.
   */
  marginalCostsFrom(node: number, out?: Float64Array): Float64Array {
    return this.#marginalCosts(node, false, out);
  }

  /** As `marginalCostsFrom`, for one more unit from every node to `node`. */
  marginalCostsTo(node: number, out?: Float64Array): Float64Array {
    return this.#marginalCosts(node, true, out);
  }

  #marginalCosts(node: number, inbound: boolean, out?: Float64Array): Float64Array {
    const { nodeCount } = this.#network;
    this.#checkNode(node);
    if (!this.#isOptimal) {
      throw new InputError(
        "marginal costs",
        'need an optimal flow; call solve() after the last change and check for "optimal"',
      );
    }
    if (out !== undefined && out?.length !== nodeCount) {
      throw new InputError(
        "out",
        `got ${showValue(out?.length)} as its length, expected a Float64Array of ${nodeCount}: one for each node`,
      );
    }
    const costs = out ?? new Float64Array(nodeCount);
    this.#paths ??= new ResidualPaths(this.#network);
    if (!this.#pathsAreLoaded) this.#paths.load(this.#simplex.basis.flow);
    this.#pathsAreLoaded = true;
    this.#paths.search(node, inbound, this.#potential, costs);
    return costs;
  }

  #change(values: Float64Array, at: number, value: number): boolean {
    if (values[at] === value) return false;
    values[at] = value;
    this.#isOptimal = false;
    return true;
  }

  #checkArc(arc: number): void {
    const { arcCount } = this.#network;
    if (!isIndex(arc, arcCount)) throw new InputError("arc", indexFault(arc, arcCount, "arc"));
  }

  #checkNode(node: number): void {
    const { nodeCount } = this.#network;
    if (!isIndex(node, nodeCount)) throw new InputError("node", indexFault(node, nodeCount, "node"));
  }
}
