export { routeFaults } from "./check-routes.js";
export { type Day, drawDay, meanDay } from "./days.js";
export { netChanges, standStill, truckCost } from "./plan.js";
export { solveFirstStage, solveKnownDay } from "./programs.js";
export { solveSecondStage } from "./second-stage.js";
export { StationValues } from "./station-values.js";
export { compileSystem, type System } from "./system.js";
export { planTruckByTruck } from "./truck-by-truck.js";
