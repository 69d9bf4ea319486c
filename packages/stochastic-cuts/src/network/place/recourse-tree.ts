import type { Path } from "./cheapest-paths.js";
import type { Placing } from "./placing.js";

/** The chance of each number of units from 0 up, or undefined for any number. */
type Chances = readonly number[] | undefined;

/** A chance this small that a unit is still without a path ends the search for more. */
const NEGLIGIBLE = 1e-12;

/** Paths that start alike share branches. Once they part, an arc that both use later is a separate copy in each. */
interface Branch {
  readonly children: Map<number, Branch>;
  /** Of the units that can get from the start of its arc to an end. */
  through: Chances;
}

function sumOf(a: readonly number[], b: readonly number[], most: number): number[] {
  const sum = new Array<number>(Math.min(most, a.length + b.length - 2) + 1).fill(0);
  for (let first = 0; first < a.length; first++) {
    if (a[first] === 0) continue;
    for (let second = 0; second < b.length; second++) sum[Math.min(most, first + second)]! += a[first]! * b[second]!;
  }
  // Sums of many capacities have long tails of next to nothing.
  while (sum.length > 1 && sum.at(-1)! < 1e-16) sum.pop();
  return sum;
}

/** By unit from the first, the chance of at least so many. */
function reachOf(chances: readonly number[]): number[] {
  const reach = chances.slice(1);
  for (let unit = reach.length - 2; unit >= 0; unit--) reach[unit]! += reach[unit + 1]!;
  return reach;
}

function leastOf(a: Chances, b: Chances): Chances {
  if (!a || !b) return a ?? b;
  const [first, second] = [reachOf(a), reachOf(b)];
  const reach = [1, ...first.slice(0, second.length).map((chance, unit) => chance * second[unit]!), 0];
  return reach.slice(1).map((next, count) => Math.max(0, reach[count]! - next));
}

export interface TreeRecourse {
  /** By unit from the first, its expected cost. It never falls. */
  readonly unitCosts: Float64Array;
  /** For each path that is used, the chance that each unit takes it. A unit beyond the list does not. */
  readonly routing: readonly { readonly path: Path; readonly chances: readonly number[] }[];
}

/**
 * The exact expected cost of each unit at the root of a tree, where units take the cheapest paths that have room. `paths`
 * must come cheapest first. The path at `mostPaths` takes all that are left, as if it had no limit, which errs on the low side.
 */
export function treeRecourse(
  { chances }: Pick<Placing, "chances">,
  paths: Iterable<Path>,
  units: number,
  mostPaths = Infinity,
): TreeRecourse {
  const root: Branch = { children: new Map(), through: [1] };
  const roomBelow = ({ children }: Branch): Chances => {
    let room: readonly number[] | undefined;
    for (const { through } of children.values()) {
      if (!through) return undefined;
      room = room ? sumOf(room, through, units) : through;
    }
    return room;
  };
  const add = (branch: Branch, arcs: readonly number[], depth: number): Chances => {
    const arc = arcs[depth];
    if (arc === undefined) return undefined;
    const child = branch.children.get(arc) ?? { children: new Map(), through: undefined };
    branch.children.set(arc, child);
    child.through = leastOf(chances[arc], add(child, arcs, depth + 1));
    return roomBelow(branch);
  };
  const unitCosts = new Float64Array(units);
  const routing: TreeRecourse["routing"][number][] = [];
  let placed: readonly number[] = [];
  for (const path of paths) {
    const room = routing.length + 1 < mostPaths ? add(root, path.arcs, 0) : undefined;
    const reach = room && reachOf(room).slice(0, units);
    const isLast = !reach || reach[units - 1]! > 1 - NEGLIGIBLE;
    const now = isLast ? new Array<number>(units).fill(1) : reach;
    const taken = now.map((chance, unit) => chance - (placed[unit] ?? 0));
    for (const [unit, chance] of taken.entries()) unitCosts[unit]! += chance * path.cost;
    routing.push({ path, chances: taken });
    placed = now;
    if (isLast) break;
  }
  return { unitCosts, routing };
}

/** Adds to `flows`, by arc, what the first `units` are expected to put on it. */
export function addFlows({ routing }: TreeRecourse, units: number, flows: Float64Array): void {
  for (const { path, chances } of routing) {
    let flow = 0;
    for (let unit = 0; unit < units && unit < chances.length; unit++) flow += chances[unit]!;
    for (const arc of path.arcs) flows[arc]! += flow;
  }
}
