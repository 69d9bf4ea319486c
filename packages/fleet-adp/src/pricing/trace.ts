import type { Run } from "@freightopt/foundation";
import { Learner } from "../learning/learner.js";
import { type Demand, type Network, NONE } from "../model/network.js";
import type { FleetState, Move, Policy } from "../model/policy.js";
import { simulate } from "../simulation/simulate.js";
import type { Market } from "./market.js";
import type { PricedSample } from "./offer.js";

/** What one vehicle more gains, and one fewer loses. */
export interface Margins {
  readonly gain: Float64Array;
  readonly loss: Float64Array;
}

/** One period of a sample. Its margins are by slot and then by pool, and are empty unless a learner played it. */
interface Decision extends Margins {
  readonly state: FleetState;
  readonly moves: readonly Move[];
}

/** How a policy played a sample. */
export interface Trace {
  readonly profit: number;
  /** From period 1, at position 0. */
  readonly decisions: readonly Decision[];
  /** By `stream * types + type`. */
  readonly hauled: Int32Array;
}

const UNKNOWN = new Float64Array(0);

/** The share of a load's profit that a type earns; 0 if it may not haul it. */
export function shareOf({ suitability, classes, loadedProfit, lanes }: Network, type: number, load: Demand): number {
  if (loadedProfit[type * lanes.count + load.lane] === -Infinity) return 0;
  return load.loadClass === NONE ? 1 : suitability[type * classes.length + load.loadClass]!;
}

/** Undefined if the run is interrupted first. */
export async function traceOf(
  { network, streams }: Market,
  policy: Policy,
  sample: PricedSample,
  run: Run,
): Promise<Trace | undefined> {
  const types = network.types.length;
  const decisions: Decision[] = [];
  const hauled = new Int32Array(streams.length * types);
  const marginals = policy instanceof Learner ? policy.marginals : undefined;
  const watched: Policy = {
    async decide(state) {
      const moves = await policy.decide(state, run, sample.number);
      const [gain, loss] = [marginals?.gain.slice() ?? UNKNOWN, marginals?.loss.slice() ?? UNKNOWN];
      decisions.push({ state, moves, gain, loss });
      for (const { load, type, count } of moves) {
        const stream = load === NONE ? undefined : sample.streamOf.get(state.loads[load]!);
        if (stream !== undefined) hauled[stream * types + type]! += count;
      }
      return moves;
    },
  };
  const played = await simulate(network, watched, sample, run);
  return played && { profit: played.profit, decisions, hauled };
}
