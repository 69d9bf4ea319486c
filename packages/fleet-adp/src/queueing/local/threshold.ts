import type { Assignment, LocalSolver } from "./assignment.js";

/** The flows of a solved problem if some options were worth `shift` more. The problem is left as it was. */
export function flowsAfter(
  problem: Assignment,
  solver: LocalSolver,
  options: readonly number[],
  shift: number,
): number[] {
  const { value, flow, optionCount, contenders } = problem;
  const [values, flows] = [options.map((option) => value[option]!), flow.slice(0, optionCount)];
  for (const option of options) value[option]! += shift;
  solver.solve(problem);
  const after = flow.slice(0, optionCount);
  for (const [at, option] of options.entries()) value[option] = values[at]!;
  for (let option = 0; option < optionCount; option++) flow[option] = flows[option]!;
  problem.contenders = contenders;
  return after;
}

/**
 * The least rise (direction 1) or fall (-1) in the value of some options of one group that changes how many vehicles take
 * them, to within `tolerance`. Infinity if `most` does not. Under either solver the number taken never falls as the value
 * rises, so bisection finds it, and every step is a real solve.
 */
export function smallestChange(
  problem: Assignment,
  solver: LocalSolver,
  options: readonly number[],
  direction: 1 | -1,
  { tolerance, most }: { readonly tolerance: number; readonly most: number },
): number {
  const taken = (flows: readonly number[]): number => options.reduce((sum, option) => sum + flows[option]!, 0);
  const before = taken(problem.flow);
  const changesFlow = (size: number): boolean =>
    taken(flowsAfter(problem, solver, options, direction * size)) !== before;
  if (!changesFlow(most)) return Infinity;
  let [low, high] = [0, most];
  while (high - low > tolerance) {
    const middle = (low + high) / 2;
    if (changesFlow(middle)) high = middle;
    else low = middle;
  }
  return high;
}
