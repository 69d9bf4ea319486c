import type { Network } from "../model/network.js";
import type { FleetState, PolicyKind } from "../model/policy.js";
import { objectionToPlans, replanning } from "../queueing/replanning.js";
import { horizonFrom } from "../time-space/time-space.js";
import { checkLearning, type LearningOptions, learnPlan } from "./learn-plan.js";
import { NO_RULES } from "./rules.js";
import type { Setting } from "./setting.js";

/** Plans the known loads as `planResources` does, with no rules but the problem's. */
export interface ResourcesPolicy extends LearningOptions {
  readonly kind: "resources";
}

function settingAt(network: Network, state: FleetState): Setting<null> {
  const size = network.locations.length;
  return {
    network,
    first: state.period,
    rules: NO_RULES,
    loads: state.loads,
    lateness: [],
    resources: horizonFrom(network, state, network.periods).supplies.flatMap(({ slot, period, count }) =>
      Array.from({ length: count }, () => ({
        type: Math.floor(slot / size),
        location: slot % size,
        period,
        attributes: null,
      })),
    ),
  };
}

export const resources: PolicyKind<ResourcesPolicy> = {
  objection(network, spec) {
    checkLearning(spec);
    return objectionToPlans(network);
  },
  create: (network, spec) => replanning((state, run) => learnPlan(settingAt(network, state), spec, run.quiet())),
};
