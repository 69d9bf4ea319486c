import { hasShocks } from "./levels/lanes.js";
import type { EarlierPlan, PostedPlan } from "./plan.js";

/**
 * The plan that was in force before `round`, on today's loads and trucks. So re-pricing a round again weighs its
 * bookings against what was believed before it, and not against what a mistaken file made of them.
 */
export function planBefore(plan: PostedPlan, round: number): PostedPlan {
  const { earlierPlans = [], problem } = plan;
  if (round > plan.firstRound || earlierPlans.length === 0) return plan;
  const at = Math.max(
    0,
    earlierPlans.findLastIndex(({ firstRound }) => firstRound < round),
  );
  const { levels, bookingLimits, ...earlier } = earlierPlans[at]!;
  const { marketShock, laneShock, laneLevels, ...rest } = problem;
  return {
    ...plan,
    ...earlier,
    bookingLimits,
    problem: { ...rest, ...levels },
    earlierPlans: earlierPlans.slice(0, at),
  };
}

/** What a plan for `round` must remember of those before it. Without shocks nothing is learnt, so there is nothing. */
export function plansUpTo(plan: PostedPlan, round: number): readonly EarlierPlan[] | undefined {
  const { problem, firstRound, bookedLoadIds, bookingLimits, shadowPrices, fluidShadowPrices, earlierPlans } = plan;
  if (!hasShocks(problem) || round <= firstRound) return earlierPlans?.length ? earlierPlans : undefined;
  const { marketShock, laneShock, laneLevels } = problem;
  const levels = { marketShock, laneShock, laneLevels };
  return [
    ...(earlierPlans ?? []),
    { firstRound, bookedLoadIds, bookingLimits, levels, shadowPrices, fluidShadowPrices },
  ];
}
