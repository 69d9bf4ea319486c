export { createModel, type LinearModel } from "./model/linear-model.js";
export type { Columns, Entries, LinearProblem, Rows } from "./model/problem.js";
export type { LinearResult, LinearSolveOptions, LinearStop } from "./model/result.js";
