/** Synthetic networks large enough to reach the solver's paths for hubs, dense networks and deep trees. */

function emptyNetwork(nodeCount) {
  const problem = { nodeCount, supply: new Array(nodeCount).fill(0), tail: [], head: [], cost: [], capacity: [] };
  const addArc = (tail, head, cost, capacity = Infinity) => {
    problem.tail.push(tail);
    problem.head.push(head);
    problem.cost.push(cost);
    problem.capacity.push(capacity);
  };
  return { problem, addArc };
}

/** From 0.01 to a million. */
const wideCost = (random) => 10 ** random.between(-2, 6);

/** Each pool of trucks has two hubs, and all pools compete for the same pairs of loads. */
export function roundTrips(random, loads = 1500, pools = 2) {
  const { problem, addArc } = emptyNetwork(2 * loads + 2 * pools);
  for (let pool = 0; pool < pools; pool++) {
    const [source, sink] = [2 * (loads + pool), 2 * (loads + pool) + 1];
    for (let load = pool; load < loads; load += pools) {
      addArc(source, load, -wideCost(random), 1);
      addArc(loads + load, sink, -wideCost(random), 1);
      addArc(load, sink, 0);
      addArc(source, loads + load, 0);
      for (let left = 2; left > 0; left--) addArc(load, loads + random.integer(0, loads - 1), 0);
    }
    addArc(sink, source, 0, Math.floor(loads / pools / 3));
  }
  return problem;
}

/** Outbound loads enter a chain of times from one hub, and return loads leave it for another. */
export function timedLane(random, times = 1200) {
  const { problem, addArc } = emptyNetwork(times + 2);
  for (let time = 0; time < times; time++) {
    if (time > 0) addArc(time - 1, time, 0);
    addArc(times, time, -wideCost(random), 1);
    addArc(time, times + 1, -wideCost(random), 1);
  }
  addArc(times + 1, times, 0, Math.floor(times / 2));
  return problem;
}

/** Loads jump along a chain on which waiting has a cost that no double holds exactly. */
export function shifts(random, times = 1000) {
  const { problem, addArc } = emptyNetwork(times);
  for (let time = 1; time < times; time++) {
    addArc(time - 1, time, 0.1);
    addArc(Math.max(0, time - random.integer(1, 200)), time, -wideCost(random), 1);
  }
  addArc(times - 1, 0, 0, 30);
  return problem;
}

/** Every depot serves every customer, at costs with many ties. */
export function denseTransport(random, side = 70) {
  const { problem, addArc } = emptyNetwork(2 * side);
  for (let depot = 0; depot < side; depot++) {
    problem.supply[depot] = 0.7;
    problem.supply[side + depot] = -0.7;
    for (let customer = 0; customer < side; customer++) {
      addArc(depot, side + customer, 0.1 * random.integer(1, 40), random.pick([0.1, 0.3, Infinity]));
    }
  }
  return problem;
}

/** Goods cross a square grid from its left edge to its right. It takes enough work for the nodes to be renumbered. */
export function grid(random, side = 50) {
  const { problem, addArc } = emptyNetwork(side * side);
  for (let node = 0; node < side * side; node++) {
    if (node % side === 0) [problem.supply[node], problem.supply[node + side - 1]] = [3, -3];
    for (const other of [node % side > 0 ? node - 1 : -1, node - side].filter((each) => each >= 0)) {
      addArc(other, node, wideCost(random), random.integer(3, 6));
      addArc(node, other, wideCost(random), 1);
    }
  }
  return problem;
}

/** Trucks wait, move empty or take loads between cities, period after period, and all end at one last node. */
export function timeSpace(random, cities = 30) {
  const end = cities * cities;
  const { problem, addArc } = emptyNetwork(end + 1);
  problem.supply.fill(4, 0, cities).fill(-4 * cities, end);
  for (let node = 0; node < end; node++) {
    const later = () => Math.min(end, node + random.integer(cities, 4 * cities));
    addArc(node, Math.min(end, node + cities), 0);
    for (let left = 3; left > 0; left--) {
      addArc(node, later(), random.between(80, 400));
      addArc(node, later(), -random.between(50, 900), 1);
    }
  }
  return problem;
}
