/** Something that runs out, such as the day's committed trucks on one lane. */
export interface Capacity {
  readonly id: string;
  readonly amount: number;
  /** The most that one request can use of it. Default: the most seen so far, and 1 before any. */
  readonly maxUse?: number;
}

/** The range of the number of requests, counting those that no capacity can serve. */
export interface Forecast {
  readonly minRequests: number;
  readonly maxRequests: number;
}

export interface RationingProblem {
  readonly capacity: readonly Capacity[];
  readonly forecast: Forecast;
  /** The most that one request can earn, which scales the prices' steps. Default: the most seen so far. */
  readonly maxReward?: number;
}

/** One way to serve a request. Declining is always allowed, and earns and uses nothing. */
export interface RequestOption {
  readonly id: string;
  readonly reward: number;
  /** By the id of the capacity. */
  readonly uses: Readonly<Record<string, number>>;
}

export interface ListedRequest {
  readonly id: string;
  readonly options: readonly RequestOption[];
}

/** A request with too many options to list. */
export interface SearchedRequest {
  readonly id: string;
  /** The option with the most reward less the price of what it uses, or nothing to decline. */
  bestOption(priceOf: (capacityId: string) => number): RequestOption | undefined;
}

/** Up to and including `lastRequest`, each request may use `share` of every capacity on average. */
export interface PacingStep {
  readonly lastRequest: number;
  readonly share: number;
}

export const PACINGS = ["optimal", "proportional", "fixed", "low-guess", "high-guess"] as const;
export type Pacing = (typeof PACINGS)[number];

export const PRICE_UPDATES = ["subgradient", "multiplicative"] as const;
type PriceUpdate = (typeof PRICE_UPDATES)[number];

export interface RationingOptions {
  /** Default "optimal": the best guarantee, which is not the best result on every kind of day. */
  readonly pacing?: Pacing | readonly PacingStep[];
  /** Default "subgradient". "multiplicative" needs `maxReward` or `startPrice`, since it can never leave 0. */
  readonly update?: PriceUpdate;
  /** Of every capacity. Default 0, or for "multiplicative" half of `maxReward` for each `maxUse`. */
  readonly startPrice?: number;
  /** How far a price, or for "multiplicative" its logarithm, moves for each unit used off pace. Default: by capacity. */
  readonly priceStep?: number;
}

export const OUTCOMES = ["taken", "below-price", "no-capacity", "no-option"] as const;

export interface Decision {
  readonly requestId: string;
  /** In the order of arrival, from 1. Past `maxRequests` nothing is guaranteed. */
  readonly position: number;
  readonly outcome: (typeof OUTCOMES)[number];
  /** The option taken, or null. */
  readonly optionId: string | null;
  /** Of the option taken, or else of the one that came closest; null without any. */
  readonly reward: number | null;
  /** What that option's uses were worth on arrival. Its reward had to be higher. */
  readonly price: number | null;
}

/** A request as it is remembered. Of a searched request only the option that it gave is known. */
export interface AnsweredRequest extends ListedRequest {
  readonly wasSearched?: true;
  readonly decision: Decision;
}
