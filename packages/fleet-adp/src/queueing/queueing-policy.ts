import type { PolicyKind } from "../model/policy.js";
import { horizonFrom } from "../time-space/time-space.js";
import { checkQueueOptions, planQueues, type QueueOptions } from "./plan-queues.js";
import { objectionToPlans, replanning } from "./replanning.js";

/** Plans the known loads as a logistics queueing network. */
export interface QueueingPolicy extends QueueOptions {
  readonly kind: "queueing";
}

export const queueing: PolicyKind<QueueingPolicy> = {
  objection(network, spec) {
    checkQueueOptions(spec);
    return objectionToPlans(network);
  },
  create: (network, spec) =>
    replanning((state, run) => planQueues(network, horizonFrom(network, state, network.periods), spec, run)),
};
