import { type Coordinates, greatCircleMiles } from "@freightopt/foundation";

interface Road {
  readonly to: number;
  readonly steps: number;
}

/** By station, the moves that leave it. The first is to stay. */
export type Roads = readonly (readonly Road[])[];

export type Link = readonly [from: number, to: number, steps: number];

/** Of several links between two stations, the quickest counts. */
export function roadsOf(stationCount: number, links: readonly Link[]): Roads {
  const quickest = Array.from({ length: stationCount }, (_, station) => new Map([[station, 1]]));
  const open = (from: number, to: number, steps: number): unknown =>
    quickest[from]!.set(to, Math.min(steps, quickest[from]!.get(to) ?? Infinity));
  for (const [from, to, steps] of links) {
    open(from, to, steps);
    open(to, from, steps);
  }
  return quickest.map((roads) => Array.from(roads, ([to, steps]) => ({ to, steps })));
}

/**
 * Every pair within a step's reach, and the longer links of a shortest spanning tree (Prim), so that no station or
 * district is cut off. A long link spans several steps, which spares the paper's dummy nodes.
 */
export function linksWithin(places: readonly Coordinates[], reachMiles: number): Link[] {
  const links: Link[] = [];
  const outside = new Map(places.map((_, station) => [station, { from: 0, miles: Infinity }]));
  for (let joined = 0; outside.delete(joined) && outside.size > 0; ) {
    let nearest = { to: 0, from: 0, miles: Infinity };
    for (const [to, gap] of outside) {
      const miles = greatCircleMiles(places[joined]!, places[to]!);
      if (miles <= reachMiles) links.push([joined, to, 1]);
      if (miles < gap.miles) Object.assign(gap, { from: joined, miles });
      if (gap.miles < nearest.miles) nearest = { to, ...gap };
    }
    if (nearest.miles > reachMiles) links.push([nearest.from, nearest.to, Math.ceil(nearest.miles / reachMiles)]);
    joined = nearest.to;
  }
  return links;
}
