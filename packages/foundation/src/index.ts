export { InputError, type InputIssue, SolverError } from "./errors.js";
export { type Estimate, estimateMean, interval95, sumEstimates } from "./estimate.js";
export { InputCheck, type NumberRule, showValue } from "./input-check.js";
export { type RandomStream, randomStream } from "./random.js";
export { type Interruption, type Progress, Run, type RunOptions, relativeGap } from "./run.js";
