/** Everything wrong with a result's flow and objective. An empty list proves it feasible. */
export function flowFaults(problem, { flow, objective }, tolerance = 0) {
  const faults = [];
  const left = Array.from({ length: problem.nodeCount }, (_, node) => problem.supply?.[node] ?? 0);
  let total = 0;
  let turnover = 0;
  for (let arc = 0; arc < problem.tail.length; arc++) {
    const inBounds = flow[arc] >= (problem.lower?.[arc] ?? 0) && flow[arc] <= (problem.capacity?.[arc] ?? Infinity);
    if (!inBounds) faults.push(`arc ${arc} carries ${flow[arc]}`);
    left[problem.tail[arc]] -= flow[arc];
    left[problem.head[arc]] += flow[arc];
    total += flow[arc] * problem.cost[arc];
    turnover += Math.abs(flow[arc] * problem.cost[arc]);
  }
  left.forEach((amount, node) => {
    if (!(Math.abs(amount) <= tolerance)) faults.push(`node ${node} is left with ${amount}`);
  });
  if (!(Math.abs(total - objective) <= tolerance + 1e-13 * turnover)) faults.push(`costs ${total}, not ${objective}`);
  return faults;
}

/** The same, and complementary slackness. An empty list proves the result optimal. */
export function optimalityFaults(problem, result, tolerance = 0) {
  if (result.status !== "optimal") return [`status is ${result.status}`];
  const { flow, potential } = result;
  const faults = flowFaults(problem, result, tolerance);
  for (let arc = 0; arc < problem.tail.length; arc++) {
    const reduced = problem.cost[arc] + potential[problem.tail[arc]] - potential[problem.head[arc]];
    const canRise = flow[arc] < (problem.capacity?.[arc] ?? Infinity);
    const canFall = flow[arc] > (problem.lower?.[arc] ?? 0);
    if ((canRise && !(reduced >= -tolerance)) || (canFall && !(reduced <= tolerance))) {
      faults.push(`arc ${arc} carries ${flow[arc]} at reduced cost ${reduced}`);
    }
  }
  return faults;
}
