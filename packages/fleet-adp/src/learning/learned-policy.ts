import { showValue } from "@freightopt/foundation";
import { barsWaiting, type Network } from "../model/network.js";
import type { Policy, PolicyKind } from "../model/policy.js";
import { PeriodProblem } from "./period/period-problem.js";
import { periodSolver } from "./period/period-solver.js";
import { type LearnedPolicy, type OpenedPolicy, openPolicy } from "./saved-policy.js";
import { poolsOf, shapeOf, slotsOf, type Values } from "./values.js";

export const STRANDS = "waiting is barred somewhere, and it could strand a vehicle there";

/** The saved lane that has the same ends as one of the network's. */
function savedLane({ lanes, locations }: Network, saved: OpenedPolicy, lane: number): number | undefined {
  const origin = saved.locations.get(locations[lanes.origin[lane]!]!)!;
  return saved.lanes.get(
    origin * saved.locations.list.length + saved.locations.get(locations[lanes.destination[lane]!]!)!,
  );
}

/** Why the policy's names and periods do not cover the network's. */
export function uncovered(network: Network, saved: OpenedPolicy): string | undefined {
  const { periods } = saved.values.shape;
  if (network.periods > periods)
    return `it was trained for ${periods} periods and this problem has ${network.periods}; use fewer, or train it again`;
  for (const [noun, field] of [
    ["vehicle type", "types"],
    ["place", "locations"],
  ] as const) {
    const unknown = network[field].find((name) => saved[field].get(name) === undefined);
    if (unknown !== undefined)
      return `it was trained without the ${noun} ${showValue(unknown)}; mend the name, or train it again`;
  }
  return undefined;
}

/** Why its curves do not fit the network's lanes. */
export function unfitLane(network: Network, policy: LearnedPolicy, saved: OpenedPolicy): string | undefined {
  const { lanes, locations } = network;
  for (let lane = 0; policy.values !== "linear" && lane < lanes.count; lane++) {
    const trip = lanes.periods[lane]!;
    const learned =
      policy.values === "lane" ? policy.lanes[savedLane(network, saved, lane) ?? -1]?.travelPeriods : undefined;
    if (policy.values === "lane" ? learned === trip : trip <= policy.longestTrip || trip >= policy.periods) continue;
    const name = `the lane from ${showValue(locations[lanes.origin[lane]!])} to ${showValue(locations[lanes.destination[lane]!])}`;
    if (policy.values !== "lane")
      return `${name} takes ${trip} periods, and it was trained on trips of up to ${policy.longestTrip}; train it again`;
    return learned === undefined
      ? `it was trained without ${name}; train it again`
      : `${name} takes ${trip} periods, and took ${learned} in training; train it again`;
  }
  return undefined;
}

/** Figures in rows of `savedWidth`, with each row cut down and reordered to the positions given. */
function reorder<Figure>(figures: ArrayLike<Figure>, savedWidth: number, positions: readonly number[]): Figure[] {
  const result: Figure[] = [];
  for (let row = 0; row < figures.length; row += savedWidth)
    for (const at of positions) result.push(figures[row + at]!);
  return result;
}

const savedSlots = ({ types, locations }: Network, saved: OpenedPolicy): number[] =>
  types.flatMap((type) =>
    locations.map((place) => saved.types.get(type)! * saved.locations.list.length + saved.locations.get(place)!),
  );

/** Saved figures by period and slot, in the network's order. */
export const bySlot = (network: Network, saved: OpenedPolicy, figures: ArrayLike<number>): Float64Array =>
  Float64Array.from(reorder(figures, slotsOf(saved.values.shape), savedSlots(network, saved)));

/** The saved values in the network's order. They keep their own horizon, and share their curves with `saved`. */
export function valuesFor(network: Network, saved: OpenedPolicy): Values {
  const { shape, curves, slopes } = saved.values;
  const { kind, periods, longestTrip, laneCount, locationCount } = shape;
  const own = { ...shapeOf(network, kind), periods, longestTrip };
  const lined = { shape: own, slopes: bySlot(network, saved, slopes) };
  if (kind !== "lane") return { ...lined, curves: reorder(curves, slotsOf(shape), savedSlots(network, saved)) };
  const ways = [
    ...Array.from(network.lanes.origin, (_, lane) => savedLane(network, saved, lane)!),
    ...network.locations.map((place) => laneCount + saved.locations.get(place)!),
  ];
  const pools = network.types.flatMap((type) =>
    ways.map((way) => saved.types.get(type)! * (laneCount + locationCount) + way),
  );
  return { ...lined, curves: reorder(curves, poolsOf(shape), pools) };
}

/** Dispatches by the values as they are at each decision. */
export function policyOf(network: Network, values: Values): Policy {
  const problem = new PeriodProblem(network, values);
  const solve = periodSolver(problem);
  return {
    async decide(state, run) {
      problem.pose(state, false);
      return problem.moves(await solve(run));
    },
  };
}

export const learned: PolicyKind<LearnedPolicy> = {
  objection(network, policy) {
    const saved = openPolicy(policy);
    return barsWaiting(network) ? STRANDS : (uncovered(network, saved) ?? unfitLane(network, policy, saved));
  },
  create: (network, policy) => policyOf(network, valuesFor(network, openPolicy(policy))),
};
