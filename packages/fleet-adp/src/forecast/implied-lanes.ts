import { type Coordinates, greatCircleMiles, InputCheck, InputError, showValue } from "@freightopt/foundation";
import { mean, Names } from "@freightopt/foundation/internal";
import type { PastLoad } from "./past-loads.js";

/** Every pair of places gets a lane, so the lanes grow with the square of this. */
const MOST_PLACES = 300;
/** Roads are about a fifth longer than the crow flies. */
const ROAD_FACTOR = 1.2;

/** The places of a history and the miles between them. A pair is `origin * places.length + destination`. */
export interface Geography {
  readonly places: readonly string[];
  /** By pair. Infinite where nothing tells. */
  readonly miles: Float64Array;
  /** Undefined if either end is not among the places. */
  pairOf(load: PastLoad): number | undefined;
}

function centres(loads: readonly PastLoad[], names: Names): (Coordinates | undefined)[] {
  const points = names.list.map((): Coordinates[] => []);
  for (const { origin, destination, originPoint, destinationPoint } of loads) {
    if (originPoint) points[names.get(origin)!]!.push(originPoint);
    if (destinationPoint) points[names.get(destination)!]!.push(destinationPoint);
  }
  return points.map((own) =>
    own.length === 0
      ? undefined
      : {
          latitude: mean(own.map((point) => point.latitude)),
          longitude: mean(own.map((point) => point.longitude)),
        },
  );
}

/** Floyd and Warshall's shortest paths. */
function shortestChains(miles: Float64Array, size: number): Float64Array {
  const chains = miles.slice();
  for (let via = 0; via < size; via++)
    for (let from = 0; from < size; from++)
      for (let to = 0; to < size; to++)
        chains[from * size + to] = Math.min(
          chains[from * size + to]!,
          chains[from * size + via]! + chains[via * size + to]!,
        );
  return chains;
}

/** A pair's miles are the mean of its loads', or else of those the other way, or else by coordinates, or else by the shortest chain. */
export function geographyOf(loads: readonly PastLoad[]): Geography {
  const [names, check] = [new Names(), new InputCheck()];
  for (const load of loads) for (const end of ["origin", "destination"] as const) names.add(check, end, load[end]);
  const size = names.list.length;
  if (size > MOST_PLACES) {
    const remedy = "group them into states or regions, which also gives each lane more loads to learn from";
    throw new InputError("history", `names ${size} places, and ${MOST_PLACES} is the most; ${remedy}`);
  }
  const pairOf = ({ origin, destination }: PastLoad): number | undefined => {
    const [from, to] = [names.get(origin), names.get(destination)];
    return from === undefined || to === undefined ? undefined : from * size + to;
  };
  const [totals, counts] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (const load of loads) {
    if (load.miles === undefined) continue;
    totals[pairOf(load)!]! += load.miles;
    counts[pairOf(load)!]!++;
  }
  const points = centres(loads, names);
  const direct = totals.map((_, pair) => {
    const [from, to] = [Math.floor(pair / size), pair % size];
    const measured = [pair, to * size + from].find((way) => counts[way]! > 0);
    if (measured !== undefined) return totals[measured]! / counts[measured]!;
    if (from === to) return 0;
    return points[from] && points[to] ? ROAD_FACTOR * greatCircleMiles(points[from], points[to]) : Infinity;
  });
  const chains = shortestChains(direct, size);
  const miles = direct.map((own, pair) => Math.round(own === Infinity ? chains[pair]! : own));
  const lost = loads.find((load) => miles[pairOf(load)!] === Infinity);
  if (lost) {
    const lane = `${showValue(lost.origin)} to ${showValue(lost.destination)}`;
    throw new InputError(
      "history",
      `nothing tells how far it is from ${lane}; give its miles, or its ends' coordinates`,
    );
  }
  return { places: names.list, miles, pairOf };
}
