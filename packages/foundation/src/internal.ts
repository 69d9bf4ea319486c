/** For the other freightopt packages. It may change in any release. */
export { estimateOfFew, estimateRatio } from "./estimate.js";
export { limitsOf } from "./run.js";
export { mean, sum } from "./sums.js";
