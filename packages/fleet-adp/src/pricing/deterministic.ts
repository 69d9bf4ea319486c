import type { Run } from "@freightopt/foundation";
import { createModel, MinCostFlow } from "@freightopt/lp-core";
import { gapIn } from "../model/money-unit.js";
import { type Demand, hasRandomTravel, type KnownLoad, NONE, profitOf, slotOf } from "../model/network.js";
import { outOfTime } from "../model/out-of-time.js";
import { withCount } from "../simulation/samples.js";
import { arcsByLoad, asFlow, asLinearProblem } from "../time-space/relaxation.js";
import { buildTimeSpace, type TimeSpace } from "../time-space/time-space.js";
import { type BestRate, bestRate } from "./best-rate.js";
import type { Market } from "./market.js";
import { allowedRate, profitAt, rateFor, volumeAt } from "./rate-curve.js";

const GAP = 1e-7;
/** Small markets get more rounds: about `work` over the streams and the square of the types. */
const ROUNDS = { least: 4, most: 25, work: 20_000 };
/** Volumes that are closer than this make no piece. */
const NARROWEST = 1e-6;
/** With more than these, a run that is interrupted does not finish its round. */
const MANY_STREAMS = 20_000;

/** With priced loads first. Random trips take their shortest time, and then waiting is free, so that it is a relaxation. */
function spaceWith({ network, unpriced }: Market, priced: readonly KnownLoad[], run: Run): TimeSpace | undefined {
  const { lanes } = network;
  const arrivalOf = (lane: number, departed: number): number =>
    departed + (lanes.travelTimes[lane]?.[0]?.periods ?? lanes.periods[lane]!);
  const supplies = network.fleet.map(({ type, location, count, due, lane, departed }) => ({
    slot: slotOf(network, type, location),
    period: due ?? Math.max(2, arrivalOf(lane, departed)),
    count,
  }));
  const loads = [...priced, ...network.loads, ...unpriced.map((load) => withCount(load, load.mean))];
  const relaxed = hasRandomTravel(network) ? { ...network, waitingCost: network.waitingCost.map(() => 0) } : network;
  return buildTimeSpace(relaxed, { first: 1, last: network.periods, supplies, loads, arrivalOf }, run);
}

/** Each stream as loads that pay less and less: the chords of its concave profit between some volumes. */
function piecesOf({ streams, quotes }: Market, volumes: readonly number[][]): KnownLoad[] {
  return streams.flatMap(({ load, quote }, at) => {
    const { curve } = quotes[quote]!;
    const earned = (volume: number): number => volume * profitAt(curve, allowedRate(curve, rateFor(curve, volume)));
    const pieces: KnownLoad[] = [];
    let from = 0;
    for (const to of volumes[at]!.sort((a, b) => a - b)) {
      if (to - from < NARROWEST) continue;
      pieces.push({ ...withCount(load, load.mean * (to - from)), profit: (earned(to) - earned(from)) / (to - from) });
      from = to;
    }
    return pieces;
  });
}

/** The optimum, and by node what a vehicle is worth in it. Undefined if the run is interrupted. */
async function solveForWorth(space: TimeSpace, run: Run): Promise<{ profit: number; worth: Float64Array } | undefined> {
  const flow = asFlow(space);
  if (flow) {
    const result = new MinCostFlow(flow).solve({ shouldStop: () => run.interruption !== undefined });
    if (result.status !== "optimal") return undefined;
    const { potential } = result;
    return { profit: -result.objective, worth: potential.map((own) => own - potential[space.end]!) };
  }
  const model = await createModel(asLinearProblem(space));
  try {
    const result = model.solve({
      method: "interior-point",
      signal: run.signal,
      timeLimitSeconds: run.remainingSeconds,
    });
    return result.status === "optimal" ? { profit: result.objective, worth: result.rowDuals! } : undefined;
  } finally {
    model.dispose();
  }
}

/** The Lagrangian relaxation of the vehicles' balance, in which each rate is set alone. Any worths give an upper bound. */
class Relaxation {
  readonly #market: Market;
  /** Each stream is one load with a profit of 1, so that its arcs' profits are the shares that the types earn. */
  readonly space: TimeSpace;
  readonly #arcs: number[][];
  #worth = new Float64Array(0);

  constructor(market: Market, space: TimeSpace) {
    this.#market = market;
    this.space = space;
    this.#arcs = arcsByLoad(this.space);
  }

