import { chanceInRound, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import type { PostedPlan } from "../plan.js";
import type { Sighting } from "./evidence.js";

/**
 * What became of a plan's postings from its first round until `round`. It takes it that the plan's prices were posted,
 * and that a group which reached its booking limit came down then.
 */
export function planSightings(plan: PostedPlan, round: number, bookedLoadIds: readonly string[]): Sighting[] {
  const booked = new Set(bookedLoadIds);
  const gone = new Set([...plan.bookedLoadIds, ...(plan.cancelledLoadIds ?? [])]);
  const cameDown = new Set(
    plan.bookingLimits?.flatMap(({ loadIds, limit }) =>
      loadIds.filter((id) => booked.has(id)).length >= limit ? loadIds : [],
    ),
  );
  return plan.problem.loads.flatMap((load, position): Sighting[] => {
    const posted = load as PostedLoad;
    const rounds = gone.has(load.id) ? 0 : Math.min(round - 1, roundCount(posted)) - plan.firstRound + 1;
    const prices = Array.from({ length: rounds }, (_, at) => plan.postedPrice(position, plan.firstRound + at));
    if (prices.every((price) => price === null)) return [];
    const chanceAt = (priceLevel: number): number => {
      let unbooked = 1;
      for (const [at, price] of prices.entries())
        if (price !== null) unbooked *= 1 - chanceInRound(posted, plan.firstRound + at, price / priceLevel);
      return 1 - unbooked;
    };
    return [
      { position, chanceAt, outcome: booked.has(load.id) ? "booked" : cameDown.has(load.id) ? "taken-down" : "left" },
    ];
  });
}
