export { type BookingCurve, bookingProbability } from "./curve.js";
export type { Offer, PricingOracle, PricingResponse } from "./oracle.js";
export { laterRounds, type PostedLoad, roundCount } from "./posted-load.js";
export { type LoadPricing, postedPriceOracle, priceLoad } from "./posted-price-oracle.js";
export type { PriceRules } from "./price-rules.js";
