import { type RandomStream, randomStream } from "@freightopt/foundation";
import { firstAbove, pickByWeight } from "@freightopt/foundation/internal";
import type { ExpectedLoad, KnownLoad, Network } from "../model/network.js";

/** One run of the horizon: the loads that come, and the name of its travel times. */
export interface Sample {
  readonly seed: number;
  /** Samples drawn for different purposes are independent. */
  readonly purpose: "training" | "trial" | "evaluation";
  readonly number: number;
  readonly loads: readonly KnownLoad[];
}

export const withCount = (
  { id, lane, loadClass, profit, earliest, latest, knownFrom }: ExpectedLoad,
  count: number,
): KnownLoad => ({
  id,
  lane,
  loadClass,
  profit,
  earliest,
  latest,
  knownFrom,
  count,
});

/** Draws from some of a forecast again and again, in time that grows with the loads drawn and not with its rows. */
export class LoadDrawer {
  readonly #singles: readonly ExpectedLoad[];
  readonly #streams: readonly ExpectedLoad[];
  /** The Poisson means laid end to end. The points of one process of rate 1 along them are the loads. */
  readonly #ends: Float64Array;

  constructor(forecast: readonly ExpectedLoad[]) {
    this.#singles = forecast.filter(({ isSingle }) => isSingle);
    this.#streams = forecast.filter(({ isSingle }) => !isSingle);
    this.#ends = new Float64Array(this.#streams.length);
    for (const [at, { mean }] of this.#streams.entries()) this.#ends[at] = mean + (at > 0 ? this.#ends[at - 1]! : 0);
  }

  draw(random: RandomStream): KnownLoad[] {
    const loads = this.#singles.filter(({ mean }) => random.next() < mean).map((order) => withCount(order, 1));
    this.#scatter(random, undefined, (row, count) => loads.push(withCount(this.#streams[row]!, count)));
    return loads;
  }

  /**
   * The counts of the Poisson rows if each had a smaller mean. A row keeps the points in the first `means[row]` of its
   * stretch, so with equal random numbers a smaller mean never has more loads.
   */
  drawThinned(random: RandomStream, means: Float64Array): Int32Array {
    const counts = new Int32Array(means.length);
    this.#scatter(random, means, (row, count) => {
      counts[row] = count;
    });
    return counts;
  }

  #scatter(random: RandomStream, means: Float64Array | undefined, visit: (row: number, count: number) => void): void {
    const ends = this.#ends;
    const gap = (): number => -Math.log(1 - random.next());
    for (let point = gap(), row = 0; point < (ends.at(-1) ?? 0); ) {
      row = firstAbove(ends, point, row);
      let count = 0;
      const kept = means ? (row > 0 ? ends[row - 1]! : 0) + means[row]! : Infinity;
      for (; point < ends[row]!; point += gap()) if (point < kept) count++;
      visit(row, count);
    }
  }
}

/** Gives each numbered sample: the certain loads, and a draw from the forecast. Equal numbers give equal samples. */
export function samplesOf(network: Network, seed: number, purpose: Sample["purpose"]): (number: number) => Sample {
  const drawer = new LoadDrawer(network.forecast);
  return (number) => ({
    seed,
    purpose,
    number,
    loads: [...network.loads, ...drawer.draw(randomStream(seed, purpose, "loads", number))],
  });
}

/**
 * Gives the arrival period of one vehicle after another that leaves on a lane in a period, given that none arrives before
 * `notBefore`. The k-th vehicle meets the same road under every policy.
 */
export function arrivalsOf(
  { lanes, arriveTogether }: Network,
  sample: Sample,
  lane: number,
  departed: number,
  notBefore = -Infinity,
): () => number {
  const times = lanes.travelTimes[lane]?.filter(({ periods }) => departed + periods >= notBefore);
  if (!times?.length) return () => Math.max(notBefore, departed + lanes.periods[lane]!);
  const random = randomStream(sample.seed, sample.purpose, "travel", sample.number, lane, departed);
  const chances = times.map(({ probability }) => probability);
  const draw = (): number => departed + times[pickByWeight(chances, random.next())]!.periods;
  const shared = arriveTogether ? draw() : undefined;
  return () => shared ?? draw();
}
