export { binomialMean, binomialQuantile } from "./binomial.js";
export { type Coordinates, greatCircleMiles } from "./distance.js";
export { InputError, type InputIssue, SolverError } from "./errors.js";
export { type Estimate, estimateMean, estimateWithControl, interval95, sumEstimates } from "./estimate.js";
export { type AnyJob, type Executor, inlineExecutor, type Job, runTasks, type TaskRunner } from "./executor.js";
export { InputCheck, type NumberRule, showValue } from "./input-check.js";
export { foldText, nameKey } from "./names.js";
export { type RandomStream, randomStream } from "./random.js";
export { type Interruption, type Progress, Run, type RunOptions, relativeGap } from "./run.js";
