import { InputError } from "@freightopt/foundation";
import type { Offer } from "@freightopt/mdp-pricing";
import type { Day } from "./day.js";
import { offersAt } from "./market.js";
import type { BookingLimit, Plan, PostedPlan } from "./plan.js";
import { forEachPosted, type Schedule } from "./posting.js";
import type { Solution } from "./solve-day.js";

export type Prices = PostedPlan & Pick<Plan, "offers">;

/** The part of the day that has gone by. */
interface Past {
  readonly firstRound: number;
  readonly bookedLoadIds: readonly string[];
  readonly cancelledLoadIds?: readonly string[];
  postedPrice: PostedPlan["postedPrice"];
}

const DAWN: Past = { firstRound: 1, bookedLoadIds: [], postedPrice: () => null };

/**
 * Turns a solution into prices by load. Offers are worked out when they are asked for, since ten rounds of a million
 * loads would not fit in memory as objects. `firstOffers` replaces the coming round's offer of some loads.
 */
export function postPrices(
  day: Day,
  solution: Pick<Solution, "postings"> & Partial<Solution>,
  past = DAWN,
  firstOffers?: ReadonlyMap<number, Offer>,
): Prices {
  const { problem, oracle } = day;
  const { firstRound, bookedLoadIds, cancelledLoadIds = [], postedPrice: earlierPrice } = past;
  const shadowPrices = new Float64Array(problem.loads.length);
  const fluidShadowPrices = new Float64Array(problem.loads.length);
  const isOpen = new Uint8Array(problem.loads.length);
  const scheduled = new Map<number, Schedule[number]>();
  const bookingLimits: BookingLimit[] = [];
  for (const [at, market] of day.markets.entries()) {
    const { terminalCost, schedule, limits } = solution.postings[at]!;
    const fluid = solution.relaxations?.[at]?.loadPrice ?? terminalCost;
    const groups = Array.from(limits?.limit ?? [], (limit) => ({ loadIds: [] as string[], limit }));
    forEachPosted(market, solution.postings[at]!, (position, cost, load, isSplitOff) => {
      shadowPrices[position] = cost;
      isOpen[position] = 1;
      if (schedule && !isSplitOff) scheduled.set(position, schedule[load]!);
      if (schedule?.[load]?.some((price) => price !== null))
        groups[limits?.groupOf[load] ?? -1]?.loadIds.push(problem.loads[position]!.id);
    });
    for (const group of groups) if (group.limit < group.loadIds.length) bookingLimits.push(group);
    forEachPosted(market, { terminalCost: fluid }, (position, cost) => {
      fluidShadowPrices[position] = cost;
    });
  }

  const workOut = (position: number): Offer[] => {
    if (isOpen[position] === undefined) {
      throw new InputError("position", `got ${position}, expected a load's position, from 0 to ${isOpen.length - 1}`);
    }
    if (!isOpen[position]) return [];
    const offers = scheduled.has(position)
      ? offersAt(day.posted![position]!, scheduled.get(position)!)
      : oracle.offers(position, shadowPrices[position]!);
    if (firstOffers?.has(position)) offers[0] = firstOffers.get(position)!;
    return firstRound === 1 ? offers : offers.map((offer) => ({ ...offer, round: offer.round + firstRound - 1 }));
  };
  let last = { position: -1, offers: [] as Offer[] };
  const postedPrice = (position: number, round: number): number | null => {
    if (round < firstRound) return earlierPrice(position, round);
    if (last.position !== position) last = { position, offers: workOut(position) };
    return last.offers.find((offer) => offer.round === round)?.price ?? null;
  };
  return {
    problem,
    firstRound,
    bookedLoadIds,
    cancelledLoadIds,
    shadowPrices,
    fluidShadowPrices,
    ...(solution.hasLimits && { bookingLimits }),
    postedPrice,
    offers: workOut,
  };
}