  /** Takes these worths, raised until no empty move or wait gains. Gives the bound's part that no rate moves. */
  setWorth(given: Float64Array): number {
    const { tail, head, profit, load, supply, end, horizon } = this.space;
    const worth = new Float64Array(end + 1);
    worth.set(given.subarray(0, end));
    for (let arc = tail.length - 1; arc >= 0; arc--)
      if (load[arc] === NONE) worth[tail[arc]!] = Math.max(worth[tail[arc]!]!, profit[arc]! + worth[head[arc]!]!);
    this.#worth = worth;
    let bound = supply.reduce((sum, count, node) => sum + count * worth[node]!, 0);
    for (let at = this.#market.streams.length; at < horizon.loads.length; at++)
      bound += horizon.loads[at]!.count * this.#margin(at, 1);
    return bound;
  }

  #margin(load: number, scale: number): number {
    const { tail, head, profit } = this.space;
    let most = 0;
    for (const arc of this.#arcs[load]!)
      most = Math.max(most, scale * profit[arc]! + this.#worth[head[arc]!]! - this.#worth[tail[arc]!]!);
    return most;
  }

  /** For some streams of one lane that share a rate. */
  best(own: readonly number[]): BestRate {
    const { streams, quotes } = this.#market;
    const { tail, head, profit } = this.space;
    const { curve } = quotes[streams[own[0]!]!.quote]!;
    let leastProfit = Infinity;
    for (const stream of own)
      for (const arc of this.#arcs[stream]!)
        leastProfit = Math.min(leastProfit, (this.#worth[tail[arc]!]! - this.#worth[head[arc]!]!) / profit[arc]!);
    return bestRate(curve, curve.costPerMile + leastProfit / curve.miles, (rate) =>
      own.reduce((sum, stream) => sum + streams[stream]!.load.mean * this.#margin(stream, profitAt(curve, rate)), 0),
    );
  }
}

const total = (answers: readonly BestRate[]): number => answers.reduce((sum, { most }) => sum + most, 0);

/** The best rates, and so a bound, if every load found a vehicle at no cost. It needs no network. */
function withFreeVehicles({ network, quotes, streams, unpriced }: Market): { rates: Float64Array; bound: number } {
  const byLane: BestRate[] = [];
  for (const { lane, curve } of quotes)
    byLane[lane] ??= bestRate(curve, curve.costPerMile, (rate) => Math.max(0, profitAt(curve, rate)));
  const mostFor = (load: Demand): number =>
    Math.max(0, ...network.types.map((_, type) => profitOf(network, type, load)));
  let bound = 0;
  for (const { load } of streams) bound += load.mean * byLane[load.lane]!.most;
  for (const load of unpriced) bound += load.mean * mostFor(load);
  for (const load of network.loads) bound += load.count * mostFor(load);
  return { rates: Float64Array.from(quotes, ({ lane }) => byLane[lane]!.rate), bound };
}

/**
 * The paper's program (34), in which every lane has exactly its mean of loads. With a rate for each period it is concave
 * in the loads hauled, and is solved by column generation: a piecewise-linear flow gives what vehicles are worth, and the
 * best rates at those worths give the next breakpoints. The flow's value lies below the optimum, so `bound` is the
 * Lagrangian one. No allowed rates and no policy have a higher expected profit. Where periods share a rate the bound
 * holds that too, and the rates are the best at the same worths, which need not be the best of all.
 */
export async function deterministicRates(market: Market, run: Run): Promise<{ rates: Float64Array; bound: number }> {
  const { streams, quotes, network } = market;
  const isLate = (): boolean => streams.length > MANY_STREAMS && run.interruption !== undefined;
  const space = isLate()
    ? undefined
    : spaceWith(
        market,
        streams.map(({ load }) => ({ ...withCount(load, 1), profit: 1 })),
        run,
      );
  if (!space) return (await outOfTime(run)) ?? withFreeVehicles(market);
  const relaxation = new Relaxation(market, space);
  const curves = streams.map(({ quote }) => quotes[quote]!.curve);
  const volumes = curves.map((curve) => [volumeAt(curve, curve.highest), volumeAt(curve, curve.lowest)]);
  const affordable = ROUNDS.work / (streams.length * network.types.length ** 2);
  const rounds = Math.max(ROUNDS.least, Math.min(ROUNDS.most, Math.floor(affordable)));
  let solved: Awaited<ReturnType<typeof solveForWorth>> = { profit: -Infinity, worth: new Float64Array(0) };
  let best = { rates: new Float64Array(0), bound: Infinity };
  for (let round = 0; solved; round++) {
    run.report({ stage: "bounding the profit", iteration: round, fraction: round / rounds });
    const fixedPart = relaxation.setWorth(solved.worth);
    const alone: BestRate[] = [];
    while (alone.length < streams.length && !isLate()) alone.push(relaxation.best([alone.length]));
    if (alone.length < streams.length) return round > 0 ? best : withFreeVehicles(market);
    const shared = quotes.map(({ streams: own }) => (own.length === 1 ? alone[own[0]!]! : relaxation.best(own)));
    const bound = fixedPart + total(shared);
    if (bound < best.bound) best = { rates: Float64Array.from(shared, ({ rate }) => rate), bound };
    await run.breathe();
    const isSolved =
      relaxation.space.tail.length === 0 || gapIn(network.moneyUnit, solved.profit, fixedPart + total(alone)) < GAP;
    if (isSolved || round === rounds || run.interruption) break;
    for (const [at, { rate }] of alone.entries()) {
      const volume = volumeAt(curves[at]!, rate);
      volumes[at]!.push(volume);
      // Scarce vehicles will ask for less than the first answer, which takes them as free.
      if (round === 0) volumes[at]!.push(volume / 3, (2 * volume) / 3);
    }
    const pieces = spaceWith(market, piecesOf(market, volumes), run);
    solved = await (pieces ? solveForWorth(pieces, run) : outOfTime(run));
  }
  return best;
}
