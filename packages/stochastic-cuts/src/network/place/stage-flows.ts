import { drawCount, InputError, type RandomStream } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";
import type { Placing } from "./placing.js";

/** The first stage's decision. */
export interface Placement {
  /** By arc; 0 in the second stage. */
  readonly flow: Float64Array;
  readonly cost: number;
  /** By node, the units that stand there afterwards. */
  readonly units: Float64Array;
}

interface Exit {
  readonly node: number;
  readonly cost: number;
  readonly capacity: number;
}

/** All the network's arcs, each with its capacity, and then exits to one more node, where every unit ends. */
function flowProblem(
  { tail, head, cost, leaving, supply }: Placing,
  capacityOf: (arc: number) => number,
  exits: readonly Exit[] = [],
): MinCostFlow {
  const ends = leaving.flatMap((arcs, node) => (arcs.length === 0 ? [{ node, cost: 0, capacity: Infinity }] : []));
  const all = [...ends, ...exits];
  return new MinCostFlow({
    nodeCount: leaving.length + 1,
    supply: [...supply, -sum(supply)],
    tail: [...tail, ...all.map(({ node }) => node)],
    head: [...head, ...all.map(() => leaving.length)],
    cost: [...cost, ...all.map((exit) => exit.cost)],
    capacity: [...Array.from(tail, (_, arc) => capacityOf(arc)), ...all.map(({ capacity }) => capacity)],
  });
}

function solved(solver: MinCostFlow): { objective: number; flow: Float64Array; potential: Float64Array } {
  const result = solver.solve();
  if (result.status === "optimal") return result;
  throw new InputError(
    "supplies",
    "the capacities of stage 1 leave some units with nowhere to go; add a way on that has no limit",
  );
}

function placementOf({ tail, head, cost, isFirstStage, supply }: Placing, all: Float64Array): Placement {
  const flow = Float64Array.from(tail, (_, arc) => (isFirstStage[arc] ? all[arc]! : 0));
  const units = supply.slice();
  for (const [arc, count] of flow.entries()) {
    units[tail[arc]!]! -= count;
    units[head[arc]!]! += count;
  }
  return { flow, units, cost: sum(flow.map((count, arc) => count * cost[arc]!)) };
}

/** The best first stage if the units at each origin cost what its curve says. `objective` includes the curves. */
export function placeByCurves(
  placing: Placing,
  curves: readonly Float64Array[],
): { placement: Placement; objective: number } {
  const exits = placing.origins.flatMap(({ node }, origin) => {
    const pieces: { node: number; cost: number; capacity: number }[] = [];
    for (const cost of curves[origin]!) {
      if (cost === pieces.at(-1)?.cost) pieces.at(-1)!.capacity++;
      else pieces.push({ node, cost, capacity: 1 });
    }
    return pieces;
  });
  const { objective, flow } = solved(
    flowProblem(placing, (arc) => (placing.isFirstStage[arc] ? placing.meanCapacity[arc]! : 0), exits),
  );
  return { objective, placement: placementOf(placing, flow) };
}

/** Takes each capacity at its mean: Jensen's bound, the limited arcs' prices there, and the plan in whole units. */
export function planOnMeans(placing: Placing): { bound: number; prices: Float64Array; placement: Placement } {
  const { flow, objective, potential } = solved(flowProblem(placing, (arc) => placing.meanCapacity[arc]!));
  const { limited, cost, tail, head } = placing;
  const prices = Float64Array.from(limited, (arc) =>
    Math.max(0, potential[head[arc]!]! - potential[tail[arc]!]! - cost[arc]!),
  );
  const { units } = placementOf(placing, flow);
  // A unit that the split plan wants in part is worth that part of a prize which outweighs all costs.
  const prize = 1 + 2 * sum(placing.cost.map(Math.abs));
  const curves = placing.origins.map(({ node, mostUnits }) =>
    Float64Array.from(
      { length: mostUnits },
      (_, unit) => prize * (1 - 2 * Math.max(0, Math.min(1, units[node]! - unit))),
    ),
  );
  return { bound: objective, prices, placement: placeByCurves(placing, curves).placement };
}

/** The second stage, solved for one draw of the capacities after another. */
export class SampledStage {
  readonly #placing: Placing;
  readonly #solver: MinCostFlow;

  /** `units` are by node. */
  constructor(placing: Placing, units: Float64Array) {
    this.#placing = placing;
    this.#solver = flowProblem({ ...placing, supply: units }, (arc) => (placing.isFirstStage[arc] ? 0 : Infinity));
  }

  /** The flows are overwritten by the next call. */
  play(random: RandomStream): { objective: number; flow: Float64Array } {
    const { limited, chances } = this.#placing;
    for (const arc of limited) this.#solver.setCapacity(arc, drawCount(chances[arc]!, random));
    return solved(this.#solver);
  }

  /** By node, what one more unit would have cost in the last draw. */
  nextUnitCosts(): ArrayLike<number> {
    return this.#solver.marginalCostsTo(this.#placing.leaving.length);
  }
}
