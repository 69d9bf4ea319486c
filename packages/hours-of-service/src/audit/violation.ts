import type { RuleName } from "../trip.js";

export interface Violation {
  /** `itinerary`: the timeline has a gap, or is not this trip's. */
  readonly rule: RuleName | "rest-length" | "itinerary";
  /** An index into the timeline. */
  readonly segment: number;
  readonly message: string;
}

export type Report = (rule: Violation["rule"], segment: number, message: string) => void;
