import { InputCheck, showValue } from "@freightopt/foundation";
import { barsWaiting, type Network, slotOf } from "../model/network.js";
import { outOfTime } from "../model/out-of-time.js";
import type { Policy, PolicyKind } from "../model/policy.js";
import { firstMoves } from "../time-space/time-space.js";
import { byConsensus } from "./consensus.js";
import { withEmptiesToLoads } from "./empties-to-loads.js";
import { outlookOf } from "./outlooks.js";
import { byRestrictedExpectation } from "./restricted-expectation.js";
import { drawFutures, type Scenario, scenariosOf } from "./scenarios.js";
import { singleScenario } from "./single-scenario.js";
import { planSubtree } from "./subtree.js";

const RULES = [
  "mean",
  "optimistic",
  "modal",
  "expected-gain",
  "consensus",
  "restricted-expectation",
  "subtree",
] as const;
type Rule = (typeof RULES)[number];

export const DEFAULT_HORIZON = 8;
const DEFAULT_SCENARIOS: Partial<Record<Rule, number>> = { consensus: 10, "restricted-expectation": 10, subtree: 30 };
const MOST_SCENARIOS = 1000;
/** Over all scenarios: what a subtree solves in about a second, and what fits in memory. */
const AFFORDABLE_ARCS = 60_000;
const MOST_ARCS = 3e6;

/** Plans some periods ahead at mean travel times, makes the first period's moves, and plans again in the next. */
export interface RollingPolicy {
  readonly kind: "rolling";
  /** What stands in for the loads that are not known yet. Default: "subtree", or "mean" where that would be slow. */
  readonly rule?: Rule;
  /** The periods planned, the current one included. Default 8. */
  readonly horizon?: number;
  /** Drawn for each decision. Default 30 for "subtree", and 10 for "consensus" and "restricted-expectation". */
  readonly scenarios?: number;
  /** For "consensus": share empty vehicles out as the plans do, where the paper herds them to the favourite. Default false. */
  readonly spreadEmpties?: boolean;
  /** Plan an empty move only along one lane to a pickup, never to be better placed. It costs profit. Default false. */
  readonly emptiesOnlyToLoads?: boolean;
}

/** Roughly how many arcs one scenario has. */
function arcsOfScenario({ periods, waitingCost, emptyCost, types, forecast }: Network, horizon: number): number {
  const emptyMoves = emptyCost.reduce((sum, cost) => sum + Number(cost < Infinity), 0);
  const pickups = forecast.reduce(
    (sum, { mean, earliest, latest }) => sum + Math.min(1, mean) * (latest - earliest + 1),
    0,
  );
  return Math.min(horizon, periods) * (waitingCost.length + emptyMoves + (types.length * pickups) / periods);
}

/** The policy with its defaults filled in. Without a forecast there is nothing to draw, and the mean is exact. */
function settle(network: Network, spec: RollingPolicy): Required<RollingPolicy> {
  const { horizon = DEFAULT_HORIZON, spreadEmpties = false, emptiesOnlyToLoads = false } = spec;
  const suitsSubtree = (): boolean =>
    network.forecast.length > 0 &&
    (spec.scenarios ?? DEFAULT_SCENARIOS.subtree!) * arcsOfScenario(network, horizon) <= AFFORDABLE_ARCS;
  const rule = spec.rule ?? (suitsSubtree() ? "subtree" : "mean");
  const usual = DEFAULT_SCENARIOS[rule];
  return {
    kind: "rolling",
    rule,
    horizon,
    scenarios: usual === undefined ? 1 : (spec.scenarios ?? usual),
    spreadEmpties,
    emptiesOnlyToLoads,
  };
}

/** A place that some type can get to, but where it may neither wait nor leave empty. */
function deadEnd(network: Network): string | undefined {
  const { lanes, locations, types, emptyCost, loadedProfit, waitingCost, fleet } = network;
  const [isEntered, isLeft] = [new Set<number>(), new Set<number>()];
  for (const { type, location, count } of fleet) if (count > 0) isEntered.add(slotOf(network, type, location));
  for (const [at, cost] of emptyCost.entries()) {
    const [type, lane] = [Math.floor(at / lanes.count), at % lanes.count];
    if (cost < Infinity) isLeft.add(slotOf(network, type, lanes.origin[lane]!));
    if (cost < Infinity || loadedProfit[at] !== -Infinity)
      isEntered.add(slotOf(network, type, lanes.destination[lane]!));
  }
  const slot = [...isEntered].find((each) => waitingCost[each] === Infinity && !isLeft.has(each));
  return slot === undefined
    ? undefined
    : `${types[Math.floor(slot / locations.length)]} may neither wait at ${locations[slot % locations.length]} nor leave it empty, and a look-ahead could strand a vehicle there`;
}

function manyScenarios(network: Network, settled: Required<RollingPolicy>): Policy {
  const { rule, horizon, scenarios: count, spreadEmpties, emptiesOnlyToLoads } = settled;
  const restrict = (scenarios: Scenario[], freesFirst: boolean): Scenario[] =>
    emptiesOnlyToLoads
      ? scenarios.map(({ space, weight }) => ({ space: withEmptiesToLoads(space, freesFirst), weight }))
      : scenarios;
  return {
    async decide(state, run, sample) {
      if (!state.idle.some((free) => free > 0)) return [];
      const last = state.period + horizon - 1;
      const drawn = scenariosOf(
        network,
        state,
        last,
        drawFutures(network, state, { last, count, seed: run.seed, sample }),
        run,
      );
      if (drawn.length === 0) return (await outOfTime(run)) ?? [];
      const scenarios = restrict(drawn, false);
      const counts =
        rule === "subtree"
          ? (await planSubtree(scenarios, run))?.counts
          : rule === "consensus"
            ? await byConsensus(scenarios, spreadEmpties, run)
            : await byRestrictedExpectation(scenarios, restrict(drawn, true), run);
      return counts ? firstMoves(network, scenarios[0]!.space, counts) : ((await outOfTime(run)) ?? []);
    },
  };
}

export const rolling: PolicyKind<RollingPolicy> = {
  objection(network, spec) {
    const check = new InputCheck();
    if (spec.rule !== undefined) check.oneOf("rule", spec.rule, RULES);
    check.number("horizon", spec.horizon, { whole: true, min: 1, optional: true });
    check.number("scenarios", spec.scenarios, { whole: true, min: 1, max: MOST_SCENARIOS, optional: true });
    for (const flag of ["spreadEmpties", "emptiesOnlyToLoads"] as const)
      if (typeof (spec[flag] ?? false) !== "boolean")
        check.fail(flag, `got ${showValue(spec[flag])}, expected true or false`);
    check.finish();
    const { horizon, scenarios } = settle(network, spec);
    if (scenarios > 1 && scenarios * arcsOfScenario(network, horizon) > MOST_ARCS)
      return `${scenarios} scenarios of this network come to over ${MOST_ARCS} possible moves; use fewer, a shorter horizon, or the rule "mean"`;
    if (spec.emptiesOnlyToLoads && barsWaiting(network))
      return "waiting is barred somewhere, and with emptiesOnlyToLoads a vehicle could be stranded there";
    return deadEnd(network);
  },
  create(network, spec) {
    const settled = settle(network, spec);
    const { rule } = settled;
    return rule === "consensus" || rule === "restricted-expectation" || rule === "subtree"
      ? manyScenarios(network, settled)
      : singleScenario(network, settled, outlookOf(rule));
  },
};
