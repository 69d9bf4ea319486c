import { randomStream } from "@freightopt/foundation";
import type { KnownLoad } from "../model/network.js";
import { type Sample, withCount } from "../simulation/samples.js";
import type { Market } from "./market.js";
import { profitAt, volumeAt } from "./rate-curve.js";

/** Some rates, by quote, and what they make of each stream. */
export interface Offer {
  readonly rates: Float64Array;
  readonly means: Float64Array;
  readonly profits: Float64Array;
}

export type SampleName = Omit<Sample, "loads">;

export interface PricedSample extends Sample {
  /** By stream. */
  readonly counts: Int32Array;
  /** The simulator hands a load on as it is until some of it is taken, so a priced load is known by its identity. */
  readonly streamOf: ReadonlyMap<KnownLoad, number>;
}

export function offerAt({ quotes, streams }: Market, rates: Float64Array): Offer {
  const [means, profits] = [new Float64Array(streams.length), new Float64Array(streams.length)];
  for (let at = 0; at < quotes.length; at++) {
    const { curve, streams: own } = quotes[at]!;
    const volume = volumeAt(curve, rates[at]!);
    for (const stream of own) {
      means[stream] = volume * streams[stream]!.load.mean;
      profits[stream] = profitAt(curve, rates[at]!);
    }
  }
  return { rates, means, profits };
}

/** The named sample, with so many loads in each stream. */
export function sampleWith(market: Market, offer: Offer, name: SampleName, counts: Int32Array): PricedSample {
  const { seed, purpose, number } = name;
  const streamOf = new Map<KnownLoad, number>();
  for (let at = 0; at < counts.length; at++)
    if (counts[at]! > 0)
      streamOf.set(Object.assign(withCount(market.streams[at]!.load, counts[at]!), { profit: offer.profits[at] }), at);
  const unpriced = market.unpricedDrawer.draw(randomStream(seed, purpose, "loads", number));
  return { seed, purpose, number, counts, streamOf, loads: [...market.network.loads, ...unpriced, ...streamOf.keys()] };
}

/** Samples of one name are coupled across offers: a higher rate keeps some of the loads of a lower one, and adds none. */
export function drawSample(market: Market, offer: Offer, name: SampleName): PricedSample {
  const random = randomStream(name.seed, name.purpose, "priced loads", name.number);
  return sampleWith(market, offer, name, market.streamDrawer.drawThinned(random, offer.means));
}
