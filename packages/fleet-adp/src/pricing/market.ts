import { InputCheck, InputError, nameKey, showValue } from "@freightopt/foundation";
import { STRANDS } from "../learning/learned-policy.js";
import { compile } from "../model/compile.js";
import { barsWaiting, type ExpectedLoad, type Network } from "../model/network.js";
import type { Forecast } from "../model/problem.js";
import { LoadDrawer } from "../simulation/samples.js";
import type { PricedLane, PricingProblem } from "./problem.js";
import { type RateCurve, rateFor, volumeAt } from "./rate-curve.js";

/** One rate to set: a lane in a block of periods. */
interface Quote {
  readonly lane: number;
  readonly periods: readonly number[];
  readonly curve: RateCurve;
  /** Positions in the market's streams. */
  readonly streams: number[];
}

/** The priced loads of one row of the forecast in one period. The load's mean is that at the current rate. */
interface Stream {
  readonly load: ExpectedLoad;
  readonly quote: number;
}

/** A checked pricing problem by indices. */
export interface Market {
  readonly network: Network;
  readonly quotes: readonly Quote[];
  readonly streams: readonly Stream[];
  /** The rest of the forecast, which no rate moves. */
  readonly unpriced: readonly ExpectedLoad[];
  readonly unpricedDrawer: LoadDrawer;
  /** Of the streams at a rate of 0. Every other rate keeps a part of those loads. */
  readonly streamDrawer: LoadDrawer;
}

const RATE = { min: 0, max: 1e15 };

/** Leaves what is no list of objects for `compile` to refuse. */
const mapObjects = <Item>(list: readonly Item[], change: (item: Item, at: number) => Item): readonly Item[] =>
  Array.isArray(list) ? list.map((item, at) => (item && typeof item === "object" ? change(item, at) : item)) : list;

/** Each row of the forecast takes its position as its id. */
function networkOf(problem: PricingProblem): Network {
  const withEmptyCost = (lane: PricedLane): PricedLane => {
    const cost = lane.miles! * lane.costPerMile!;
    return problem.vehicleTypes?.length || !(cost >= 0) ? lane : { ...lane, emptyCost: lane.emptyCost ?? cost };
  };
  const numbered = (row: Forecast, at: number): Forecast => ({ ...row, id: `${at}`, profit: row.profit ?? 0 });
  return compile({
    ...problem,
    lanes: mapObjects(problem?.lanes, withEmptyCost),
    forecast: mapObjects(problem?.forecast ?? [], numbered),
  });
}

function curveOf(check: InputCheck, lane: PricedLane, maxChange = Infinity): RateCurve | undefined {
  const { miles, costPerMile, currentRate, elasticity, curvature = 1, minRate, maxRate } = lane as Required<PricedLane>;
  const checks = [
    check.number("miles", miles, { above: 0, hint: "rates are by the mile" }),
    check.number("costPerMile", costPerMile, RATE),
    check.number("currentRate", currentRate, { ...RATE, min: 1e-15 }),
    check.number("elasticity", elasticity, { min: 0.01, max: 50, hint: "it is the % of loads that a 1% rise loses" }),
    check.number("curvature", curvature, { min: 1, max: 10 }),
    check.number("minRate", minRate, { ...RATE, optional: true }) &&
      check.number("maxRate", maxRate, { ...RATE, min: minRate ?? 0, optional: true }),
  ];
  if (checks.includes(false)) return undefined;
  const top = rateFor({ currentRate, elasticity, curvature }, 0);
  if (minRate > top)
    check.fail("minRate", `got ${minRate}, but no loads are left above ${Number(top.toPrecision(4))}; lower it`);
  const limited = (rate: number): number => Math.max(minRate ?? 0, Math.min(maxRate ?? top, top, rate));
  const [lowest, highest] = [limited(currentRate * (1 - maxChange)), limited(currentRate * (1 + maxChange))];
  return { miles, costPerMile, currentRate, elasticity, curvature, lowest, highest };
}

