export type { Conflict } from "./engine/cuts.js";
export type { MeanCvar } from "./engine/risk.js";
export { parseSmps, type SmpsFiles, type SmpsOptions } from "./formats/smps/parse-smps.js";
export { parseSof, type SofOptions } from "./formats/sof/parse-sof.js";
export type { MethodName } from "./methods.js";
export { defineProgram, type ProgramOutline } from "./model/define-program.js";
export type { ProgramFile, StochasticProgram } from "./model/program.js";
export type { Amount, RandomValue, StageBuilder, Term, Variable, VariableOptions } from "./model/stage-builder.js";
export { networkProgram } from "./network/as-program.js";
export { type PlaceOptions, placeSupply, type SupplyPlan, type SupplyValue } from "./network/place/place-supply.js";
export type { CapacityChance, Commodity, NetworkArc, RandomNetwork } from "./network/problem.js";
export {
  type Branch,
  type FlowPlan,
  type RoutedFlow,
  type RouteOptions,
  routeFlows,
} from "./network/route/route-flows.js";
export { type Decision, decide, type Situation } from "./policy/decide.js";
export type { SavedCuts } from "./policy/saved-cuts.js";
export type { InformationValues, NamedValue, SolveOptions, StochasticResult } from "./result.js";
export { solveProgram } from "./solve.js";
export { jobs } from "./two-stage/scenario-job.js";
