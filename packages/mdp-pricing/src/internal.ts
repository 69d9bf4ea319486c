// For @freightopt/dual-frank-wolfe. It is no public API, and may change in any release.
export { unitOf } from "./curve.js";
export { oracleOfLoads } from "./posted-price-oracle.js";
export { POSTED_LOAD_FIELDS, POSTED_LOAD_SLIPS } from "./shapes.js";
