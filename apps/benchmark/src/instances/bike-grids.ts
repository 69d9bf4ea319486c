// The test networks of Warrington and Ruchti, §4.2 and §4.3: stations on a square of side 100, with clustered trips.

import type { RebalancingProblem, TripDemand } from "@freightopt/fleet-adp";
import { drawCount, type RandomStream, randomStream } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";

/** The paper prints one recipe, and its authors released another. The published baselines lie between the two. */
export type GridRecipe = "released" | "printed";

type Point = readonly [x: number, y: number];

const [STEPS, STEPS_PER_BRACKET, DOCKS, BIKES_PER_STATION, LONGEST_STEPS] = [12, 2, 10, 5, 2];
const CLUSTERS = [3, 5];
/** What the released recipe adds to the density of each of the 100 × 100 cells. */
const BACKGROUND = 0.0005;

/** Draws the ends of trips round some centres, whose spreads are drawn anew with each call. */
function pointDrawer(centres: readonly Point[], recipe: GridRecipe, random: RandomStream): () => Point {
  const clusters = centres.map((centre) => ({
    centre,
    variance: (random.integer(1, recipe === "released" ? 3 : 4) * 100) / centres.length,
  }));
  if (recipe === "printed") {
    return () => {
      const { centre, variance } = random.pick(clusters);
      return [random.normal(centre[0], Math.sqrt(variance)), random.normal(centre[1], Math.sqrt(variance))];
    };
  }
  const pointOf = (cell: number): Point => [(cell % 100) + 0.5, Math.floor(cell / 100) + 0.5];
  const densities = Array.from({ length: 100 * 100 }, (_, cell) => {
    const [x, y] = pointOf(cell);
    let density = BACKGROUND;
    for (const { centre, variance } of clusters)
      density += Math.exp(-((x - centre[0]) ** 2 + (y - centre[1]) ** 2) / (2 * variance)) / (2 * Math.PI * variance);
    return density;
  });
  const total = sum(densities);
  const chances = densities.map((density) => density / total);
  return () => pointOf(drawCount(chances, random));
}

function gridDemand(side: number, recipe: GridRecipe, random: RandomStream): TripDemand[] {
  const bikes = BIKES_PER_STATION * side ** 2;
  const line = (position: number): number => Math.max(0, Math.min(side - 1, Math.floor((position * side) / 100)));
  const stationAt = ([x, y]: Point): string => String(line(y) * side + line(x));
  const kinds = new Map<string, TripDemand & { trips: number }>();
  let centres: Point[][] = [];
  let drawers: (() => Point)[] = [];
  for (let step = 1; step <= STEPS; step++) {
    const isNewBracket = (step - 1) % STEPS_PER_BRACKET === 0;
    if (isNewBracket)
      centres = CLUSTERS.map((length) =>
        Array.from({ length }, () => [random.between(0, 100), random.between(0, 100)]),
      );
    if (isNewBracket || recipe === "released") drawers = centres.map((own) => pointDrawer(own, recipe, random));
    let count = random.normal(0.15 * bikes, 0.075 * bikes);
    while (recipe === "printed" && count < 0) count = random.normal(0.15 * bikes, 0.075 * bikes);
    for (let left = recipe === "printed" ? Math.round(count) : Math.trunc(count); left > 0; ) {
      const [start, end] = [drawers[0]!(), drawers[1]!()];
      const length = Math.hypot(start[0] - end[0], start[1] - end[1]);
      if (recipe === "released" && length >= 40) continue;
      const durationSteps = Math.min(LONGEST_STEPS, Math.floor(length / (recipe === "released" ? 20 : 125 / side)));
      const kind = { from: stationAt(start), to: stationAt(end), step, durationSteps };
      const key = Object.values(kind).join();
      kinds.set(key, { ...kind, trips: (kinds.get(key)?.trips ?? 0) + 1 });
      left--;
    }
  }
  return [...kinds.values()];
}

function scatterBikes(stationCount: number, random: RandomStream): number[] {
  const weights = Array.from({ length: stationCount }, () => random.next());
  const total = sum(weights);
  const chances = weights.map((weight) => weight / total);
  const bikes = weights.map(() => 0);
  for (let left = BIKES_PER_STATION * stationCount; left > 0; ) {
    const station = drawCount(chances, random);
    if (bikes[station]! === DOCKS) continue;
    bikes[station]!++;
    left--;
  }
  return bikes;
}

/** `side` × `side` stations. Trucks reach the four stations beside them in a step. */
export function bikeGrid(
  side: number,
  trucks: number,
  seed: number,
  recipe: GridRecipe = "released",
): RebalancingProblem {
  const random = randomStream(seed, "bike grid", side);
  const count = side ** 2;
  const demand = gridDemand(side, recipe, random);
  const stock = recipe === "released" ? scatterBikes(count, random) : Array<number>(count).fill(BIKES_PER_STATION);
  const stations = stock.map((bikes, at) => ({
    id: String(at),
    latitude: Math.floor(at / side) / 100,
    longitude: (at % side) / 100,
    capacity: DOCKS,
    bikes,
  }));
  return {
    steps: STEPS,
    stations,
    trucks: Array.from({ length: trucks }, (_, at) => ({
      id: String(at),
      capacity: 5,
      station: random.pick(stations).id,
    })),
    demand,
    roads: stations.flatMap(({ id }, at) =>
      [(at + 1) % side === 0 ? count : at + 1, at + side]
        .filter((to) => to < count)
        .map((to) => ({ from: id, to: String(to) })),
    ),
    moveCost: 0.001,
    handlingCost: 0.001,
  };
}
