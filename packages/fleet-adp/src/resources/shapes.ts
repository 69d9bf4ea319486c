import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { ALSO_ITERATIONS, LOAD_FIELDS, PROBLEM_FIELDS, VEHICLE_FIELDS } from "../model/shapes.js";
import type { DriverProblem, Drivers } from "./drivers/plan-drivers.js";
import type { ResourceOptions } from "./plan-resources.js";
import type { ResourceLoad, ResourceProblem, ResourceRules } from "./rules.js";

const LOAD = shapeOf<ResourceLoad>({ ...LOAD_FIELDS, duePeriod: true, latePenalty: true });
const DRIVERS = shapeOf<Drivers>({
  ...VEHICLE_FIELDS,
  domicile: true,
  hoursDriven: true,
  dutyHours: true,
  cycleHours: true,
  isTeam: true,
  layoversAway: true,
});
const TERRITORY = shapeOf<NonNullable<DriverProblem["territories"]>[number]>({ domicile: true, location: true });

export const PROBLEM = shapeOf<ResourceProblem>({ ...PROBLEM_FIELDS, loads: LOAD });
export const DRIVER_PROBLEM = shapeOf<DriverProblem>({
  ...PROBLEM_FIELDS,
  loads: LOAD,
  fleet: DRIVERS,
  periodHours: true,
  milesPerHour: true,
  serviceHours: true,
  cycle: true,
  maxLayovers: true,
  territories: TERRITORY,
});
export const RULES = shapeOf<ResourceRules<unknown>>({ start: true, move: true, wait: true, buckets: true });
export const OPTIONS = shapeOf<Omit<ResourceOptions, "iterations">>(
  { ...RUN_FIELDS, passes: true, caps: true, emptyMoves: true, start: true, exact: true },
  ALSO_ITERATIONS,
);
