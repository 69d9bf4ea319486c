// The index-level pieces that @freightopt/dual-frank-wolfe builds on. They are no public API, and may change in any release.

export { assignWork } from "./assigners/assign-work.js";
export { assignPatiently, type TruckRoute } from "./assigners/assigner.js";
export { type AssignerUse, createAssigner } from "./assigners/create-assigner.js";
export { arcCount, type Cluster, moneyUnit, splitIntoClusters } from "./clusters.js";
export { CoverModel } from "./relaxation/cover-model.js";
export { RouteMix } from "./relaxation/route-mix.js";
export { RoutePricer } from "./relaxation/route-pricer.js";
export { carriesSingleLoads } from "./route-network.js";
export { LOAD_FIELDS, PROBLEM_FIELDS } from "./shapes.js";
export { GeneratedTours } from "./tours/generated-tours.js";
export { RoadMap } from "./tours/road-map.js";
export { createCover } from "./tours/tour-cover.js";
export { hasTours, TourPricer } from "./tours/tour-pricer.js";
export { TourSearch } from "./tours/tour-search.js";
