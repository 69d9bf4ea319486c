import type { Run } from "@freightopt/foundation";
import { type Inbound, type KnownLoad, type Network, slotOf } from "./network.js";

/** All that a dispatcher knows at the start of a period, besides the network and its forecast. */
export interface FleetState {
  readonly period: number;
  /** By slot, the vehicles that are free now. */
  readonly idle: Int32Array;
  readonly inbound: readonly Inbound[];
  /** Those that are known and can still be picked up, now or later, each with what is left of its count. */
  readonly loads: readonly KnownLoad[];
}

/** Vehicles that leave now. Those that are not moved wait. */
export interface Move {
  readonly type: number;
  readonly lane: number;
  /** A position in the state's loads, or `NONE`. */
  readonly load: number;
  readonly count: number;
}

export interface Policy {
  /** `sample` is only there to name the policy's own random streams. Once `run` is interrupted, the moves do not count. */
  decide(state: FleetState, run: Run, sample: number): readonly Move[] | Promise<readonly Move[]>;
  dispose?(): void;
}

/** The network as a policy may see it: its loads come only through the state. */
export const asKnown = (network: Network): Network => ({ ...network, loads: [], histories: undefined }) as Network;

/** One kind of policy. A `Spec` is plain data, so that it can be stored or sent to a thread. */
export interface PolicyKind<Spec> {
  /** What the policy cannot honour in this problem, as a clause such as "it needs one vehicle type". */
  objection(network: Network, spec: Spec): string | undefined;
  create(network: Network, spec: Spec): Policy | Promise<Policy>;
}

/** How the problem's own fleet and loads stand in a period, if nothing has moved before it. */
export function stateAt(network: Network, period: number): FleetState {
  const idle = new Int32Array(network.waitingCost.length);
  const isFree = ({ due }: Inbound): boolean => due !== undefined && due <= period;
  for (const { type, location, count } of network.fleet.filter(isFree)) idle[slotOf(network, type, location)]! += count;
  return {
    period,
    idle,
    inbound: network.fleet.filter((vehicles) => !isFree(vehicles) && vehicles.count > 0),
    loads: network.loads.filter(({ knownFrom, latest, count }) => knownFrom <= period && latest >= period && count > 0),
  };
}
