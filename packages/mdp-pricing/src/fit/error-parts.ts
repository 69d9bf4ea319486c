/**
 * The sizes of the parts of a fit's error, by maximum likelihood under weak priors.
 *
 * In logarithms, a lane's level in a week is the market's level, which is normal, plus the lane's own, which is
 * logistic so that a few wild lanes do not set its size. Rows are independent given that level. Both levels are summed
 * out on one grid, which costs O(rows × levels + lane-weeks × levels²) for each trial of the sizes.
 */
import type { Run } from "@freightopt/foundation";
import { dot, remembering, sum } from "@freightopt/foundation/internal";

/** What is assumed where a history cannot tell, and the centre of the priors where it can. */
export const USUAL_MARKET_SHOCK = 0.07;
export const USUAL_LANE_SHOCK = 0.1;
const USUAL_NEW_LANE_SHOCK = 0.15;
/** The priors are lognormal, and a size this many times the usual one is one standard deviation out. */
const PRIOR_FACTOR = 2.5;

/** The grid has this many steps to a typical error, and reaches this many steps each way for a lane and the market. */
const STEPS_TO_ERROR = 5;
const LANE_REACH = 32;
const MARKET_REACH = 18;
const LANE_LEVELS = 2 * LANE_REACH + 1;
const MARKET_LEVELS = 2 * MARKET_REACH + 1;
/** A logistic's standard deviation is this many times its scale. */
const DEVIATION_PER_SCALE = Math.PI / Math.sqrt(3);
/** No single lane-week can rule a level out. */
const LEAST_LIKELIHOOD = 1e-9;

export interface ErrorParts {
  readonly marketShock: number;
  /** Of a lane with endless history. */
  readonly settledLaneShock: number;
  /** What a lane that was never seen has on top of that. */
  readonly newLaneShock: number;
  /** The rest, in the units of `LaneEvidence.logLikelihood`. */
  readonly spread: number;
}

/** One week of a lane's own rows says this many times as much of its usual rate as distance and places do. */
const WORTH_OF_WEEK = 3;

/** The error of a lane's estimate falls like that of a mean of its weeks. */
export const laneShockAfter = (
  weeksSeen: number,
  { settledLaneShock, newLaneShock }: Pick<ErrorParts, "settledLaneShock" | "newLaneShock">,
): number => Math.hypot(settledLaneShock, newLaneShock / Math.sqrt(1 + WORTH_OF_WEEK * weeksSeen));

/** What one lane's rows of one week say. */
export interface LaneEvidence {
  readonly weeksSeen: number;
  /** Of the rows, if carriers asked `factor` times the predictions and the curves had this spread. */
  logLikelihood(factor: number, spread: number): number;
}

export interface PartsSearch {
  /** Roughly the standard deviation of the whole error's logarithm. It sets the grid. */
  readonly typicalError: number;
  /** Where the search for the spread starts. */
  readonly wholeSpread: number;
  /** Without it lanes get no level of their own, and their part stays in the spread. */
  readonly withLanes: boolean;
}

/** Chances that add up to 1, at the offsets from −reach to reach. */
function chancesOnGrid(reach: number, density: (offset: number) => number): Float64Array {
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, at) => density(at - reach));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

const logPrior = (size: number, usual: number): number => -((Math.log(size / usual) / Math.log(PRIOR_FACTOR)) ** 2) / 2;

/** Likelihoods by level, as shares of their largest, whose logarithm is `logScale`. */
interface Scaled {
  readonly likelihood: Float64Array;
  readonly logScale: number;
}

function laneLikelihood(lane: LaneEvidence, factors: Float64Array, spread: number): Scaled {
  const logs = factors.map((factor) => lane.logLikelihood(factor, spread));
  const logScale = logs.reduce((most, each) => Math.max(most, each));
  return { likelihood: logs.map((each) => Math.exp(each - logScale)), logScale };
}

/** By the market's level. `ownChances` holds, for each lane, the chances of its offsets from the market. */
function weekLikelihood(lanes: readonly Scaled[], ownChances: readonly Float64Array[]): Scaled {
  const likelihood = new Float64Array(MARKET_LEVELS).fill(1);
  let logScale = 0;
  for (const [at, lane] of lanes.entries()) {
    const byLevel = lane.likelihood;
    const chances = ownChances[at]!;
    let largest = 0;
    for (let market = 0; market < MARKET_LEVELS; market++) {
      const shift = MARKET_LEVELS - 1 - market;
      let total = LEAST_LIKELIHOOD;
      for (let level = 0; level < LANE_LEVELS; level++) total += byLevel[level]! * chances[level + shift]!;
      likelihood[market]! *= total;
      largest = Math.max(largest, likelihood[market]!);
    }
    for (let market = 0; market < MARKET_LEVELS; market++) likelihood[market]! /= largest;
    logScale += lane.logScale + Math.log(largest);
  }
  return { likelihood, logScale };
}

