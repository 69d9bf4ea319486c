import type { Run } from "@freightopt/foundation";
import { type Network, slotOf } from "../model/network.js";
import type { FleetState, Move, Policy } from "../model/policy.js";
import { scoreMoves } from "../simulation/score-moves.js";
import type { Margins, Trace } from "./trace.js";

/** What moves earn now, and how many vehicles they send to each `(period - 1) * slots + slot` within the horizon. */
function outcomeOf(
  network: Network,
  state: FleetState,
  moves: readonly Move[],
): { profit: number; arrivals: Map<number, number> } {
  const { profit, waiting } = scoreMoves(network, state, moves);
  const arrivals = new Map<number, number>();
  const add = (period: number, slot: number, count: number): void => {
    const node = (period - 1) * waiting.length + slot;
    if (count > 0 && period <= network.periods) arrivals.set(node, (arrivals.get(node) ?? 0) + count);
  };
  for (const [slot, count] of waiting.entries()) add(state.period + 1, slot, count);
  for (const { type, lane, count } of moves)
    add(state.period + network.lanes.periods[lane]!, slotOf(network, type, network.lanes.destination[lane]!), count);
  return { profit, arrivals };
}

/**
 * By period, the real profit that one vehicle more or fewer in each slot makes over the rest of a sample. From the last
 * period back, each period is decided again with that change. It earns something now, and leaves a vehicle more or fewer
 * somewhere later, whose figure is known already. This is our stand-in for the perturbation analysis that the paper cites
 * but does not describe. It is exact for one type, trips of one period and no ties. Undefined if the run is interrupted.
 */
export async function followVehicles(
  network: Network,
  policy: Policy,
  { decisions }: Trace,
  run: Run,
): Promise<Margins[] | undefined> {
  const slots = network.waitingCost.length;
  const [gain, loss] = [new Float64Array(decisions.length * slots), new Float64Array(decisions.length * slots)];
  for (const { state, moves } of [...decisions].reverse()) {
    const before = outcomeOf(network, state, moves);
    const changeBy = async (slot: number, vehicles: number): Promise<number> => {
      const changed = { ...state, idle: state.idle.map((count, at) => count + (at === slot ? vehicles : 0)) };
      const { profit, arrivals } = outcomeOf(network, changed, await policy.decide(changed, run, 0));
      for (const [node, count] of before.arrivals) arrivals.set(node, (arrivals.get(node) ?? 0) - count);
      let change = profit - before.profit;
      for (const [node, more] of arrivals) change += more * (more > 0 ? gain : loss)[node]!;
      return change;
    };
    for (let slot = 0, node = (state.period - 1) * slots; slot < slots; slot++, node++) {
      gain[node] = await changeBy(slot, 1);
      loss[node] = state.idle[slot]! > 0 ? -(await changeBy(slot, -1)) : gain[node]!;
      await run.breathe();
      if (run.interruption) return undefined;
    }
  }
  return decisions.map((_, at) => ({ gain: gain.subarray(at * slots), loss: loss.subarray(at * slots) }));
}
