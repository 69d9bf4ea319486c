/*
 * Bayes' rule for the market's level and the lanes'. In logarithms, a lane's level is its offset, plus its weight times
 * the market's, plus a normal part of its own. Each lane's evidence is replaced by the normal measurement that gives
 * the same posterior mean and variance (Minka, "Expectation Propagation for Approximate Bayesian Inference"). The
 * belief then keeps its form, so a plan can store it in three numbers a lane.
 */
import { remembering } from "@freightopt/foundation/internal";
import type { DeskProblem, LevelSpread, MarketShock } from "../problem.js";
import type { Evidence } from "./evidence.js";
import { type Lane, lanesOf, levelOfLane, mergeLanes } from "./lanes.js";
import { asSpread, isLevelList, marketOutlook, PRICE_LEVEL, SPREAD, spreadOf } from "./market-shock.js";

/** A spread is weighed on a grid this many standard deviations to either side, which each pass narrows. */
const REACH = 5;
const MOST_POINTS_A_SIDE = 20;
const PASSES = 4;
/** The second sweep weighs each lane again, knowing what all the others said of the market. */
const SWEEPS = 2;

/** The likelihood exp(pull × x − precision × x² / 2) of a logarithm x. */
interface Measurement {
  readonly precision: number;
  readonly pull: number;
}

const NOTHING: Measurement = { precision: 0, pull: 0 };

interface SeenLane {
  readonly lane: Lane;
  logLikelihood(priceLevel: number): number;
  measured: Measurement;
}

const allowed = (priceLevel: number): number => Math.max(PRICE_LEVEL.min, Math.min(PRICE_LEVEL.max, priceLevel));

function chancesFrom(logWeights: readonly number[]): number[] {
  const most = Math.max(...logWeights);
  const weights = logWeights.map((weight) => Math.exp(weight - most));
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return weights.map((weight) => weight / sum);
}

/** The lognormal with the posterior's mean and variance of the level's logarithm. */
function updateSpread(prior: LevelSpread, evidence: (priceLevel: number) => number): LevelSpread {
  const priorMean = Math.log(prior.priceLevel);
  let [mean, spread, step] = [priorMean, prior.spread, 0];
  for (let pass = 0; pass < PASSES; pass++) {
    // Multiples of a power of two come again in later passes and sweeps, where the evidence is remembered.
    const reach = REACH * Math.max(spread, step);
    step = 2 ** Math.ceil(Math.log2(reach / MOST_POINTS_A_SIDE));
    const side = Math.ceil(reach / step);
    const grid = Array.from({ length: 2 * side + 1 }, (_, at) => (Math.round(mean / step) + at - side) * step);
    const chances = chancesFrom(
      grid.map((log) => evidence(Math.exp(log)) - ((log - priorMean) / prior.spread) ** 2 / 2),
    );
    const middle = mean;
    mean = chances.reduce((sum, chance, at) => sum + chance * grid[at]!, 0);
    spread = Math.sqrt(chances.reduce((sum, chance, at) => sum + chance * (grid[at]! - mean) ** 2, 0));
    const isResolved = spread > step && Math.abs(mean - middle) + 4 * spread < side * step;
    if (isResolved) break;
  }
  return { priceLevel: allowed(Math.exp(mean)), spread: Math.min(SPREAD.max, Math.max(spread, step / 4)) };
}

/** What a lane's measurement says of the market, once the lane's own part is averaged out. */
function aboutMarket({ lane: { priceLevel, spread, marketWeight }, measured }: SeenLane): Measurement {
  const kept = 1 / (1 + spread ** 2 * measured.precision);
  return {
    precision: kept * marketWeight ** 2 * measured.precision,
    pull: kept * marketWeight * (measured.pull - measured.precision * Math.log(priceLevel)),
  };
}

