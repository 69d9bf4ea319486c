/**
 * Plans on one stand-in for the forecast. Periods are counted from the current one, so that under a forecast whose lanes
 * and profits repeat, one period's model is the last one's with other supplies and counts, and its basis is still good.
 */

import type { Run } from "@freightopt/foundation";
import { type KnownLoad, type Network, NONE } from "../model/network.js";
import { outOfTime } from "../model/out-of-time.js";
import type { FleetState, Move, Policy } from "../model/policy.js";
import { buildTimeSpace, firstMoves, type Horizon, horizonFrom, type TimeSpace } from "../time-space/time-space.js";
import { withEmptiesToLoads } from "./empties-to-loads.js";
import { withTiesBroken } from "./first-period.js";
import { LoadKinds } from "./load-kinds.js";
import type { Outlook } from "./outlooks.js";
import { createProgram, type Program } from "./program.js";

const LOADS_PER_LOOK = 1000;

interface Model {
  readonly kinds: LoadKinds;
  readonly periods: number;
  /** With a vehicle at every node and one load of every kind, so that it lacks no arc that a later period may need. */
  readonly space: TimeSpace;
  readonly program: Program;
  /** By kind, as last solved. */
  loads: readonly KnownLoad[];
}

async function buildModel(
  network: Network,
  kinds: LoadKinds,
  periods: number,
  emptiesOnlyToLoads: boolean,
  run: Run,
): Promise<Model | undefined> {
  const slots = network.waitingCost.length;
  const supplies = Array.from({ length: periods * slots }, (_, node) => ({
    slot: node % slots,
    period: Math.floor(node / slots),
    count: 1,
  }));
  const full = buildTimeSpace(network, { first: 0, last: periods - 1, supplies, loads: [...kinds.list] }, run);
  if (!full) return undefined;
  const plain = emptiesOnlyToLoads ? withEmptiesToLoads(full) : full;
  const weighted = plain.profit.map((profit, arc) =>
    plain.load[arc] === NONE ? profit : profit * kinds.list[plain.load[arc]!]!.weight,
  );
  const space = { ...plain, profit: withTiesBroken({ ...plain, profit: weighted }) };
  return { kinds, periods, space, loads: space.horizon.loads, program: await createProgram(space) };
}

/** The model's network with a horizon's vehicles and the kinds' counts. Periods after a shorter horizon earn and cost nothing. */
function fill({ space, kinds, loads }: Model, { first, last, supplies }: Horizon): TimeSpace {
  const supply = new Float64Array(space.end + 1);
  for (const { slot, period, count } of supplies)
    if (period <= last) supply[(period - first) * space.slots + slot]! += count;
  const end = (last - first + 1) * space.slots;
  return {
    ...space,
    supply,
    profit: end === space.end ? space.profit : space.profit.map((profit, arc) => (space.tail[arc]! < end ? profit : 0)),
    horizon: {
      ...space.horizon,
      loads: loads.map((load, kind) =>
        load.count === kinds.counts[kind] ? load : { ...load, count: kinds.counts[kind]! },
      ),
    },
  };
}

/** Turns moves of kinds of loads into moves of the state's own, those that expire soonest first. */
function dealOut(moves: readonly Move[], { loads }: FleetState, kindOf: readonly number[]): Move[] {
  const left = loads.map(({ count }) => count);
  const ofKind = new Map<number, number[]>();
  for (const load of [...loads.keys()].sort((a, b) => loads[a]!.latest - loads[b]!.latest))
    if (!ofKind.get(kindOf[load]!)?.push(load)) ofKind.set(kindOf[load]!, [load]);
  return moves.flatMap((move) => {
    if (move.load === NONE) return [move];
    let wanted = move.count;
    return ofKind.get(move.load)!.flatMap((load) => {
      const count = Math.min(wanted, left[load]!);
      wanted -= count;
      left[load]! -= count;
      return count > 0 ? [{ ...move, load, count }] : [];
    });
  });
}

export function singleScenario(
  network: Network,
  { horizon: periods, emptiesOnlyToLoads }: { horizon: number; emptiesOnlyToLoads: boolean },
  outlook: Outlook,
): Policy {
  /** Gives the kinds of the state's own loads. */
  const tally = (kinds: LoadKinds, { period, loads }: FleetState, last: number, isNew: boolean, run: Run): number[] => {
    kinds.restart(period, last);
    const kindOf = loads.map((load) => kinds.add(load, load.count));
    const plan: Parameters<Outlook>[1] = (load, count, weight) => count > 0 && kinds.add(load, count, weight);
    let tallied = 0;
    for (const load of network.forecast) {
      if (load.earliest > last || load.latest < period) continue;
      if (++tallied % LOADS_PER_LOOK === 0 && run.interruption) break;
      if (load.knownFrom > period) outlook(load, plan);
      // What could have come by now, but has not, may well come in a later period.
      else if (isNew) kinds.add(load, 0);
    }
    return kindOf;
  };
  let model: Model | undefined;
  const dispose = (): void => {
    model?.program.dispose();
    model = undefined;
  };
  return {
    async decide(state, run) {
      if (!state.idle.some((count) => count > 0)) return [];
      const horizon = horizonFrom(network, state, state.period + periods - 1);
      const span = horizon.last - horizon.first + 1;
      let kindOf = model ? tally(model.kinds, state, horizon.last, false, run) : [];
      if (!model || span > model.periods || model.kinds.list.length > model.loads.length) {
        dispose();
        const kinds = new LoadKinds(network.lanes.count);
        kindOf = tally(kinds, state, horizon.last, true, run);
        if (run.interruption) return [];
        model = await buildModel(network, kinds, span, emptiesOnlyToLoads, run);
        if (!model) return (await outOfTime(run)) ?? [];
      }
      const space = fill(model, horizon);
      model.program.update(space);
      model.loads = space.horizon.loads;
      const counts = model.program.solveFirst(run);
      return counts ? dealOut(firstMoves(network, space, counts), state, kindOf) : ((await outOfTime(run)) ?? []);
    },
    dispose,
  };
}
