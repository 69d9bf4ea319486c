import { InputCheck } from "@freightopt/foundation";
import { learned } from "./learning/learned-policy.js";
import type { LearnedPolicy } from "./learning/saved-policy.js";
import type { Network } from "./model/network.js";
import { asKnown, type Policy, type PolicyKind } from "./model/policy.js";
import { type MyopicPolicy, myopic } from "./myopic.js";
import { type PositioningPolicy, positioning } from "./positioning/positioning.js";
import { type QueueingPolicy, queueing } from "./queueing/queueing-policy.js";
import { type ResourcesPolicy, resources } from "./resources/resources-policy.js";
import { type RollingPolicy, rolling } from "./rolling/rolling.js";

/** A way of dispatching, as plain data. */
export type FleetPolicy =
  LearnedPolicy | MyopicPolicy | RollingPolicy | PositioningPolicy | QueueingPolicy | ResourcesPolicy;

const KINDS: { readonly [Kind in FleetPolicy["kind"]]: PolicyKind<Extract<FleetPolicy, { kind: Kind }>> } = {
  learned,
  myopic,
  positioning,
  queueing,
  resources,
  rolling,
};

const kindOf = (spec: FleetPolicy): PolicyKind<FleetPolicy> => KINDS[spec.kind] as PolicyKind<FleetPolicy>;

/** Why a policy cannot be used on a network. It throws if the policy itself is at fault; `place` names it then. */
export function objectionTo(network: Network, spec: FleetPolicy, place: string): string | undefined {
  const check = new InputCheck();
  check.within(place).oneOf("kind", spec?.kind, Object.keys(KINDS));
  check.finish();
  return kindOf(spec).objection(network, spec);
}

export const createPolicy = async (network: Network, spec: FleetPolicy): Promise<Policy> =>
  kindOf(spec).create(asKnown(network), spec);
