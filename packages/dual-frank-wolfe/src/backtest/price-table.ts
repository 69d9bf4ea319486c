import { lastRoundOf } from "../day.js";
import type { PostedPlan } from "../plan.js";
import type { DeskProblem } from "../problem.js";

/** A morning's plan as plain data, which can be sent to a thread. */
export interface PriceTable extends Pick<PostedPlan, "shadowPrices" | "fluidShadowPrices" | "bookingLimits"> {
  /** Load after load, a price for each of the day's rounds; -1 for none. */
  readonly prices: Float64Array;
}

export function tableOf({
  problem,
  postedPrice,
  shadowPrices,
  fluidShadowPrices,
  bookingLimits,
}: PostedPlan): PriceTable {
  const rounds = lastRoundOf(problem);
  const prices = Float64Array.from(
    { length: rounds * problem.loads.length },
    (_, at) => postedPrice(Math.floor(at / rounds), (at % rounds) + 1) ?? -1,
  );
  return { prices, shadowPrices, fluidShadowPrices, bookingLimits };
}

export function planOf(problem: DeskProblem, { prices, ...table }: PriceTable): PostedPlan {
  const rounds = prices.length / problem.loads.length;
  const postedPrice = (position: number, round: number): number | null => {
    const price = round <= rounds ? prices[position * rounds + round - 1]! : -1;
    return price < 0 ? null : price;
  };
  return { ...table, problem, firstRound: 1, bookedLoadIds: [], postedPrice };
}
