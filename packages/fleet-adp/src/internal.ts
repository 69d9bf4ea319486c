// The index-level pieces that the benchmark app measures. They are no public API, and may change in any release.

export { Learner } from "./learning/learner.js";
export { asProgram, solveByHighs } from "./learning/period/by-highs.js";
export { Marginals } from "./learning/period/marginals.js";
export { PeriodProblem } from "./learning/period/period-problem.js";
export { type PeriodSolver, periodSolver, roundFlow } from "./learning/period/period-solver.js";
export { straightValues } from "./learning/train.js";
export { compile } from "./model/compile.js";
export type { FleetState } from "./model/policy.js";
export { stateAt } from "./model/policy.js";
export { createPolicy } from "./policies.js";
export { expectedRecourse } from "./positioning/recourse.js";
export { caveFlow, linearisedFlow, roundFlows } from "./positioning/sampled.js";
export { bestFlow, exactCurves, expectedProfit, twoStageOf } from "./positioning/two-stage.js";
export * as pricing from "./pricing/internal.js";
export { withEmptiesToLoads } from "./rolling/empties-to-loads.js";
export { estimateShare } from "./rolling/information.js";
export { scenariosOf } from "./rolling/scenarios.js";
export { planSubtree } from "./rolling/subtree.js";
export { samplesOf } from "./simulation/samples.js";
export { simulate } from "./simulation/simulate.js";
export { hindsightBound } from "./time-space/hindsight.js";
export { solveRelaxation } from "./time-space/relaxation.js";
