import type { FleetPolicy } from "@freightopt/fleet-adp";

export const ROLLING_RULES = [
  "mean",
  "optimistic",
  "modal",
  "expected-gain",
  "consensus",
  "restricted-expectation",
  "subtree",
] as const satisfies Extract<FleetPolicy, { kind: "rolling" }>["rule"][];

export const LEARNED_VALUES = ["auto", "linear", "piecewise", "hybrid", "lane"] as const;

/** Every policy that has a name, with the default ones first. */
export const ALL_POLICIES = [
  "myopic",
  "rolling:mean",
  "learned",
  "positioning",
  ...ROLLING_RULES.slice(1).map((rule) => `rolling:${rule}`),
  "gradient",
  "multiplier-adjustment",
  "resources",
];

export const POLICY_NAMES = `myopic, positioning, learned (trained now), gradient, multiplier-adjustment, resources, rolling, or rolling:RULE with one of ${ROLLING_RULES.join(", ")}`;
