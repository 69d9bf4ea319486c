import { createAssigner } from "@freightopt/contract-assignment/internal";
import { binomialMean, type Run } from "@freightopt/foundation";
import { laterRounds, type Offer, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import type { Day } from "./day.js";
import { hasTrucks, type Market } from "./market.js";
import type { Posting } from "./posting.js";
import { mayReject, type Odds, oddsOf } from "./sampling/odds.js";

/** Loads × rounds up to which the recursion takes well under a second. */
const MOST_STATES = 20_000;
const HALVINGS = 30;

function canRepriceExactly({ cluster }: Market, posted: readonly PostedLoad[]): boolean {
  if (cluster.copies.length !== 1 || !hasTrucks(cluster)) return false;
  if (cluster.goesAhead || mayReject(cluster)) return false;
  const load = posted[cluster.members[0]!]!;
  return !load.priceRules?.neverFall && roundCount(load) > 0 && roundCount(load) * cluster.copies[0]! <= MOST_STATES;
}

/** The cost of covering each number of open loads. */
async function coverCosts({ cluster }: Market): Promise<Float64Array> {
  const assigner = await createAssigner(cluster, "simulation");
  try {
    return Float64Array.from(
      { length: cluster.copies[0]! + 1 },
      (_, open) => assigner.assign(Int32Array.of(open)).cost,
    );
  } finally {
    assigner.dispose();
  }
}

/** The load as if `round` were its only one. */
function onlyRound(load: PostedLoad, round: number): PostedLoad {
  const first = <Value>(field: Value | readonly Value[]): Value => (Array.isArray(field) ? field[0] : field) as Value;
  const { curve, arrivalProbability, priceRules } = laterRounds(load, round);
  return { curve: first(curve), arrivalProbability: first(arrivalProbability), priceRules, rounds: 1 };
}

/**
 * The best common price for the coming round of a cluster of identical loads, given that they will be re-priced after
 * every round. The state is only how many are open, so backward induction is exact. In each state the best price is a
 * single load's best against what its staying open adds to the later cost; that sum falls as the price rises, so
 * bisection finds where the two agree.
 */
function bestCommonOffer(market: Market, load: PostedLoad, coverCost: Float64Array): { offer: Offer; cost: number } {
  const rounds = roundCount(load);
  const oracle = oracleOfLoads(Array.from({ length: rounds }, (_, round) => onlyRound(load, round + 1)));
  let costToGo = coverCost;
  let best: Offer = { round: 1, price: null, bookingProbability: 0 };
  for (let round = rounds - 1; round >= 0; round--) {
    const later = costToGo;
    const addedCost = later.subarray(1).map((cost, open) => cost - later[open]!);
    const offerAt = (terminalCost: number): Offer => oracle.offers(round, terminalCost)[0]!;
    costToGo = later.map((_, open) => {
      if (open === 0 || (round === 0 && open < later.length - 1)) return 0;
      let [low, high] = [0, market.cluster.alternateCost[0]!];
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = (low + high) / 2;
        if (binomialMean(open - 1, 1 - offerAt(middle).bookingProbability, addedCost) > middle) low = middle;
        else high = middle;
      }
      const costOf = ({ price, bookingProbability }: Offer): number =>
        open * bookingProbability * (price ?? 0) + binomialMean(open, 1 - bookingProbability, later);
      best = costOf(offerAt(low)) <= costOf(offerAt(high)) ? offerAt(low) : offerAt(high);
      return costOf(best);
    });
  }
  return { offer: best, cost: costToGo.at(-1)! };
}

/** The exact cost of keeping to a posting all day. */
function costOfKeeping({ batches, expectedSpend }: Odds, coverCost: Float64Array): number {
  const averaged = batches.reduce((costs, { copies, unbookedProbability }) => {
    const others = costs.subarray(0, costs.length - copies[0]!);
    return others.map((_, open) => binomialMean(copies[0]!, unbookedProbability[0]!, costs.subarray(open)));
  }, coverCost);
  return expectedSpend + averaged[0]!;
}

/**
 * By position, the coming round's offer for every load whose cluster can be re-priced exactly. A cluster keeps its
 * posting if that is cheaper still, as it can be when it puts identical loads at different prices.
 */
export async function exactFirstOffers(
  { markets, posted, levels, isShocked }: Day,
  postings: readonly Posting[],
  run: Run,
): Promise<Map<number, Offer>> {
  const offers = new Map<number, Offer>();
  for (const [at, market] of markets.entries()) {
    if (!posted || isShocked || postings[at]!.limits || !canRepriceExactly(market, posted) || run.interruption)
      continue;
    const coverCost = await coverCosts(market);
    const { offer, cost } = bestCommonOffer(market, posted[market.cluster.members[0]!]!, coverCost);
    if (cost < costOfKeeping(oddsOf(market, postings[at]!, levels)[0]!, coverCost)) {
      for (const position of market.cluster.members) offers.set(position, offer);
    }
    await run.breathe();
  }
  return offers;
}
