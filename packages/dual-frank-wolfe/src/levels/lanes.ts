import { type InputCheck, randomStream, showValue } from "@freightopt/foundation";
import { laneKeys } from "@freightopt/foundation/internal";
import type { DeskProblem, LaneLevel, LevelSpread } from "../problem.js";
import { marketOutlook, PRICE_LEVEL, SPREAD, spreadOf } from "./market-shock.js";

type Ends = Pick<LaneLevel, "origin" | "destination">;

/** A lane with its defaults filled in. */
export type Lane = Ends & Required<Omit<LaneLevel, keyof Ends>>;

export interface Lanes {
  /** By position in the problem's loads. */
  readonly laneOf: Int32Array;
  readonly list: readonly Lane[];
}

/** The lanes of a cluster's loads. Each list is by load. */
export interface ClusterLanes {
  readonly lane: Int32Array;
  readonly spread: Float64Array;
  readonly marketWeight: Float64Array;
}

export const hasLaneLevels = ({ laneShock, laneLevels }: DeskProblem): boolean =>
  Boolean(laneShock || laneLevels?.length);

export const hasShocks = (problem: DeskProblem): boolean => Boolean(problem.marketShock) || hasLaneLevels(problem);

export function checkLaneLevels(check: InputCheck, { laneShock, laneLevels = [] }: DeskProblem): void {
  check.within("").number("laneShock", laneShock, { ...SPREAD, optional: true });
  if (!Array.isArray(laneLevels)) {
    check.fail("laneLevels", `got ${showValue(laneLevels)}, expected a list of lanes`);
    return;
  }
  const keyOf = laneKeys();
  const seen = new Set<string>();
  for (const [at, lane] of (laneLevels as readonly LaneLevel[]).entries()) {
    check.within("laneLevels", at);
    const isNamed = [lane?.origin, lane?.destination].every((end) => end === undefined || typeof end === "string");
    if (typeof lane !== "object" || lane === null || !isNamed) {
      check.fail("", `got ${showValue(lane)}, expected a lane whose origin and destination are text`);
      continue;
    }
    check.number("priceLevel", lane.priceLevel, { ...PRICE_LEVEL, optional: true });
    check.number("spread", lane.spread, { ...SPREAD, optional: true });
    check.number("marketWeight", lane.marketWeight, { min: 0, max: 1, optional: true });
    if (seen.size === seen.add(keyOf(lane)).size) check.fail("", "this lane is listed already; keep one entry for it");
  }
}

export function lanesOf({ loads, laneShock = 0, laneLevels = [] }: DeskProblem): Lanes {
  const keyOf = laneKeys();
  const stated = new Map(laneLevels.map((lane) => [keyOf(lane), lane]));
  const numberOf = new Map<string, number>();
  const list: Lane[] = [];
  const laneOf = Int32Array.from(loads, ({ origin, destination }) => {
    const key = keyOf({ origin, destination });
    if (!numberOf.has(key)) {
      const { priceLevel = 1, spread = laneShock, marketWeight = 1 } = stated.get(key) ?? {};
      numberOf.set(key, list.push({ origin, destination, priceLevel, spread, marketWeight }) - 1);
    }
    return numberOf.get(key)!;
  });
  return { laneOf, list };
}

/** The lanes of `preferred`, and those of `others` that it does not have. */
export function mergeLanes(preferred: readonly LaneLevel[] = [], others: readonly LaneLevel[] = []): LaneLevel[] {
  const keyOf = laneKeys();
  const taken = new Set(preferred.map(keyOf));
  return [...preferred, ...others.filter((lane) => !taken.has(keyOf(lane)))];
}

/** The median of what a lane's carriers ask, as a multiple of the curves, when the market is at `marketLevel`. */
export const levelOfLane = ({ priceLevel, marketWeight }: Lane, marketLevel: number): number =>
  priceLevel * marketLevel ** marketWeight;

/** A lane's own deviation on the day that `name` names. It is the same whichever cluster asks. */
export const drawDeviation = (lane: number, name: readonly [number, ...(string | number)[]]): number =>
  randomStream(...name, "lane", lane).normal();

/** What a lane's carriers are believed to ask in all, with the market's part counted in. */
export type BelievedLevel = Ends & LevelSpread;

/** For each lane of a problem's loads, in the order in which they first appear. */
export function believedLevels(problem: DeskProblem): BelievedLevel[] {
  const { typicalLevel, levels } = marketOutlook(problem.marketShock);
  const marketSpread = spreadOf(levels);
  return lanesOf(problem).list.map((lane) => ({
    origin: lane.origin,
    destination: lane.destination,
    priceLevel: levelOfLane(lane, typicalLevel),
    spread: Math.hypot(lane.spread, lane.marketWeight * marketSpread),
  }));
}
