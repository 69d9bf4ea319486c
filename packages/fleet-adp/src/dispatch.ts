import { InputCheck, InputError, type Interruption, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { compile } from "./model/compile.js";
import { type Network, NONE } from "./model/network.js";
import { type FleetState, type Move, stateAt } from "./model/policy.js";
import type { FleetProblem } from "./model/problem.js";
import { PROBLEM } from "./model/shapes.js";
import { createPolicy, type FleetPolicy, objectionTo, readPolicy } from "./policies.js";
import { earningsOf, scoreMoves } from "./simulation/score-moves.js";

export interface DispatchOptions extends RunOptions {
  /** The period that it is now. Default 1. */
  readonly period?: number;
}

export interface FleetMove {
  readonly period: number;
  readonly action: "load" | "empty" | "wait";
  readonly type: string;
  readonly origin: string;
  readonly destination: string;
  readonly loadId: string | null;
  readonly count: number;
  /** Of all `count` vehicles; below 0 for a cost. */
  readonly profit: number;
}

export interface Dispatch {
  /** If the run was stopped before the policy had decided, the moves are the myopic policy's. */
  readonly stoppedBy: "completed" | Interruption;
  /** One or more for every free vehicle. */
  readonly moves: readonly FleetMove[];
  /** Of this period alone. */
  readonly profit: number;
  /** Loads whose window closes now without a vehicle. */
  readonly declined: readonly { readonly loadId: string; readonly count: number }[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** Judges a period's moves, and puts them in the user's names. */
export function describeMoves(
  network: Network,
  state: FleetState,
  moves: readonly Move[],
): Omit<Dispatch, "stoppedBy" | "warnings"> {
  const { lanes, locations, types, waitingCost } = network;
  const { period, loads } = state;
  const { profit, waiting, taken } = scoreMoves(network, state, moves);
  const leaving = moves.map(
    (move): FleetMove => ({
      period,
      action: move.load === NONE ? "empty" : "load",
      type: types[move.type]!,
      origin: locations[lanes.origin[move.lane]!]!,
      destination: locations[lanes.destination[move.lane]!]!,
      loadId: loads[move.load]?.id ?? null,
      count: move.count,
      profit: move.count * earningsOf(network, state, move) + 0,
    }),
  );
  const staying = [...waiting].flatMap((count, slot): FleetMove[] => {
    const [type, place] = [types[Math.floor(slot / locations.length)]!, locations[slot % locations.length]!];
    return count > 0
      ? [
          {
            period,
            action: "wait",
            type,
            origin: place,
            destination: place,
            loadId: null,
            count,
            profit: 0 - count * waitingCost[slot]!,
          },
        ]
      : [];
  });
  const declined = loads.flatMap(({ id, count, latest }, at) =>
    latest === period && count > taken[at]! ? [{ loadId: id, count: count - taken[at]! }] : [],
  );
  return { moves: [...leaving, ...staying], profit, declined };
}

const OPTIONS = shapeOf<DispatchOptions>({ ...RUN_FIELDS, period: true });

/**
 * What each free vehicle should do now. The problem's `fleet` says where the vehicles are, and its `loads` are those that
 * are known and not yet picked up. Forecast loads that should have become known by now are taken not to have come.
 */
export async function dispatch(
  problem: FleetProblem,
  policy: FleetPolicy,
  options: DispatchOptions = {},
): Promise<Dispatch> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  policy = readPolicy(input, "policy", policy);
  const run = new Run(options);
  const network = compile(problem);
  const { period = 1 } = options;
  const check = new InputCheck();
  check.number("period", period, { whole: true, min: 1, max: network.periods });
  check.finish();
  const objection = objectionTo(network, policy, "policy");
  if (objection) throw new InputError("policy", `cannot be used here, since ${objection}`);

  const state = stateAt(network, period);
  const decideBy = async (spec: FleetPolicy, within: Run): Promise<readonly Move[]> => {
    const decider = await createPolicy(network, spec);
    try {
      return await decider.decide(state, within, 0);
    } finally {
      decider.dispose?.();
    }
  };
  run.report({ stage: "deciding", iteration: 0 });
  const moves = run.interruption ? [] : await decideBy(policy, run);
  const { interruption } = run;
  return {
    stoppedBy: interruption ?? "completed",
    ...describeMoves(network, state, interruption ? await decideBy({ kind: "myopic" }, new Run()) : moves),
    warnings: input.warnings,
  };
}
