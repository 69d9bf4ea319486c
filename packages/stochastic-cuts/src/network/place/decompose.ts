import { Run } from "@freightopt/foundation";
import { Overdue } from "@freightopt/foundation/internal";
import { CheapestPaths, type Path } from "./cheapest-paths.js";
import type { Placing } from "./placing.js";
import { addFlows, type TreeRecourse, treeRecourse } from "./recourse-tree.js";
import { type Placement, placeByCurves } from "./stage-flows.js";

/** For one origin. Beyond them the tree takes the rest to cost what the next would, which keeps the bound. */
const MOST_PATHS = 500;
/** A pass that is quicker than this is finished, even in a run that should stop. */
const GRACE_MS = 200;

/** What some prices on the limited arcs lead to. */
export interface Priced {
  /** With whole trees, no plan expects to cost less. */
  readonly value: number;
  readonly placement: Placement;
  /** By origin. */
  readonly trees: readonly TreeRecourse[];
  /** By arc, over all the trees. */
  readonly flows: Float64Array;
}

/**
 * Powell and Cheung's relaxation: each origin has the network to itself, as a tree of its paths, and pays a price for each
 * limited arc. `addedPaths` grows the trees by so many paths with each call, as in the paper. Without it they are whole.
 */
export function decomposition(
  placing: Placing,
  addedPaths?: number,
  run = new Run(),
): (prices: Float64Array) => Priced {
  const { origins, limited, cost, meanCapacity } = placing;
  const grown = origins.map(() => new Map<string, readonly number[]>());
  const grow = (paths: CheapestPaths, origin: number, count: number): Path[] => {
    const [known, { node }] = [grown[origin]!, origins[origin]!];
    const keep = ({ arcs }: Path): void => void known.set(arcs.join(), arcs);
    keep(paths.freeFrom(node));
    let added = 0;
    for (const path of paths.from(node)) {
      keep(path);
      if (++added === count) break;
    }
    return [...known.values()].map((arcs) => ({ arcs, cost: paths.costOf(arcs) })).sort((a, b) => a.cost - b.cost);
  };
  return (prices) => {
    const startedAtMs = run.elapsedMs;
    const costs = cost.slice();
    for (const [at, arc] of limited.entries()) costs[arc]! += prices[at]!;
    const paths = new CheapestPaths(placing, costs);
    const trees = origins.map(({ node, mostUnits }, origin) => {
      if (run.elapsedMs - startedAtMs > GRACE_MS && run.interruption) throw new Overdue();
      return addedPaths
        ? treeRecourse(placing, grow(paths, origin, addedPaths), mostUnits)
        : treeRecourse(placing, thenFree(paths, node), mostUnits, MOST_PATHS);
    });
    const { objective, placement } = placeByCurves(
      placing,
      trees.map(({ unitCosts }) => unitCosts),
    );
    const flows = new Float64Array(cost.length);
    for (const [origin, tree] of trees.entries()) addFlows(tree, placement.units[origins[origin]!.node]!, flows);
    return {
      value: limited.reduce((value, arc, at) => value - prices[at]! * meanCapacity[arc]!, objective),
      placement,
      trees,
      flows,
    };
  };
}

/** Rounding could make the search pass over the path that has no limit, and every unit needs one. */
function* thenFree(paths: CheapestPaths, origin: number): Generator<Path> {
  yield* paths.from(origin);
  yield paths.freeFrom(origin);
}