/** Sets each lane's measurement, and returns what they say of the market together. */
function measureLanes(seen: readonly SeenLane[], shock: MarketShock | undefined): Measurement {
  const { typicalLevel, levels } = marketOutlook(shock);
  const priorVariance = spreadOf(levels) ** 2;
  const all = { ...NOTHING };
  const count = (each: SeenLane, sign: 1 | -1): void => {
    const { precision, pull } = aboutMarket(each);
    all.precision += sign * precision;
    all.pull += sign * pull;
  };
  for (let sweep = 0; sweep < (priorVariance > 0 && seen.length > 1 ? SWEEPS : 1); sweep++) {
    for (const each of seen) {
      count(each, -1);
      const kept = 1 / (1 + priorVariance * all.precision);
      const marketLevel = Math.exp(kept * (Math.log(typicalLevel) + priorVariance * all.pull));
      const prior = {
        priceLevel: levelOfLane(each.lane, marketLevel),
        spread: Math.hypot(each.lane.spread, each.lane.marketWeight * Math.sqrt(kept * priorVariance)),
      };
      const posterior = updateSpread(prior, each.logLikelihood);
      // Silence can widen a belief a little. That is passed over, since it could leave the market's without a variance.
      const precision = Math.max(0, posterior.spread ** -2 - prior.spread ** -2);
      const pull =
        Math.log(posterior.priceLevel) * (prior.spread ** -2 + precision) -
        Math.log(prior.priceLevel) / prior.spread ** 2;
      each.measured = { precision, pull };
      count(each, 1);
    }
  }
  return all;
}

function updateLane({ lane, measured: { precision, pull } }: SeenLane): Lane {
  const kept = 1 / (1 + lane.spread ** 2 * precision);
  return {
    ...lane,
    priceLevel: allowed(Math.exp(kept * (Math.log(lane.priceLevel) + lane.spread ** 2 * pull))),
    spread: lane.spread * Math.sqrt(kept),
    marketWeight: lane.marketWeight * kept,
  };
}

function updateMarket(shock: MarketShock, evidence: (priceLevel: number) => number): MarketShock {
  if (!isLevelList(shock)) return asSpread(shock).spread > 0 ? updateSpread(asSpread(shock), evidence) : shock;
  const chances = chancesFrom(shock.map(({ priceLevel, probability }) => Math.log(probability) + evidence(priceLevel)));
  return shock.map(({ priceLevel }, at) => ({ priceLevel, probability: chances[at]! }));
}

/** A lane with less spread than this has no level of its own to learn. */
const LEAST_LANE_SPREAD = 1e-6;

/** The problem with its `marketShock` and `laneLevels` as they are believed after this evidence. */
export function learnLevels(problem: DeskProblem, byLane: readonly Evidence[]): DeskProblem {
  const { marketShock, laneLevels } = problem;
  const { list } = lanesOf(problem);
  const seen = byLane.map(
    ({ lane, logLikelihood }): SeenLane => ({
      lane: list[lane]!,
      logLikelihood: remembering(logLikelihood),
      measured: NOTHING,
    }),
  );
  const withOwnLevel = seen.filter(({ lane }) => lane.spread >= LEAST_LANE_SPREAD);
  const others = seen.filter(({ lane }) => lane.spread < LEAST_LANE_SPREAD);
  const { precision, pull } = measureLanes(withOwnLevel, marketShock);
  const evidence = (marketLevel: number): number =>
    others.reduce(
      (sum, { lane, logLikelihood }) => sum + logLikelihood(levelOfLane(lane, marketLevel)),
      pull * Math.log(marketLevel) - (precision * Math.log(marketLevel) ** 2) / 2,
    );
  return {
    ...problem,
    ...(marketShock !== undefined && seen.length > 0 && { marketShock: updateMarket(marketShock, evidence) }),
    ...(withOwnLevel.length > 0 && { laneLevels: mergeLanes(withOwnLevel.map(updateLane), laneLevels) }),
  };
}