/** The market shocks that are tried: from 0.2% to 50%, each 2% above the last. */
const MARKET_SHOCKS = Array.from({ length: 280 }, (_, at) => 0.5 / 1.02 ** at);
/** A size is its start times `2 ** (notches / NOTCHES_TO_DOUBLE)`. */
const NOTCHES_TO_DOUBLE = 32;
const MOST_NOTCHES = 6 * NOTCHES_TO_DOUBLE;

/** `weeks` holds each week's lanes. An interruption returns the best sizes so far. */
export async function estimateErrorParts(
  weeks: readonly (readonly LaneEvidence[])[],
  { typicalError, wholeSpread, withLanes }: PartsSearch,
  run: Run,
): Promise<ErrorParts> {
  const step = typicalError / STEPS_TO_ERROR;
  const factors = Float64Array.from({ length: LANE_LEVELS }, (_, at) => Math.exp((at - LANE_REACH) * step));
  const lanesAt = remembering((spread: number) =>
    weeks.map((lanes) => lanes.map((lane) => laneLikelihood(lane, factors, spread))),
  );
  const markets = MARKET_SHOCKS.map((marketShock) => ({
    marketShock,
    chances: chancesOnGrid(MARKET_REACH, (offset) => Math.exp(-(((offset * step) / marketShock) ** 2) / 2)),
  }));
  const starts = [0.7 * wholeSpread, 0.5 * typicalError, USUAL_NEW_LANE_SHOCK];

  const trial = (notches: readonly number[]): { parts: ErrorParts; score: number } => {
    const [spread, ...laneSizes] = starts.map((start, at) => start * 2 ** (notches[at]! / NOTCHES_TO_DOUBLE));
    const [settledLaneShock, newLaneShock] = withLanes ? laneSizes : [0, 0];
    const sizes = { spread: spread!, settledLaneShock: settledLaneShock!, newLaneShock: newLaneShock! };
    const ownChances = remembering((weeksSeen: number) => {
      const scale = laneShockAfter(weeksSeen, sizes) / DEVIATION_PER_SCALE / step;
      return chancesOnGrid(LANE_REACH + MARKET_REACH, (offset) =>
        offset === 0 ? 1 : Math.cosh(offset / scale / 2) ** -2,
      );
    });
    const byWeek = lanesAt(sizes.spread).map((lanes, week) =>
      weekLikelihood(
        lanes,
        weeks[week]!.map(({ weeksSeen }) => ownChances(weeksSeen)),
      ),
    );
    const lanePrior = withLanes
      ? logPrior(sizes.settledLaneShock, USUAL_LANE_SHOCK) + logPrior(sizes.newLaneShock, USUAL_NEW_LANE_SHOCK)
      : 0;
    let best = { parts: { ...sizes, marketShock: USUAL_MARKET_SHOCK }, score: -Infinity };
    for (const { marketShock, chances } of markets) {
      let score = lanePrior + logPrior(sizes.spread, wholeSpread) + logPrior(marketShock, USUAL_MARKET_SHOCK);
      for (const { likelihood, logScale } of byWeek) score += logScale + Math.log(dot(likelihood, chances));
      if (score > best.score) best = { parts: { ...sizes, marketShock }, score };
    }
    return best;
  };

  // A compass search: try a stride each way along each size, and halve the stride once none helps.
  let notches = [0, 0, 0];
  let best = trial(notches);
  const tried = new Set([String(notches)]);
  for (let stride = NOTCHES_TO_DOUBLE / 2; stride >= 1 && !run.interruption; ) {
    const before = best;
    for (const size of withLanes ? [0, 1, 2] : [0]) {
      for (const change of [stride, -stride]) {
        const next = notches.with(size, notches[size]! + change);
        if (Math.abs(next[size]!) > MOST_NOTCHES || tried.size === tried.add(String(next)).size) continue;
        const found = trial(next);
        if (found.score > best.score) [notches, best] = [next, found];
        run.report({ stage: "splitting the error", iteration: tried.size });
        await run.breathe();
      }
    }
    if (best === before) stride /= 2;
  }
  return best.parts;
}
