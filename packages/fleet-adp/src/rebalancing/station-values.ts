import { ConcaveFunction, updateSpar } from "@freightopt/value-functions";
import type { SecondStage } from "./second-stage.js";
import { nodeCountOf, type System } from "./system.js";

/**
 * For each node, what adding or taking bikes there is worth: the negative of the paper's convex cost (5) to (7).
 * The slopes need no bound of their own, since no sample is steeper than the penalty.
 */
export class StationValues {
  /** By node. A change of `x` bikes is the quantity `x + most`. */
  readonly curves: readonly ConcaveFunction[];
  readonly most: number;

  constructor(system: System, curveAt = (_node: number) => new ConcaveFunction({ limit: 2 * system.mostPerStop })) {
    this.most = system.mostPerStop;
    this.curves = Array.from({ length: nodeCountOf(system) }, (_, node) => curveAt(node));
  }

  /**
   * Smooths the slope to the right of each change, as the paper does, and perhaps the one to its left.
   * Departure: the paper's line 12 subtracts one step's multiplier. That is no estimate of a slope, and loses service.
   */
  learn(changes: Float64Array, sample: SecondStage, stepSize: number, sides: "right" | "both"): void {
    const { oneMore, oneFewer } = sample.marginalWorth();
    for (const [node, curve] of this.curves.entries()) {
      const quantity = Math.floor(changes[node]! + 1e-6) + this.most;
      updateSpar(curve, quantity, sides === "both" ? oneFewer[node] : undefined, oneMore[node], stepSize);
    }
  }

  /** Layout: `[node * (2 * most + 1) + most + change]`, and 0 for no change. */
  table(): Float64Array {
    const width = 2 * this.most + 1;
    const worth = new Float64Array(this.curves.length * width);
    for (const [node, curve] of this.curves.entries()) {
      let [value, quantity] = [-curve.valueAt(this.most), 0];
      worth[node * width] = value;
      for (let segment = 0; segment < curve.segmentCount; segment++) {
        const [slope, end] = [curve.segmentSlope(segment), curve.segmentEnd(segment)];
        while (quantity < end) worth[node * width + ++quantity] = value += slope;
      }
    }
    return worth;
  }
}
