import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";

export const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => check(randomStream(seed))),
    { numRuns: numRuns * Number(process.env.PROPERTY_SCALE ?? 1), endOnFailure: true },
  );

const drawCapacity = (random, lower) => (random.next() < 0.2 ? Infinity : lower + random.integer(0, 5));

/** Whole numbers, with self-loops, parallel arcs, ties and bounds of both signs. Most have a feasible flow. */
export function drawProblem(random, mostNodes = 9) {
  const nodeCount = random.integer(1, mostNodes);
  const problem = {
    nodeCount,
    supply: new Array(nodeCount).fill(0),
    tail: [],
    head: [],
    cost: [],
    capacity: [],
    lower: [],
  };
  const costRange = random.pick([1, 3, 50]);
  const arcsPerNode = nodeCount <= 4 ? random.pick([4, 40]) : 4;
  const isCirculation = random.next() < 0.25;
  for (let left = random.integer(0, arcsPerNode * nodeCount); left > 0; left--) {
    const [tail, head] = [random.integer(0, nodeCount - 1), random.integer(0, nodeCount - 1)];
    const lower = !isCirculation && random.next() < 0.3 ? random.integer(-3, 2) : 0;
    const capacity = drawCapacity(random, lower);
    const flow = isCirculation ? 0 : Math.min(capacity, lower + random.integer(0, 3));
    problem.tail.push(tail);
    problem.head.push(head);
    problem.lower.push(lower);
    problem.capacity.push(capacity);
    problem.cost.push(random.integer(capacity === Infinity ? -1 : -costRange, costRange));
    problem.supply[tail] += flow;
    problem.supply[head] -= flow;
  }
  return problem;
}

export function scaled(problem, flowUnit, costUnit) {
  const times = (values, unit) => values.map((value) => value * unit);
  const [supply, lower, capacity] = [problem.supply, problem.lower, problem.capacity].map((values) =>
    times(values, flowUnit),
  );
  return { ...problem, supply, lower, capacity, cost: times(problem.cost, costUnit) };
}

export function changeAtRandom(random, problem) {
  const arc = random.integer(0, Math.max(0, problem.tail.length - 1));
  const kind = problem.tail.length === 0 ? "supply" : random.pick(["cost", "capacity", "capacity", "supply"]);
  if (kind === "cost") problem.cost[arc] = random.integer(-5, 20);
  else if (kind === "capacity") problem.capacity[arc] = drawCapacity(random, problem.lower[arc]);
  else {
    const imbalance = problem.supply.reduce((sum, amount) => sum + amount, 0);
    problem.supply[random.integer(0, problem.nodeCount - 1)] += 1 - imbalance;
    if (random.next() < 0.95) problem.supply[random.integer(0, problem.nodeCount - 1)] -= 1;
  }
}

export function copyInto(solver, { supply, cost, capacity }) {
  for (const [node, amount] of supply.entries()) solver.setSupply(node, amount);
  for (const [arc, amount] of cost.entries()) solver.setCost(arc, amount);
  for (const [arc, amount] of capacity.entries()) solver.setCapacity(arc, amount);
}