/** By period, from position 1, the periods that share its rate. */
function blocksOf(check: InputCheck, { blocks = "horizon", periods }: PricingProblem): (readonly number[])[] {
  const alone = Array.from({ length: periods + 1 }, (_, period): readonly number[] => [period]);
  if (blocks === "period") return alone;
  if (blocks === "horizon") return alone.fill(alone.slice(1).flat());
  if (!Array.isArray(blocks) || !blocks.every(Array.isArray))
    throw new InputError("blocks", `got ${showValue(blocks)}, expected "horizon", "period" or lists of periods`);
  const seen = new Set<number>();
  for (const [at, block] of (blocks as readonly number[][]).entries()) {
    const sorted = [...block].sort((a, b) => a - b);
    for (const period of block) {
      if (!check.within("blocks", at).number("", period, { whole: true, min: 1, max: periods })) continue;
      if (seen.size === seen.add(period).size) check.fail("", `period ${period} comes twice; keep it in one block`);
      alone[period] = sorted;
    }
  }
  return alone;
}

const keyOf = (origin: string, destination: string): string => `${nameKey(origin)}\n${nameKey(destination)}`;

/** By the lanes' keys. A lane at fault has a key but no curve. */
function curvesOf(check: InputCheck, problem: PricingProblem): Map<string, RateCurve | undefined> {
  const curves = new Map<string, RateCurve | undefined>();
  for (const [at, lane] of problem.lanes.entries())
    if (lane.currentRate !== undefined)
      curves.set(keyOf(lane.origin, lane.destination), curveOf(check.within("lanes", at), lane, problem.maxChange));
  const pricedLanes = new Set<string>();
  for (const [at, row] of (problem.forecast ?? []).entries()) {
    if (row.profit !== undefined) continue;
    const key = keyOf(row.origin, row.destination);
    pricedLanes.add(key);
    check.within("forecast", at);
    if (!curves.has(key))
      check.fail("destination", "this lane has no current rate; give it one in the lanes, or give this row a profit");
    if (row.probability !== undefined)
      check.fail("probability", "a single order cannot be priced; give its profit, or a mean count of loads");
    if (row.windowPeriods)
      check.fail("windowPeriods", `got ${row.windowPeriods}, but a priced load has one period for its pickup; use 0`);
  }
  for (const [at, { origin, destination, loadedProfit }] of (problem.rates ?? []).entries())
    if (loadedProfit !== undefined && pricedLanes.has(keyOf(origin, destination)))
      check.within("rates", at).fail("loadedProfit", "fixes the profit of a lane that is to be priced; leave it out");
  return curves;
}

/** Throws an `InputError` with the problem's faults. */
export function compileMarket(problem: PricingProblem): Market {
  const network = networkOf(problem);
  const { lanes, locations } = network;
  if (barsWaiting(network))
    throw new InputError("rates", `no lane can be priced, since ${STRANDS}; give waiting a cost instead`);
  const check = new InputCheck();
  check.number("maxChange", problem.maxChange, { min: 0, max: 1, optional: true, hint: "write 15% as 0.15" });
  check.finish();
  const [curves, blocks] = [curvesOf(check, problem), blocksOf(check, problem)];
  check.finish();

  const isPriced = ({ id }: ExpectedLoad): boolean => problem.forecast![Number(id)]!.profit === undefined;
  const placeOf = ({ lane, earliest }: ExpectedLoad): number => lane * blocks.length + blocks[earliest]![0]!;
  const priced = network.forecast.filter(isPriced).sort((a, b) => placeOf(a) - placeOf(b));
  if (priced.length === 0)
    throw new InputError("forecast", "has no loads to price; give some rows a mean count above 0 and no profit");
  const curveByLane = Array.from(lanes.origin, (origin, lane) =>
    curves.get(keyOf(locations[origin]!, locations[lanes.destination[lane]!]!)),
  );
  const quotes: Quote[] = [];
  const streams = priced.map((load, at): Stream => {
    if (at === 0 || placeOf(load) !== placeOf(priced[at - 1]!))
      quotes.push({ lane: load.lane, periods: blocks[load.earliest]!, curve: curveByLane[load.lane]!, streams: [] });
    quotes.at(-1)!.streams.push(at);
    return { load, quote: quotes.length - 1 };
  });
  const unpriced = network.forecast.filter((load) => !isPriced(load));
  const atNoCharge = priced.map((load) => ({ ...load, mean: load.mean * volumeAt(curveByLane[load.lane]!, 0) }));
  return {
    network,
    quotes,
    streams,
    unpriced,
    unpricedDrawer: new LoadDrawer(unpriced),
    streamDrawer: new LoadDrawer(atNoCharge),
  };
}
