export { type BookingCurve, bookingProbability } from "./curve.js";
export { mdpOracle } from "./mdp-oracle.js";
export { medianPrice } from "./median-price.js";
export type { Offer, PricingOracle, PricingResponse } from "./oracle.js";
export { laterRounds, type PostedLoad, roundCount } from "./posted-load.js";
export { type LoadPricing, postedPriceOracle, priceLoad } from "./posted-price-oracle.js";
export type { PriceRules } from "./price-rules.js";
export type { MarketState, PricingMdp } from "./pricing-mdp.js";
export { type TabulateOptions, tabulateFormula } from "./tabulate-formula.js";
