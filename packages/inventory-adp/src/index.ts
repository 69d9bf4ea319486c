export type { EvaluateOptions, Evaluation, PolicyScore } from "./model/evaluation.js";
export type { RandomQuantity } from "./model/random-quantity.js";
export type { Fit } from "./model/saved-policy.js";
export { decideNewsvendor, type OrderAdvice } from "./newsvendor/decide.js";
export { evaluateNewsvendor } from "./newsvendor/evaluate.js";
export { fitNewsvendor, type NewsvendorOptions, type NewsvendorPolicy, observeSales } from "./newsvendor/policy.js";
export type { NewsvendorItem, NewsvendorProblem, Sales } from "./newsvendor/problem.js";
