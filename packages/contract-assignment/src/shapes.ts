// The fields of the objects that callers pass in.
import { shapeOf } from "@freightopt/foundation/internal";
import type { Contract, ContractProblem, Load, NetworkStep } from "./problem.js";
import type { Travel } from "./tours/terms.js";

export const LOAD_FIELDS = {
  id: true,
  alternateCost: true,
  origin: true,
  destination: true,
  equipment: true,
  area: true,
  pickupEarliest: true,
  pickupLatest: true,
  transitHours: true,
} as const;

const CONTRACT = shapeOf<Contract>(
  {
    id: true,
    kind: true,
    count: true,
    rate: true,
    rejectionProbability: true,
    origin: true,
    destination: true,
    equipment: true,
    shiftStart: true,
    shiftEnd: true,
    routes: true,
    steps: shapeOf<NetworkStep>({ from: true, to: true, loadId: true }, { meant: { load: "loadId" } }),
    maxLoads: true,
    handlingHours: true,
    hoursRules: true,
    driver: true,
  },
  { meant: { cost: "rate", price: "rate", rules: "hoursRules", domicile: "origin" } },
);

export const PROBLEM_FIELDS = {
  loads: shapeOf<Load>(LOAD_FIELDS),
  contracts: CONTRACT,
  pairs: true,
  travel: shapeOf<Travel>(
    { places: true, drives: true, milesPerHour: true, circuity: true },
    { meant: { speed: "milesPerHour" } },
  ),
} as const;

export const PROBLEM = shapeOf<ContractProblem>(PROBLEM_FIELDS);
