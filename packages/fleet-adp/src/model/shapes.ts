import { shapeOf } from "@freightopt/foundation/internal";
import type {
  FleetProblem,
  Forecast,
  Lane,
  Load,
  Rate,
  Suitability,
  TravelTime,
  Vehicles,
  VehicleType,
} from "./problem.js";

export const ALSO_ITERATIONS = { aliases: { iterations: "passes" }, meant: { maxIterations: "passes" } } as const;
export const MEANT_ITERATIONS = { meant: { passes: "iterations", maxIterations: "iterations" } } as const;

const TRAVEL_TIME = shapeOf<TravelTime>({ periods: true, probability: true });
const UNDER_WAY = shapeOf<NonNullable<Vehicles["underWay"]>>({ origin: true, departedPeriod: true });
const VEHICLE_TYPE = shapeOf<VehicleType>({ type: true, emptyCostPerMile: true, waitingCost: true });
const SUITABILITY = shapeOf<Suitability>({ type: true, loadClass: true, factor: true });
const RATE = shapeOf<Rate>({
  type: true,
  origin: true,
  destination: true,
  emptyCost: true,
  loadedProfit: true,
  allowed: true,
});
const FORECAST = shapeOf<Forecast>({
  id: true,
  origin: true,
  destination: true,
  profit: true,
  loadClass: true,
  period: true,
  meanCount: true,
  probability: true,
  windowPeriods: true,
  noticePeriods: true,
});

export const LANE_FIELDS = {
  origin: true,
  destination: true,
  travelPeriods: TRAVEL_TIME,
  miles: true,
  emptyCost: true,
  allowsEmpty: true,
} as const;
export const VEHICLE_FIELDS = {
  id: true,
  type: true,
  location: true,
  availablePeriod: true,
  count: true,
  underWay: UNDER_WAY,
} as const;
export const LOAD_FIELDS = {
  id: true,
  origin: true,
  destination: true,
  profit: true,
  loadClass: true,
  period: true,
  latestPeriod: true,
  count: true,
  knownFrom: true,
} as const;
export const LOAD = shapeOf<Load>(LOAD_FIELDS);

export const PROBLEM_FIELDS = {
  periods: true,
  lanes: shapeOf<Lane>(LANE_FIELDS),
  vehicleTypes: VEHICLE_TYPE,
  suitability: SUITABILITY,
  rates: RATE,
  fleet: shapeOf<Vehicles>(VEHICLE_FIELDS),
  loads: LOAD,
  forecast: FORECAST,
  arrivals: true,
} as const;
export const PROBLEM = shapeOf<FleetProblem>(PROBLEM_FIELDS);
