export { type AcquisitionDecision, type AcquisitionState, decideAcquisition } from "./acquisition/decide.js";
export { evaluateAcquisition } from "./acquisition/evaluate.js";
export { type AcquisitionFit, type AcquisitionOptions, fitAcquisition } from "./acquisition/fit.js";
export type { AcquisitionMethod, AcquisitionPolicy } from "./acquisition/policy.js";
export type {
  AcquisitionProblem,
  OutcomeForecast,
  PastOutcome,
  PricePaths,
  PriceProcess,
  PriceTransitions,
} from "./acquisition/problem.js";
export { type AllocationDecisions, type AllocationState, decideAllocation } from "./allocation/decide.js";
export { evaluateAllocation } from "./allocation/evaluate.js";
export { type AllocationFit, type AllocationOptions, fitAllocation } from "./allocation/fit.js";
export type { AllocationPolicy } from "./allocation/policy.js";
export type { AllocationProblem } from "./allocation/problem.js";
export { type DistributionDecisions, decideDistribution, type SiteOrder } from "./distribution/decide.js";
export { evaluateDistribution } from "./distribution/evaluate.js";
export { type DistributionFit, type DistributionOptions, fitDistribution } from "./distribution/fit.js";
export type { DistributionMethod, DistributionPolicy } from "./distribution/policy.js";
export type {
  CostByPeriod,
  DistributionProblem,
  DistributionState,
  Retailer,
  SiteStock,
  Warehouse,
} from "./distribution/problem.js";
export type { EvaluateOptions, Evaluation, PolicyScore } from "./model/evaluation.js";
export type { RandomQuantity } from "./model/random-quantity.js";
export type { Fit } from "./model/saved-policy.js";
export { decideNewsvendor, type OrderAdvice } from "./newsvendor/decide.js";
export { evaluateNewsvendor } from "./newsvendor/evaluate.js";
export { fitNewsvendor, type NewsvendorOptions, type NewsvendorPolicy, observeSales } from "./newsvendor/policy.js";
export type { NewsvendorItem, NewsvendorProblem, Sales } from "./newsvendor/problem.js";
export { decideSpares, type SparesDecisions, type SparesState } from "./spares/decide.js";
export { evaluateSpares } from "./spares/evaluate.js";
export { fitSpares, type SparesOptions } from "./spares/fit.js";
export type { SpareCount, SparesPolicy } from "./spares/policy.js";
export type {
  Bank,
  BankUnit,
  FailureRisk,
  SparesProblem,
  SparesSettings,
  SpareTransfer,
  Substation,
} from "./spares/problem.js";
