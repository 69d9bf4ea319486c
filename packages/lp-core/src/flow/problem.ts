import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";

/**
 * Minimise the sum of `cost × flow`, with `lower ≤ flow ≤ capacity` on every arc and outflow minus inflow equal to
 * `supply` at every node. Nodes and arcs are numbered from 0. Self-loops and parallel arcs are allowed.
 */
export interface FlowProblem {
  readonly nodeCount: number;
  /** By node; a demand is negative. Default 0. */
  readonly supply?: ArrayLike<number>;
  /** The node that each arc leaves. */
  readonly tail: ArrayLike<number>;
  /** The node that each arc enters. */
  readonly head: ArrayLike<number>;
  /** By arc, for one unit; any sign. */
  readonly cost: ArrayLike<number>;
  /** By arc. Default `Infinity`. */
  readonly capacity?: ArrayLike<number>;
  /** By arc; any sign. Default 0. */
  readonly lower?: ArrayLike<number>;
}

export const FLOW_PROBLEM = shapeOf<FlowProblem>(
  { nodeCount: true, supply: true, tail: true, head: true, cost: true, capacity: true, lower: true },
  { meant: { upper: "capacity", cap: "capacity", capacities: "capacity", supplies: "supply", demand: "supply" } },
);

/** The most nodes, and the most arcs. A network of this size already takes several GiB. */
export const MAX_COUNT = 50_000_000;

/** Keeps every sum and product that the solver forms finite. */
export const MAX_MAGNITUDE = 1e100;

export function isAmount(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= MAX_MAGNITUDE;
}

export function isIndex(value: unknown, count: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
}

export function isCapacity(value: unknown, lower: number): value is number {
  return value === Infinity || (isAmount(value) && value >= lower);
}

export function amountFault(value: unknown): string {
  return `got ${showValue(value)}, expected a finite number, at most ${MAX_MAGNITUDE} in size`;
}

export function indexFault(value: unknown, count: number, noun: "node" | "arc"): string {
  const expected = count === 0 ? `but there are no ${noun}s` : `expected a whole number from 0 to ${count - 1}`;
  return `got ${showValue(value)}, ${expected}; ${noun}s are numbered from 0`;
}

export function capacityFault(value: unknown, lower: number): string {
  return `got ${showValue(value)}, expected a number from the arc's lower bound (${lower}) to ${MAX_MAGNITUDE}, or Infinity for no limit`;
}

function checkShape(problem: FlowProblem): void {
  if (typeof problem !== "object" || problem === null) {
    throw new InputError("problem", `got ${showValue(problem)}, expected { nodeCount, tail, head, cost }`);
  }
  const check = new InputCheck();
  check.number("nodeCount", problem.nodeCount, { whole: true, min: 0, max: MAX_COUNT });
  for (const field of ["tail", "head", "cost", "capacity", "lower", "supply"] as const) {
    const list = problem[field];
    if (list === undefined && field !== "tail" && field !== "head" && field !== "cost") continue;
    const [count, owner] = field === "supply" ? [problem.nodeCount, "node"] : [problem.tail?.length, "arc in tail"];
    if (typeof list !== "object" || !isIndex(list?.length, MAX_COUNT + 1)) {
      check.fail(field, `got ${showValue(list)}, expected an array of at most ${MAX_COUNT} numbers`);
    } else if (count !== undefined && list.length !== count) {
      check.fail(field, `got ${list.length} values, expected ${count}: one for each ${owner}`);
    }
  }
  check.finish();
}

/** Throws one `InputError` that lists every fault. */
export function checkProblem(problem: FlowProblem): void {
  checkShape(problem);
  const { nodeCount, supply, tail, head, cost, capacity, lower } = problem;
  const check = new InputCheck();
  for (let node = 0; supply && node < nodeCount; node++) {
    if (!isAmount(supply[node])) check.fail(`supply[${node}]`, amountFault(supply[node]));
  }
  for (let arc = 0; arc < tail.length; arc++) {
    if (!isIndex(tail[arc], nodeCount)) check.fail(`tail[${arc}]`, indexFault(tail[arc], nodeCount, "node"));
    if (!isIndex(head[arc], nodeCount)) check.fail(`head[${arc}]`, indexFault(head[arc], nodeCount, "node"));
    if (!isAmount(cost[arc])) check.fail(`cost[${arc}]`, amountFault(cost[arc]));
    const least = lower ? lower[arc] : 0;
    if (!isAmount(least)) {
      check.fail(`lower[${arc}]`, amountFault(least));
    } else if (capacity && !isCapacity(capacity[arc], least)) {
      check.fail(`capacity[${arc}]`, capacityFault(capacity[arc], least));
    }
  }
  check.finish();
}
