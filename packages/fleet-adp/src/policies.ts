import { InputCheck } from "@freightopt/foundation";
import { type InputReader, shapeOf } from "@freightopt/foundation/internal";
import { learned } from "./learning/learned-policy.js";
import type { LearnedPolicy } from "./learning/saved-policy.js";
import type { Network } from "./model/network.js";
import { asKnown, type Policy, type PolicyKind } from "./model/policy.js";
import { ALSO_ITERATIONS, MEANT_ITERATIONS } from "./model/shapes.js";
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

/** A learned policy is a stored file, and has checks of its own. */
const SHAPES = new Map([
  ["positioning", shapeOf<PositioningPolicy>({ kind: true, recourse: true, iterations: true }, MEANT_ITERATIONS)],
  [
    "queueing",
    shapeOf<Omit<QueueingPolicy, "iterations">>(
      { kind: true, method: true, passes: true, localSolver: true },
      ALSO_ITERATIONS,
    ),
  ],
  [
    "resources",
    shapeOf<Omit<ResourcesPolicy, "iterations">>(
      { kind: true, passes: true, caps: true, emptyMoves: true },
      ALSO_ITERATIONS,
    ),
  ],
  [
    "rolling",
    shapeOf<RollingPolicy>({
      kind: true,
      rule: true,
      horizon: true,
      scenarios: true,
      spreadEmpties: true,
      emptiesOnlyToLoads: true,
    }),
  ],
]);

export function readPolicy(input: InputReader, place: string, spec: FleetPolicy): FleetPolicy {
  const shape = SHAPES.get(spec?.kind);
  return shape ? input.read(place, spec, shape) : spec;
}

/** Why a policy cannot be used on a network. It throws if the policy itself is at fault; `place` names it then. */
export function objectionTo(network: Network, spec: FleetPolicy, place: string): string | undefined {
  const check = new InputCheck();
  check.within(place).oneOf("kind", spec?.kind, Object.keys(KINDS));
  check.finish();
  return kindOf(spec).objection(network, spec);
}

export const createPolicy = async (network: Network, spec: FleetPolicy): Promise<Policy> =>
  kindOf(spec).create(asKnown(network), spec);
