import { InputCheck, InputError, Run, showValue } from "@freightopt/foundation";
import { InputReader, Names } from "@freightopt/foundation/internal";
import { type Network, NONE } from "../../model/network.js";
import type { Vehicles } from "../../model/problem.js";
import type { Trip } from "../../queueing/trips.js";
import {
  compileResources,
  planByRules,
  type ResourceOptions,
  type ResourcePlan,
  type ResourceRoute,
} from "../plan-resources.js";
import type { ResourceProblem } from "../rules.js";
import { DRIVER_PROBLEM, OPTIONS } from "../shapes.js";
import { DriverRules, type DriverState, type WorkTerms } from "./driver-rules.js";
import { auditedLog, type DutySpan } from "./duty-log.js";

/** Some drivers, as they stand in their first period. Default: solo, fully rested, and with no home. */
export interface Drivers extends Vehicles {
  readonly domicile?: string;
  /** Since the last rest of 10 hours. */
  readonly hoursDriven?: number;
  /** Since that rest ended. Default: `hoursDriven`. */
  readonly dutyHours?: number;
  /** On duty in the cycle so far. Default: `dutyHours`. */
  readonly cycleHours?: number;
  /** Two drivers who take turns. Their hours are not limited, and they get no log. */
  readonly isTeam?: boolean;
  /** Rests since they were last at home. */
  readonly layoversAway?: number;
}

export interface DriverProblem extends ResourceProblem<Drivers> {
  /** The length of a period. Default 4. */
  readonly periodHours?: number;
  /** Default 50. A lane without miles is driven for all of its periods. */
  readonly milesPerHour?: number;
  /** On duty at each end of a load. Default 0. */
  readonly serviceHours?: number;
  /** Default "70/8". */
  readonly cycle?: "60/7" | "70/8";
  /** After this many rests away, every move must end nearer the domicile. Default 3. */
  readonly maxLayovers?: number;
  /** The places that a domicile's drivers may go to. One that has no row may go anywhere. */
  readonly territories?: readonly { readonly domicile: string; readonly location: string }[];
}

export interface DriverClocks {
  readonly hoursDriven: number;
  readonly dutyHours: number;
  readonly cycleHours: number;
  readonly layoversAway: number;
}

export interface DriverRoute extends ResourceRoute<DriverClocks> {
  readonly domicile: string | null;
  /** It has passed the audit of `hours-of-service`. Null for a team. */
  readonly timeline: readonly DutySpan[] | null;
}

export interface DriverPlan extends ResourcePlan<DriverClocks> {
  readonly routes: readonly DriverRoute[];
}

const minutesOf = (hours: number): number => Math.ceil(60 * hours - 1e-9) + 0;

function termsOf(check: InputCheck, problem: DriverProblem, places: Names): WorkTerms {
  const {
    periodHours = 4,
    milesPerHour = 50,
    serviceHours = 0,
    cycle = "70/8",
    maxLayovers = 3,
    territories = [],
  } = problem;
  check.number("periodHours", periodHours, { min: 0.25, max: 168 });
  check.number("milesPerHour", milesPerHour, { min: 5, max: 150 });
  check.number("serviceHours", serviceHours, { min: 0, max: 12 });
  check.oneOf("cycle", cycle, ["60/7", "70/8"]);
  check.number("maxLayovers", maxLayovers, { whole: true, min: 0 });
  if (!Array.isArray(territories))
    throw new InputError("territories", `got ${showValue(territories)}, expected a list`);
  const allowed = new Map<number, Set<number>>();
  for (const [at, row] of territories.entries()) {
    const domicile = places.find(check.within("territories", at), "domicile", row?.domicile, "the lanes")!;
    allowed.set(
      domicile,
      (allowed.get(domicile) ?? new Set<number>()).add(places.find(check, "location", row?.location, "the lanes")!),
    );
  }
  return {
    milesPerHour,
    maxLayovers,
    periodMinutes: minutesOf(periodHours),
    serviceMinutes: minutesOf(serviceHours),
    cycleMinutes: cycle === "60/7" ? 3600 : 4200,
    territories: allowed,
  };
}

function stateOf(check: InputCheck, places: Names, drivers: Drivers): DriverState {
  const {
    domicile,
    hoursDriven = 0,
    dutyHours = hoursDriven,
    cycleHours = dutyHours,
    isTeam = false,
    layoversAway = 0,
  } = drivers;
  const hint = "give hours, not minutes";
  if (
    check.number("hoursDriven", hoursDriven, { min: 0, max: 24, hint }) &&
    check.number("dutyHours", dutyHours, { min: hoursDriven, max: 48, hint: "duty includes driving" })
  )
    check.number("cycleHours", cycleHours, { min: hoursDriven, max: 192, hint });
  check.number("layoversAway", layoversAway, { whole: true, min: 0 });
  if (typeof isTeam !== "boolean") check.fail("isTeam", `got ${showValue(isTeam)}, expected true or false`);
  return {
    drivingMinutes: minutesOf(hoursDriven),
    dutyMinutes: minutesOf(dutyHours),
    sinceBreakMinutes: minutesOf(hoursDriven),
    cycleMinutes: minutesOf(cycleHours),
    offMinutes: 0,
    domicile: domicile === undefined ? NONE : places.find(check, "domicile", domicile, "the lanes")!,
    isTeam,
    layovers: layoversAway,
  };
}

const clocksOf = ({ drivingMinutes, dutyMinutes, cycleMinutes, isTeam, layovers }: DriverState): DriverClocks => ({
  hoursDriven: isTeam ? 0 : drivingMinutes / 60,
  dutyHours: isTeam ? 0 : dutyMinutes / 60,
  cycleHours: isTeam ? 0 : cycleMinutes / 60,
  layoversAway: layovers,
});

function placesOf({ locations }: Network, check: InputCheck): Names {
  const places = new Names();
  for (const location of locations) places.add(check, "location", location);
  return places;
}

/** Plans known loads for drivers who have homes and must keep the US hours of service. A forecast is ignored. */
export async function planDrivers(problem: DriverProblem, options: ResourceOptions = {}): Promise<DriverPlan> {
  const input = new InputReader();
  problem = input.read("", problem, DRIVER_PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const network = compileResources(problem);
  const check = new InputCheck();
  const places = placesOf(network, check);
  const terms = termsOf(check, problem, places);
  for (const [at, { miles }] of problem.lanes.entries())
    check.within("lanes", at).number("miles", miles, { min: 0, max: 1e6, optional: true });
  const states = problem.fleet.map((drivers, at) => stateOf(check.within("fleet", at), places, drivers));
  check.finish();
  const rules = new DriverRules(network, terms);
  const { plan, setting, trips } = await planByRules(problem, network, rules, states, options, run);
  const byDriver = setting.resources.map((): (Trip & { origin: number })[] => []);
  for (const trip of trips) byDriver[trip.resource]!.push({ ...trip, origin: network.lanes.origin[trip.lane]! });
  const regulation = { name: "fmcsa", cycle: problem.cycle ?? "70/8" } as const;
  return {
    ...plan,
    routes: plan.routes.map(({ legs, ...route }, at) => {
      const driver = setting.resources[at]!;
      return {
        ...route,
        domicile: network.locations[driver.attributes.domicile] ?? null,
        legs: legs.map((leg) => ({ ...leg, attributes: clocksOf(leg.attributes) })),
        timeline: driver.attributes.isTeam ? null : auditedLog(rules, terms, regulation, driver, byDriver[at]!),
      };
    }),
    warnings: input.warnings,
  };
}
