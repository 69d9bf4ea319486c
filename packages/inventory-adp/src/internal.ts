/** For the benchmark app. It may change in any release. */

export * as allocation from "./allocation/internal.js";
export { chancesOf } from "./model/random-quantity.js";
export { gridOf } from "./spares/grid.js";
export { placeSpares } from "./spares/place.js";
export { expectedOutcome, scenariosFor } from "./spares/scenarios.js";
