/** For the freightopt apps. It may change in any release. */
export { extensiveForm } from "./extensive/extensive-form.js";
export { plainDecomposition } from "./learning/stochastic-decomposition.js";
export { METHOD_NAMES } from "./methods.js";
export { shapeOf } from "./model/shape.js";
export { asMinimisation, withSampledOutcomes } from "./model/transform.js";
export { CheapestPaths } from "./network/place/cheapest-paths.js";
export { decomposition } from "./network/place/decompose.js";
export { compilePlacing } from "./network/place/placing.js";
export { treeRecourse } from "./network/place/recourse-tree.js";
export { SampledStage } from "./network/place/stage-flows.js";
export { CompathFinder } from "./network/route/cheapest-compath.js";
export { routingProgram } from "./network/route/extensive.js";
export { compileRouting } from "./network/route/routing.js";
export { priceSolution } from "./policy/price-solution.js";
