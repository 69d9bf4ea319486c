export { type FlowOptions, type FlowProblem, type FlowResult, MinCostFlow, parseDimacs } from "./flow/index.js";
export type { ModelFile } from "./model/formats/draft.js";
export { parseLp } from "./model/formats/lp.js";
export { parseMps } from "./model/formats/mps.js";
export { createModel, type LinearModel } from "./model/linear-model.js";
export type { Columns, Entries, LinearProblem, Rows } from "./model/problem.js";
export type { LinearResult, LinearSolveOptions, LinearStop } from "./model/result.js";
