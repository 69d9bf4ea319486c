export { exactAllocationProfit } from "./exact.js";
export { periodsFor } from "./policy.js";
export { drawArrivals, greedyRule, plantsAloneRule, profitOf, rollingRule } from "./rules.js";

export { horizonOf } from "./stages.js";
