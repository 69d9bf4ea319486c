import { sum } from "@freightopt/foundation/internal";
import { massOf } from "../model/outcomes.js";
import type { Factor, ProgramNode, Stage, StochasticProgram } from "../model/program.js";

/** The least and the greatest value of one of a factor's targets. */
function rangeOf(factor: Factor, target: number): [number, number] {
  if (factor.kind === "normal") return [-Infinity, Infinity];
  if (factor.kind !== "discrete")
    return [factor.parameters[0] + factor.shifts[target]!, factor.parameters[1] + factor.shifts[target]!];
  const values = factor.probabilities.map((_, pick) => factor.values[pick * factor.targets.length + target]!);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The least that a node's stage can cost within its columns' bounds, whatever its rows say. */
function leastCost({ factors }: ProgramNode, { columns, stateIn, offset }: Stage): number {
  const [cheapest, dearest] = [columns.cost.slice(), columns.cost.slice()];
  const [lower, upper] = [columns.lower.slice(), columns.upper.slice()];
  let least = offset;
  for (const factor of factors) {
    for (const [at, target] of factor.targets.entries()) {
      if (target.kind === "offset") least = rangeOf(factor, at)[0];
      else if (target.kind === "cost") [cheapest[target.column], dearest[target.column]] = rangeOf(factor, at);
      else if (target.kind === "lower") lower[target.column] = rangeOf(factor, at)[0];
      else if (target.kind === "upper") upper[target.column] = rangeOf(factor, at)[1];
    }
  }
  for (const column of stateIn) [lower[column], upper[column]] = [-Infinity, Infinity];
  const times = (cost: number, value: number): number => (cost === 0 || value === 0 ? 0 : cost * value);
  for (let at = 0; at < lower.length; at++) {
    const [low, high] = [lower[at]!, upper[at]!];
    least += Math.min(
      times(cheapest[at]!, low),
      times(cheapest[at]!, high),
      times(dearest[at]!, low),
      times(dearest[at]!, high),
    );
  }
  return least;
}

/** Floors further out than this do the solver more harm than good. */
const LEAST_USEFUL = -1e12;

/** By node, a number that the cost of what follows cannot be below. Often minus infinity, which the solvers allow. */
export function futureFloors({ nodes, stages }: StochasticProgram): Float64Array {
  const future = new Float64Array(nodes.length);
  const whole = new Float64Array(nodes.length);
  for (const [at, node] of [...nodes.entries()].reverse()) {
    const floor = sum(
      node.next.map(({ node: later, probability }) => (probability > 0 ? probability * whole[later]! : 0)),
    );
    future[at] = floor >= LEAST_USEFUL ? floor : -Infinity;
    whole[at] = massOf(node) * (leastCost(node, stages[node.stage]!) + future[at]!);
  }
  return future;
}
