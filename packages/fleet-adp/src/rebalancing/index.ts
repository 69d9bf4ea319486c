export {
  type EstimatedTripDemand,
  estimateTripDemand,
  type PastTrip,
  type TripDemandOptions,
} from "./estimate-demand.js";
export type { PlanEffects } from "./evaluate.js";
export type {
  RebalancingProblem,
  RebalancingTruck,
  RecordedTrip,
  Station,
  TripDemand,
  TruckRoute,
  TruckStop,
} from "./problem.js";
export { type RebalanceOptions, type Rebalancing, rebalanceStations } from "./rebalance.js";
