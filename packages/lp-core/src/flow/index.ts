export { parseDimacs } from "./dimacs.js";
export { type FlowOptions, type FlowResult, MinCostFlow } from "./min-cost-flow.js";
export type { FlowProblem } from "./problem.js";
