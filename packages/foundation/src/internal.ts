/** For the other freightopt packages. It may change in any release. */
export { binomialWeights } from "./binomial.js";
export { groupBy, remembering } from "./collections.js";
export { estimateOfFew, estimateRatio } from "./estimate.js";
export { InputReader, type InputShape, RUN_FIELDS, RUN_OPTIONS, shapeOf } from "./input-shape.js";
export { checkList, isName, Names } from "./name-list.js";
export { laneKeys } from "./names.js";
export { Overdue, unlessOverdue } from "./overdue.js";
export { limitsOf } from "./run.js";
export { dot, mean, sum } from "./sums.js";
export { firstAbove, pickByWeight } from "./weights.js";
