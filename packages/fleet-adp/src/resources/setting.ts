import { type KnownLoad, type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { Rules } from "./rules.js";

export interface Resource<Attributes> {
  readonly type: number;
  readonly location: number;
  readonly period: number;
  readonly attributes: Attributes;
}

interface Lateness {
  readonly duePeriod: number;
  readonly penalty: number;
}

/** All that a search needs, by indices. It plans from period `first` to the network's last. */
export interface Setting<Attributes> {
  readonly network: Network;
  readonly first: number;
  readonly resources: readonly Resource<Attributes>[];
  readonly loads: readonly KnownLoad[];
  /** By load. */
  readonly lateness: readonly (Lateness | undefined)[];
  readonly rules: Rules<Attributes>;
}

/** What one truckload pays for being picked up in a period. One that never is waits until its window has closed. */
export function latePenaltyOf(
  { loads, lateness }: Pick<Setting<unknown>, "loads" | "lateness">,
  load: number,
  period = loads[load]!.latest + 1,
): number {
  const late = lateness[load];
  return late ? late.penalty * Math.max(0, period - late.duePeriod) : 0;
}

/** The profit of a plan that hauls nothing, before the costs of waiting. */
export const profitOfNoLoads = (setting: Pick<Setting<unknown>, "loads" | "lateness">): number =>
  setting.loads.reduce((sum, { count }, load) => sum - count * latePenaltyOf(setting, load), 0);

/**
 * What a move adds to that, before the rules have their say; minus infinity if the problem bars it. A load is credited with
 * the penalty that leaving now avoids. Else a load would grow less attractive the longer it had waited.
 */
export function earningsOf<Attributes>(
  setting: Setting<Attributes>,
  type: number,
  period: number,
  lane: number,
  load: number,
): number {
  const { network, loads, lateness } = setting;
  if (load === NONE) return -network.emptyCost[type * network.lanes.count + lane]!;
  const profit = profitOf(network, type, loads[load]!);
  return lateness[load] ? profit + latePenaltyOf(setting, load) - latePenaltyOf(setting, load, period) : profit;
}

/** A move that takes longer than its lane is charged as waiting at its end, as far as that lies within the horizon. */
export function delayCostOf(network: Network, type: number, period: number, lane: number, periods: number): number {
  const { lanes, waitingCost } = network;
  const delay = Math.min(period + periods, network.periods + 1) - period - lanes.periods[lane]!;
  return delay > 0 ? delay * waitingCost[slotOf(network, type, lanes.destination[lane]!)]! : 0;
}
