import type { Run } from "@freightopt/foundation";
import { postedPriceOracle, roundCount } from "@freightopt/mdp-pricing";
import type { Day } from "../day.js";
import { believedMarket, fromRound, wholeSpreads } from "../levels/believed-market.js";
import { atPriceLevels } from "../levels/curves-at-level.js";
import { hedgedPrices } from "../levels/hedged-prices.js";
import { laneKeys } from "../levels/lanes.js";
import type { Market } from "../market.js";
import { LEAST_BOOKING_CHANCE, type Posting } from "../posting.js";
import { affordable } from "../sampling/workload.js";
import { solveRelaxation } from "../shadow-prices/solve-relaxation.js";
import type { Outlook } from "./group-sample.js";
import { groupsOf } from "./groups.js";
import { priceGroup, type Stance, spreadLeft, terminalCostOf } from "./price-group.js";

/** The groups' own programs correct what is left of this gap. */
const PRECISION = { gap: 2e-3, maxIterations: 400 };
/** The loads that stand for their groups, over a whole day, and the limits for one group. */
const SAMPLED_LOADS = { inAll: 1500, fewest: 4, most: 12 };
const UNGROUPED: Stance = { shift: 0, priceLevel: 1, varianceLost: 0 };

/** A cluster's prices for booking limits. */
export type LimitedPosting = Required<Omit<Posting, "split">>;

/**
 * Prices a cluster for a desk that takes postings down before its trucks would idle. `rounds` says whether the
 * schedule is for the coming round, after which the desk re-prices, or for the whole day.
 */
export async function priceForLimits(
  { problem, levels, isShocked }: Day,
  market: Market,
  rounds: "coming" | "all",
  run: Run,
): Promise<LimitedPosting> {
  const { cluster } = market;
  const spreads = wholeSpreads(market, levels);
  const believed = believedMarket(market, spreads);
  const relaxation = await solveRelaxation(believed.withExpectedTrucks(), { ...PRECISION, run });
  const outlook: Outlook = { market, believed, spreads, levels, loadPrice: relaxation.loadPrice };
  const groups = groupsOf(believed, relaxation, laneKeys(), problem.loads);

  const groupOf = new Int32Array(spreads.length).fill(-1);
  const limit = new Int32Array(groups.length);
  const stances: (readonly Stance[])[] = [];
  for (const [at, group] of groups.entries()) {
    const { inAll, fewest, most } = SAMPLED_LOADS;
    const sampleSize = affordable(inAll * group.loads.length, problem.loads.length, fewest, most);
    const priced = priceGroup(outlook, group, sampleSize, rounds === "all");
    for (const load of group.loads) groupOf[load] = at;
    limit[at] = priced.limit;
    stances.push(priced.stances);
    await run.breathe();
  }

  const loads = market.postedLoads();
  const stanceOf = (load: number, round: number): Stance => stances[groupOf[load]!]?.[round - 1] ?? UNGROUPED;
  const costIn = (load: number, round: number): number => terminalCostOf(outlook, load, stanceOf(load, round).shift);
  const schedule = loads.map((): (number | null)[] => []);
  const lastRound = loads.reduce((most, load) => Math.max(most, roundCount(load)), 0);
  for (let round = 1; round <= Math.min(lastRound, rounds === "all" ? Infinity : 1); round++) {
    const oracle =
      round === 1
        ? believed
        : postedPriceOracle(
            atPriceLevels(
              fromRound(loads, round, schedule),
              (load) => stanceOf(load, round).priceLevel,
              (load) => spreadLeft(outlook, load, stanceOf(load, round).varianceLost),
            ),
          );
    for (const [load, prices] of schedule.entries()) {
      const [offer] = oracle.offers(load, costIn(load, round));
      if (!offer) continue;
      const isLongShot =
        offer.bookingProbability < LEAST_BOOKING_CHANCE && costIn(load, round) < cluster.alternateCost[load]!;
      prices.push(isLongShot || limit[groupOf[load]!] === 0 ? null : offer.price);
    }
  }
  const isLeftOut = (load: number): boolean => groupOf[load] === -1 && costIn(load, 1) >= cluster.alternateCost[load]!;
  const hedged =
    rounds === "all" && isShocked && loads.some((_, load) => isLeftOut(load)) && hedgedPrices(market, levels);
  return {
    terminalCost: spreads.map((_, load) => costIn(load, 1)),
    schedule: hedged ? schedule.map((prices, load) => (isLeftOut(load) ? hedged[load]! : prices)) : schedule,
    limits: { groupOf, limit },
  };
}
