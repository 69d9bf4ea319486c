/** Slow, plain reference code for whole-number problems. It shares nothing with the solver. */

/** Bellman-Ford from the nodes whose `distance` is finite. Returns a node on a negative cycle, if there is one. */
function relax(edges, distance, via) {
  let changed: number | undefined;
  for (let round = 0; round <= distance.length; round++) {
    changed = undefined;
    for (const edge of edges) {
      if (edge.room > 0 && distance[edge.from] + edge.cost < distance[edge.to]) {
        distance[edge.to] = distance[edge.from] + edge.cost;
        via[edge.to] = edge;
        changed = edge.to;
      }
    }
    if (changed === undefined) return undefined;
  }
  for (const _ of distance) changed = via[changed].from;
  return changed;
}

function send(path, amount) {
  for (const edge of path) {
    edge.room -= amount;
    edge.opposite.room += amount;
  }
}

/** Finds a feasible flow by augmenting paths, then cancels negative cycles. */
export function cancelCycles({ nodeCount, supply, tail, head, cost, capacity, lower }) {
  const excess = [...supply];
  const edges = tail.flatMap((from, arc) => {
    const forward = { from, to: head[arc], cost: cost[arc], room: capacity[arc] - lower[arc], opposite: {} };
    const backward = { from: head[arc], to: from, cost: -cost[arc], room: 0, opposite: forward };
    forward.opposite = backward;
    excess[from] -= lower[arc];
    excess[head[arc]] += lower[arc];
    return [forward, backward];
  });

  for (let source = 0; source < nodeCount; source++) {
    while (excess[source] > 0) {
      const paths = new Map([[source, []]]);
      for (const [node, path] of paths) {
        for (const edge of edges) {
          if (edge.from === node && edge.room > 0 && !paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
        }
      }
      const sink = [...paths.keys()].find((node) => excess[node] < 0);
      if (sink === undefined) return { status: "infeasible" };
      const amount = Math.min(excess[source], -excess[sink], ...paths.get(sink).map(({ room }) => room));
      send(paths.get(sink), amount);
      excess[source] -= amount;
      excess[sink] += amount;
    }
  }
  if (excess.some((left) => left !== 0)) return { status: "infeasible" };

  for (;;) {
    const via = [];
    const start = relax(edges, new Array(nodeCount).fill(0), via);
    if (start === undefined) break;
    const cycle = [via[start]];
    while (cycle.at(-1).from !== start) cycle.push(via[cycle.at(-1).from]);
    const amount = Math.min(...cycle.map(({ room }) => room));
    if (amount === Infinity) return { status: "unbounded" };
    send(cycle, amount);
  }
  const objective = cost.reduce((sum, each, arc) => sum + each * (lower[arc] + edges[2 * arc + 1].room), 0);
  return { status: "optimal", objective };
}
