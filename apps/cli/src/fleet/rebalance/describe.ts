// The words and figures that the summary and the report share.

import type { PlanEffects, Rebalancing } from "@freightopt/fleet-adp";
import { interval95 } from "@freightopt/foundation";
import { STOPPED } from "../../shell/describe.js";
import { counted, fixed, percent } from "../../shell/format.js";
import type { BuiltProblem } from "./build-problem.js";
import type { RebalanceFlags } from "./flags.js";

export interface RebalanceView extends Omit<BuiltProblem, "locate"> {
  readonly result: Rebalancing;
  /** The time of day at which a step begins. */
  clock(step: number): string;
}

export const clockOf =
  ({ start, stepMinutes }: RebalanceFlags) =>
  (step: number): string =>
    new Date((start + (step - 1) * stepMinutes) * 60_000).toISOString().slice(11, 16);

export function describeSystem({ problem, history, clock }: RebalanceView): string {
  const bikes = problem.stations.reduce((total, station) => total + station.bikes, 0);
  const parts = [
    counted(problem.stations.length, "station"),
    counted(bikes, "bike"),
    counted(problem.trucks.length, "truck"),
  ];
  const demand = `${counted(history.fittedTrips, "trip")} on ${counted(history.fittedDays, "day")}`;
  return `${parts.join(", ")}; ${clock(1)} to ${clock(problem.steps + 1)}; demand from ${demand}`;
}

export const gainInterval = ({ serviceRate }: PlanEffects): string =>
  interval95(serviceRate.change)
    .map((share) => fixed(100 * share, 1))
    .join(" to ");

/** The service rates, under a header row. */
export function serviceRows({ firstCome, hindsight, replay, replanned }: Rebalancing): string[][] {
  const tests = [
    ["sampled days", firstCome],
    ["held-out days", replay],
    ["held-out days, planning again", replanned],
    ["sampled days, picked in hindsight", hindsight],
  ] as const;
  const rowOf = (label: string, effects: PlanEffects): string[] => {
    const { withoutPlan, withPlan, change } = effects.serviceRate;
    return [
      `${fixed(effects.days)} ${label}`,
      percent(withoutPlan.mean),
      percent(withPlan.mean),
      fixed(100 * change.mean, 1),
      gainInterval(effects),
    ];
  };
  return [
    ["Customers served on", "No trucks", "This plan", "Points gained", "95% interval"],
    ...tests.flatMap(([label, effects]) => (effects ? [rowOf(label, effects)] : [])),
  ];
}

/** What the reader should know before using the plan. */
export function cautions({ stoppedBy, routes, firstCome, replay }: Rebalancing): string[] {
  const isIdle = routes.every(({ stops }) => stops.every(({ load, drop }) => load + drop === 0));
  const isUnproved = !isIdle && interval95((replay ?? firstCome).cost.change)[1] >= 0;
  return [
    stoppedBy !== "completed" &&
      `The run was ${STOPPED[stoppedBy]}. The routes can be driven, but may be far from the best.`,
    isIdle &&
      stoppedBy === "completed" &&
      "No work was found that saves more than it costs, so the trucks stay where they are.",
    isUnproved &&
      `On the ${replay ? "held-out" : "sampled"} days, the plan was not shown to save more than the trucks cost.`,
  ].filter((text) => text !== false);
}
