import { CostScaling } from "./cost-scaling.js";
import type { Network } from "./network.js";
import { ResidualGraph } from "./residual-graph.js";
import { workBeforeScaling } from "./scaling-rule.js";
import type { Outcome, Simplex } from "./simplex.js";

const SLOTS_BETWEEN_POLLS = 100_000;
/** Cost scaling is given up after reading this many slots for each arc: about three times what it takes where it pays. */
const MOST_SLOTS_PER_ARC = 1000;
/** Reading a slot takes about as long as pricing this many arcs. */
const WORK_PER_SLOT = 2;

/**
 * Runs the simplex method, and hands it a nearly optimal basis from cost scaling where a cold solve proves long.
 * The simplex method always has the last word, so cost scaling bears on the time taken but not on status or cost.
 */
export class ScaledSimplex {
  /** The effort of the last solve, in the units of `Simplex.work`. */
  work = 0;
  readonly #network: Network;
  readonly #simplex: Simplex;
  #workBeforeScaling = Infinity;
  /** Kept after a stop, for the next solve to go on with. */
  #scaling: CostScaling | undefined;

  constructor(network: Network, simplex: Simplex) {
    this.#network = network;
    this.#simplex = simplex;
  }

  restart(): void {
    this.#simplex.restart();
    this.#scaling = undefined;
    this.#workBeforeScaling = workBeforeScaling(this.#network, this.#simplex.basis.pricing);
  }

  /** Leaves the rest to pivots, as it must once the network has changed. */
  dropScaling(): void {
    this.#scaling = undefined;
    this.#workBeforeScaling = Infinity;
  }

  solve(shouldStop: () => boolean): Outcome {
    const simplex = this.#simplex;
    this.work = 0;
    if (!this.#scaling) {
      let wasAskedToStop = false;
      const outcome = simplex.solve(() => {
        wasAskedToStop = shouldStop();
        return wasAskedToStop || simplex.work >= this.#workBeforeScaling;
      });
      this.work = simplex.work;
      this.#workBeforeScaling = outcome === "stopped" ? this.#workBeforeScaling - simplex.work : Infinity;
      if (outcome !== "stopped" || wasAskedToStop) return outcome;
      const graph = ResidualGraph.of(this.#network);
      this.#scaling = graph && new CostScaling(graph);
    }
    if (this.#scaling && !this.#scale(this.#scaling, shouldStop)) return "stopped";
    this.dropScaling();
    const outcome = simplex.solve(shouldStop);
    this.work += simplex.work;
    return outcome;
  }

  /** Returns false if stopped. The basis changes only if cost scaling comes to its end with a flow. */
  #scale(scaling: CostScaling, shouldStop: () => boolean): boolean {
    while (scaling.work < MOST_SLOTS_PER_ARC * this.#network.arcCount) {
      if (shouldStop()) return false;
      const progress = scaling.advance(SLOTS_BETWEEN_POLLS);
      if (progress === "done") this.#simplex.adopt(scaling.graph);
      if (progress !== "running") break;
    }
    this.work += WORK_PER_SLOT * scaling.work;
    return true;
  }
}
