// The fields of the objects that callers pass in.
import { shapeOf } from "@freightopt/foundation/internal";
import type { BookingCurve } from "./curve.js";
import type { PastOffer } from "./fit/history.js";
import type { PostedLoad } from "./posted-load.js";
import type { PriceRules } from "./price-rules.js";
import type { MarketState, PricingMdp } from "./pricing-mdp.js";

const CURVE = shapeOf<BookingCurve>({
  kind: true,
  medianPrice: true,
  priceSpread: true,
  minPrice: true,
  maxPrice: true,
  prices: true,
  probabilities: true,
  between: true,
});

const PRICE_RULES = shapeOf<PriceRules>(
  { floor: true, ceiling: true, tick: true, neverFall: true },
  { meant: { min: "floor", minPrice: "floor", max: "ceiling", maxPrice: "ceiling", step: "tick" } },
);

export const POSTED_LOAD_FIELDS = {
  curve: CURVE,
  rounds: true,
  arrivalProbability: true,
  priceRules: PRICE_RULES,
} as const;
export const POSTED_LOAD_SLIPS = {
  arrival: "arrivalProbability",
  floor: "priceRules",
  ceiling: "priceRules",
  tick: "priceRules",
  neverFall: "priceRules",
} as const;
export const POSTED_LOAD = shapeOf<PostedLoad>(POSTED_LOAD_FIELDS, { meant: POSTED_LOAD_SLIPS });

export const PRICING_MDP = shapeOf<PricingMdp>({
  rounds: true,
  start: true,
  priceMenu: true,
  priceRules: PRICE_RULES,
  states: shapeOf<MarketState>({
    name: true,
    curve: CURVE,
    arrivalProbability: true,
    priceRules: PRICE_RULES,
    next: true,
    nextByPrice: true,
  }),
});

export const PAST_ROW = shapeOf<PastOffer>(
  {
    price: true,
    accepted: true,
    offers: true,
    cancelled: true,
    pickupHours: true,
    origin: true,
    destination: true,
    equipment: true,
    miles: true,
    leadTimeHours: true,
  },
  { meant: { distance: "miles", mileage: "miles", pickupDate: "pickupHours", date: "pickupHours" } },
);
