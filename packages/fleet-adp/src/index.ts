export { type CompareOptions, type Comparison, comparePolicies, type PolicyScore } from "./compare.js";
export { type Dispatch, type DispatchOptions, dispatch, type FleetMove } from "./dispatch.js";
export type { RouteLeg, VehicleRoute } from "./exact/replay.js";
export { type FleetSolution, type SolveFleetOptions, solveFleet } from "./exact/solve-fleet.js";
export { type EstimatedForecast, estimateForecast, type ForecastOptions } from "./forecast/estimate-forecast.js";
export type { PastLoad } from "./forecast/past-loads.js";
export { jobs } from "./jobs.js";
export { type LearnedPolicy, type VehicleValue, vehicleValues } from "./learning/saved-policy.js";
export { type Training, type TrainOptions, trainPolicy } from "./learning/train.js";
export type { ValueKind } from "./learning/values.js";
export type {
  FleetProblem,
  Forecast,
  Lane,
  Load,
  Rate,
  Suitability,
  TravelTime,
  Vehicles,
  VehicleType,
} from "./model/problem.js";
export type { FleetPolicy } from "./policies.js";
export { type LanePricing, type LaneRate, priceLanes } from "./pricing/price-lanes.js";
export type { PricedLane, PricingOptions, PricingProblem } from "./pricing/problem.js";
export * from "./rebalancing/index.js";
export type { DutySpan } from "./resources/drivers/duty-log.js";
export {
  type DriverClocks,
  type DriverPlan,
  type DriverProblem,
  type DriverRoute,
  type Drivers,
  planDrivers,
} from "./resources/drivers/plan-drivers.js";
export type { ResourceLeg } from "./resources/follow-plan.js";
export {
  planResources,
  type ResourceOptions,
  type ResourcePlan,
  type ResourceRoute,
} from "./resources/plan-resources.js";
export type { MoveOutcome, ResourceLoad, ResourceMove, ResourceProblem, ResourceRules } from "./resources/rules.js";
export { type InformationOptions, type InformationValues, informationValues } from "./rolling/information.js";
