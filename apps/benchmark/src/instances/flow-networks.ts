// Synthetic min-cost flow networks with whole-number data, of about a given number of arcs.
import { type RandomStream, randomStream } from "@freightopt/foundation";

export class FlowNetwork {
  readonly nodeCount: number;
  readonly supply: Float64Array;
  readonly tail: number[] = [];
  readonly head: number[] = [];
  readonly cost: number[] = [];
  readonly capacity: number[] = [];

  constructor(nodeCount: number) {
    this.nodeCount = nodeCount;
    this.supply = new Float64Array(nodeCount);
  }

  addArc(tail: number, head: number, cost: number, capacity = Infinity): void {
    this.tail.push(tail);
    this.head.push(head);
    this.cost.push(cost);
    this.capacity.push(capacity);
  }

  ship(from: number, to: number, amount: number): void {
    this.supply[from]! += amount;
    this.supply[to]! -= amount;
  }
}

/** Supplies on the left edge of a square grid, and demands on the right. */
function grid(arcs: number, random: RandomStream): FlowNetwork {
  const side = Math.round(Math.sqrt(arcs / 4));
  const network = new FlowNetwork(side * side);
  const join = (one: number, other: number): void => {
    network.addArc(one, other, random.integer(1, 1000), random.integer(50, 200));
    network.addArc(other, one, random.integer(1, 1000), random.integer(50, 200));
  };
  for (let node = 0; node < side * side; node++) {
    if ((node + 1) % side !== 0) join(node, node + 1);
    if (node + side < side * side) join(node, node + side);
    if (node % side === 0) network.ship(node, node + side - 1, 40);
  }
  return network;
}

/** Every plant can ship to every market. */
function transport(arcs: number, random: RandomStream): FlowNetwork {
  const plants = Math.round(Math.sqrt(arcs));
  const network = new FlowNetwork(2 * plants);
  for (let arc = 0; arc < plants * plants; arc++) {
    network.addArc(Math.floor(arc / plants), plants + (arc % plants), random.integer(1, 10_000));
  }
  for (let unit = 0; unit < 50 * plants; unit++)
    network.ship(random.integer(0, plants - 1), plants + random.integer(0, plants - 1), 1);
  return network;
}

/** Trucks over cities and periods. At each node one can wait, make one of four empty moves, or take one of five loads. */
function timeSpace(arcs: number, random: RandomStream): FlowNetwork {
  const cities = Math.round(Math.sqrt(arcs / 10));
  const end = cities * cities;
  const network = new FlowNetwork(end + 1);
  for (let node = 0; node < end; node++) {
    network.addArc(node, Math.min(end, node + cities), 0);
    for (let move = 0; move < 9; move++) {
      const periods = random.integer(1, 4);
      const arrival = Math.min(end, node - (node % cities) + periods * cities + random.integer(0, cities - 1));
      if (move < 4) network.addArc(node, arrival, periods * random.integer(80, 120));
      else network.addArc(node, arrival, -periods * random.integer(50, 300), 1);
    }
    if (node < cities) network.ship(node, end, 6);
  }
  return network;
}

const SHAPES = { grid, transport, "time-space": timeSpace };

export const FLOW_SHAPES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

export const flowNetwork = (shape: keyof typeof SHAPES, arcs: number): FlowNetwork =>
  SHAPES[shape](arcs, randomStream(1, shape, arcs));
