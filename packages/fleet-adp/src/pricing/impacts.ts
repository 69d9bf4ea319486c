import type { Run } from "@freightopt/foundation";
import { slotOf } from "../model/network.js";
import type { Dispatcher } from "./dispatcher.js";
import { followVehicles } from "./follow-vehicles.js";
import type { Market } from "./market.js";
import { type Offer, type PricedSample, sampleWith } from "./offer.js";
import type { PricingOptions } from "./problem.js";
import { type Margins, shareOf, type Trace, traceOf } from "./trace.js";

/** By stream, for one sample. A hauled load counts as the share of its profit that the vehicle's type earns. */
export interface Impacts {
  readonly hauled: Float64Array;
  /** Had one more load come. */
  readonly hauledWithExtra: Float64Array;
  /** The profit that one more load would add, and that one fewer would lose. */
  readonly extra: Float64Array;
  readonly last: Float64Array;
}

/** A gain below this share of a load's profit is rounding. */
const ROUNDING = 1e-9;

function hauledIn({ network, streams }: Market, { hauled }: Trace, stream: number): number {
  const types = network.types.length;
  let sum = 0;
  for (let type = 0; type < types; type++) {
    const count = hauled[stream * types + type]!;
    if (count > 0) sum += count * shareOf(network, type, streams[stream]!.load);
  }
  return sum;
}

function noImpacts(market: Market, trace: Trace): Impacts {
  const { length } = market.streams;
  const hauled = new Float64Array(length);
  for (let stream = 0; stream < length; stream++) hauled[stream] = hauledIn(market, trace, stream);
  return { hauled, hauledWithExtra: hauled.slice(), extra: new Float64Array(length), last: new Float64Array(length) };
}

/**
 * A load takes a vehicle from its origin and brings one to its destination, and `margins`, by period, value both (section
 * 2 of the paper). Whether one more is taken, and by which type, we leave to the policy's own values: the paper's rule looks
 * at the next period's loads, which the dispatcher has not seen.
 */
function byMargins(
  market: Market,
  offer: Offer,
  { counts }: PricedSample,
  trace: Trace,
  margins: readonly Margins[],
): Impacts {
  const { network, streams } = market;
  const { lanes } = network;
  const [types, slots] = [network.types.length, network.waitingCost.length];
  const impacts = noImpacts(market, trace);
  for (let stream = 0; stream < streams.length; stream++) {
    let declined = counts[stream]!;
    for (let type = 0; type < types; type++) declined -= trace.hauled[stream * types + type]!;
    if (declined > 0) continue;
    const { load } = streams[stream]!;
    const trip = lanes.periods[load.lane]!;
    const decision = trace.decisions[load.earliest - 1]!;
    const now = margins[load.earliest - 1]!;
    const later = load.earliest + trip <= network.periods ? margins[load.earliest - 1 + trip] : undefined;
    let mostGained = ROUNDING * Math.abs(offer.profits[stream]!);
    let leastLost = Infinity;
    for (let type = 0; type < types; type++) {
      const share = shareOf(network, type, load);
      const from = slotOf(network, type, lanes.origin[load.lane]!);
      if (share === 0 || decision.state.idle[from] === 0) continue;
      const to = slotOf(network, type, lanes.destination[load.lane]!);
      const profit = share * offer.profits[stream]!;
      const pool = trip * slots + to;
      const gained = profit - decision.loss[from]! + (later ? decision.gain[pool]! : 0);
      if (gained > mostGained) {
        mostGained = gained;
        impacts.hauledWithExtra[stream] = impacts.hauled[stream]! + share;
        impacts.extra[stream] = profit - now.loss[from]! + (later ? later.gain[to]! : 0);
      }
      if (trace.hauled[stream * types + type] === 0) continue;
      const lost = profit - decision.gain[from]! + (later ? decision.loss[pool]! : 0);
      if (lost >= leastLost) continue;
      leastLost = lost;
      impacts.last[stream] = profit - now.gain[from]! + (later ? later.loss[to]! : 0);
    }
  }
  return impacts;
}

async function byResimulation(
  market: Market,
  { policy }: Dispatcher,
  offer: Offer,
  sample: PricedSample,
  trace: Trace,
  run: Run,
): Promise<Impacts | undefined> {
  const impacts = noImpacts(market, trace);
  for (const [stream, count] of sample.counts.entries()) {
    const replay = (change: number): Promise<Trace | undefined> => {
      const counts = sample.counts.map((own, at) => own + (at === stream ? change : 0));
      return traceOf(market, policy, sampleWith(market, offer, sample, counts), run);
    };
    const [more, fewer] = [await replay(1), count > 0 ? await replay(-1) : trace];
    if (!more || !fewer) return undefined;
    impacts.hauledWithExtra[stream] = hauledIn(market, more, stream);
    impacts.extra[stream] = more.profit - trace.profit;
    impacts.last[stream] = trace.profit - fewer.profit;
  }
  return impacts;
}

/** Has the dispatcher's learner play a sample, and finds each load's impact on it. Undefined if the run is interrupted. */
export async function impactsOf(
  market: Market,
  dispatcher: Dispatcher,
  offer: Offer,
  sample: PricedSample,
  estimator: PricingOptions["estimator"],
  run: Run,
): Promise<(Impacts & { profit: number }) | undefined> {
  const trace = await traceOf(market, dispatcher.learner, sample, run);
  if (!trace) return undefined;
  if (estimator === "resimulation") {
    const impacts = await byResimulation(market, dispatcher, offer, sample, trace, run);
    return impacts && { ...impacts, profit: trace.profit };
  }
  const margins =
    estimator === "paths" ? await followVehicles(market.network, dispatcher.policy, trace, run) : trace.decisions;
  return margins && { ...byMargins(market, offer, sample, trace, margins), profit: trace.profit };
}
