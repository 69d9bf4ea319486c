import { type RandomStream, type Run, SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";
import type { ConcaveFunction } from "@freightopt/value-functions";
import { type Demand, type ExpectedLoad, type Network, NONE, profitOf } from "../model/network.js";
import type { FleetState, Move } from "../model/policy.js";
import { LoadDrawer } from "../simulation/samples.js";
import { expectedRecourse, type Market, type Offer } from "./recourse.js";

/** One thing that a free vehicle can do now. */
interface Choice {
  readonly origin: number;
  /** `NONE` for waiting. */
  readonly lane: number;
  /** A position in the state's loads, or `NONE`. */
  readonly load: number;
  readonly profit: number;
  readonly capacity: number;
  /** Where and when the vehicle is next free. */
  readonly market: number;
}

/** Today's choices, and the markets that they lead to. A "flow" holds the vehicles on each choice. */
export interface TwoStage {
  /** By location. */
  readonly idle: Int32Array;
  readonly choices: readonly Choice[];
  readonly markets: readonly Market[];
  /** By market and offer, the loads of one sample. */
  draw(random: RandomStream): Float64Array[];
}

/** For one vehicle type, fixed travel times and no windows. */
export function twoStageOf(network: Network, { period, idle, inbound, loads }: FleetState): TwoStage {
  const { lanes, locations, emptyCost, waitingCost } = network;
  const markets: { offers: (Offer & { row: Demand })[]; unused: number; inbound: number }[] = [];
  const numberOf = new Map<number, number>();
  const keyOf = (location: number, when: number): number =>
    when > network.periods ? NONE : when * locations.length + location;
  const marketAt = (location: number, when: number) => markets[numberOf.get(keyOf(location, when)) ?? NONE];
  const leastCostAt = (location: number): number =>
    emptyCost
      .subarray(lanes.first[location], lanes.first[location + 1])
      .reduce((least, cost) => Math.min(least, cost), waitingCost[location]!);

  const choices: Choice[] = [];
  let lastArrival = period;
  const add = (origin: number, lane: number, load: number, profit: number, capacity = Infinity): void => {
    if (idle[origin] === 0 || profit === -Infinity) return;
    const [to, arrival] =
      lane === NONE ? [origin, period + 1] : [lanes.destination[lane]!, period + lanes.periods[lane]!];
    const key = keyOf(to, arrival);
    if (!numberOf.has(key))
      numberOf.set(key, markets.push({ offers: [], unused: key === NONE ? 0 : 0 - leastCostAt(to), inbound: 0 }) - 1);
    choices.push({ origin, lane, load, profit, capacity, market: numberOf.get(key)! });
    lastArrival = Math.max(lastArrival, arrival);
  };
  for (const location of locations.keys()) add(location, NONE, NONE, -waitingCost[location]!);
  for (const [lane, origin] of lanes.origin.entries()) add(origin, lane, NONE, -emptyCost[lane]!);
  for (const [at, load] of loads.entries())
    if (load.earliest === period) add(lanes.origin[load.lane]!, load.lane, at, profitOf(network, 0, load), load.count);

  for (const { location, due, count } of inbound) {
    const market = marketAt(location, due!);
    if (market) market.inbound += count;
  }
  const offer = (row: Demand, mean: number, law: Offer["law"]): void => {
    const [market, profit] = [marketAt(lanes.origin[row.lane]!, row.earliest), profitOf(network, 0, row)];
    if (market && profit > market.unused) market.offers.push({ profit, mean, law, row });
  };
  for (const load of loads) offer(load, load.count, "certain");
  for (const row of network.forecast) {
    if (row.knownFrom > lastArrival) break;
    if (row.knownFrom > period) offer(row, row.mean, row.isSingle ? "single" : "poisson");
  }
  for (const { offers } of markets) offers.sort((a, b) => b.profit - a.profit);

  let drawers: LoadDrawer[] | undefined;
  const draw = (random: RandomStream): Float64Array[] => {
    // A drawn load's id tells which offer it came from.
    drawers ??= markets.map(
      ({ offers }) =>
        new LoadDrawer(
          offers.flatMap(({ row, law }, at) => (law === "certain" ? [] : [{ ...(row as ExpectedLoad), id: `${at}` }])),
        ),
    );
    return markets.map(({ offers }, market) => {
      const counts = new Float64Array(offers.map(({ law, mean }) => (law === "certain" ? mean : 0)));
      for (const { id, count } of drawers![market]!.draw(random)) counts[Number(id)] = count;
      return counts;
    });
  };
  return { idle, choices, markets, draw };
}

const freeVehicles = ({ idle }: TwoStage): number => sum(idle);

/** By market, its vehicles after a flow. */
export function suppliesAfter({ choices, markets }: TwoStage, flow: ArrayLike<number>): number[] {
  const supplies = markets.map(({ inbound }) => inbound);
  for (let at = 0; at < choices.length; at++) supplies[choices[at]!.market]! += flow[at]!;
  return supplies;
}

/** The flow that earns the most today plus what the curves, by market, say that its vehicles will earn: a min-cost flow. */
export function bestFlow(stage: TwoStage, curves: readonly ConcaveFunction[]): Float64Array {
  const { idle, choices, markets } = stage;
  const sink = idle.length + markets.length;
  const tail = choices.map(({ origin }) => origin);
  const head = choices.map(({ market }) => idle.length + market);
  const cost = choices.map(({ profit }) => -profit);
  const capacity = choices.map((choice) => choice.capacity);
  for (const [market, curve] of curves.entries()) {
    const { inbound } = markets[market]!;
    for (let segment = curve.segmentAfter(inbound); segment < curve.segmentCount; segment++) {
      tail.push(idle.length + market);
      head.push(sink);
      cost.push(-curve.segmentSlope(segment));
      capacity.push(curve.segmentEnd(segment) - Math.max(inbound, curve.segmentStart(segment)));
    }
  }
  const supply = [...idle, ...markets.map(() => 0), -freeVehicles(stage)];
  const result = new MinCostFlow({ nodeCount: sink + 1, supply, tail, head, cost, capacity }).solve();
  if (result.status !== "optimal") throw new SolverError(`today's moves came out ${result.status}`);
  return result.flow.slice(0, choices.length);
}

export function exactCurves(stage: TwoStage, run?: Run): ConcaveFunction[] {
  const free = freeVehicles(stage);
  return stage.markets.map((market) => expectedRecourse(market, market.inbound + free, run));
}

/** A flow's profit today plus its exact expected recourse. */
export function expectedProfit(stage: TwoStage, flow: ArrayLike<number>): number {
  const today = stage.choices.reduce((sum, { profit }, at) => sum + profit * flow[at]!, 0);
  return suppliesAfter(stage, flow).reduce(
    (sum, supply, market) => sum + expectedRecourse(stage.markets[market]!, supply).valueAt(supply),
    today,
  );
}

export const movesOf = ({ choices }: TwoStage, flow: ArrayLike<number>): Move[] =>
  choices.flatMap(({ lane, load }, at) =>
    lane !== NONE && flow[at]! > 0 ? [{ type: 0, lane, load, count: flow[at]! }] : [],
  );
