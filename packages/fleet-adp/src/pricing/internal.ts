export { derivativesOf } from "./derivatives.js";
export { Dispatcher } from "./dispatcher.js";
export { impactsOf } from "./impacts.js";
export { compileMarket, type Market } from "./market.js";
export { offerAt, sampleWith } from "./offer.js";
export { searchRates } from "./search.js";
