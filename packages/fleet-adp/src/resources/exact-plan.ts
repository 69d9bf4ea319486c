import { InputError, type Run } from "@freightopt/foundation";
import { createModel } from "@freightopt/lp-core";
import { offeredLoads } from "../exact/lone-vehicle.js";
import { NONE, slotOf } from "../model/network.js";
import type { Trip } from "../queueing/trips.js";
import { graphAsLinearProblem } from "../time-space/relaxation.js";
import { delayCostOf, earningsOf, profitOfNoLoads, type Resource, type Setting } from "./setting.js";

const MOST_MOVES = 200_000;

/** Every state that can be reached, and every move between them. Attributes that are equal as JSON are one state. */
function listStates<Attributes>(setting: Setting<Attributes>) {
  const { network, rules, loads, resources } = setting;
  const { lanes, locations } = network;
  const offered = offeredLoads({ ...network, loads });
  const states: Resource<Attributes>[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (state: Resource<Attributes>): number => {
    if (state.period > network.periods) return NONE;
    const key = JSON.stringify([state.type, state.location, state.period, state.attributes]);
    if (!numbers.has(key)) numbers.set(key, states.push(state) - 1);
    return numbers.get(key)!;
  };
  const starts = resources.map(numberOf);
  const arcs: { tail: number; head: number; profit: number; lane: number; load: number }[] = [];
  for (const [tail, { type, location, period, attributes }] of states.entries()) {
    const add = (lane: number, load: number): void => {
      const earnings = earningsOf(setting, type, period, lane, load);
      const outcome = earnings === -Infinity ? null : rules.move(attributes, period, lane, load);
      if (!outcome) return;
      const { periods = lanes.periods[lane]!, cost = 0 } = outcome;
      const head = numberOf({
        type,
        location: lanes.destination[lane]!,
        period: period + periods,
        attributes: outcome.attributes,
      });
      arcs.push({
        tail,
        head,
        lane,
        load,
        profit: earnings - cost - delayCostOf(network, type, period, lane, periods),
      });
    };
    const head = numberOf({ type, location, period: period + 1, attributes: rules.wait(attributes, period, location) });
    arcs.push({ tail, head, lane: NONE, load: NONE, profit: -network.waitingCost[slotOf(network, type, location)]! });
    for (let lane = lanes.first[location]!; lane < lanes.first[location + 1]!; lane++) add(lane, NONE);
    for (const load of offered[(period - 1) * locations.length + location] ?? []) add(loads[load]!.lane, load);
    if (arcs.length > MOST_MOVES)
      throw new InputError(
        "exact",
        `the states that can be reached have over ${MOST_MOVES} moves between them; plan without it, or use fewer periods`,
      );
  }
  return { states, starts, arcs };
}

/** One integer program over all the states. It is for small cases. Undefined if it is stopped before it has a plan. */
export async function exactPlan<Attributes>(
  setting: Setting<Attributes>,
  run: Run,
): Promise<{ profit: number; trips: Trip[]; bound: number } | undefined> {
  const { states, starts, arcs } = listStates(setting);
  const constant = profitOfNoLoads(setting);
  if (arcs.length === 0) return { profit: constant, trips: [], bound: constant };
  const end = states.length;
  const supply = new Float64Array(end + 1);
  for (const start of starts) if (start !== NONE) supply[start]!++;
  const graph = {
    end,
    supply,
    horizon: { first: setting.first, last: setting.network.periods, supplies: [], loads: setting.loads },
    tail: arcs.map(({ tail }) => tail),
    head: arcs.map(({ head }) => (head === NONE ? end : head)),
    profit: arcs.map(({ profit }) => profit),
    load: arcs.map(({ load }) => load),
  };
  const model = await createModel(graphAsLinearProblem(graph, () => true));
  try {
    const result = model.solve({ relativeGap: 0, signal: run.signal, timeLimitSeconds: run.remainingSeconds });
    if (result.status !== "optimal" && result.status !== "feasible") return undefined;
    const leaving = states.map((): typeof arcs => []);
    for (const [at, arc] of arcs.entries())
      for (let count = Math.round(result.values[at]!); count > 0; count--) leaving[arc.tail]!.push(arc);
    const plan = { profit: constant, trips: [] as Trip[], bound: constant + (result.bound ?? Infinity) };
    for (const [resource, start] of starts.entries()) {
      for (let state = start; state !== NONE; ) {
        const { head, lane, load, profit } = leaving[state]!.pop()!;
        plan.profit += profit;
        const { type, period } = states[state]!;
        const arrival = states[head]?.period ?? setting.network.periods + 1;
        if (lane !== NONE) plan.trips.push({ resource, type, period, arrival, lane, load, earnings: profit });
        state = head;
      }
    }
    plan.trips.sort((a, b) => a.period - b.period);
    return plan;
  } finally {
    model.dispose();
  }
}
