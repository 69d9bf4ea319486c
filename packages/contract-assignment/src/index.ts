export { type AssignLoadsOptions, type Assignment, assignLoads, type Truck } from "./assign-loads.js";
export { bestRoutes, type Cover, fractionalCover, type PricedRoute } from "./cover-loads.js";
export type {
  Contract,
  ContractProblem,
  Load,
  NetworkContract,
  NetworkStep,
  Pair,
  PairPositions,
  RoutesContract,
  RuleContract,
} from "./problem.js";
