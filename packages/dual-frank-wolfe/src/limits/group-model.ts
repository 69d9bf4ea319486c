/*
 * A group's one lever is a shift of all its loads' shadow prices. A dynamic program is solved for each level that the
 * group may be at, and a round is priced for the least mean cost over them, as if the level would be known once the
 * round is over.
 */
import type { PostedLoad } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { atPriceLevels } from "../levels/curves-at-level.js";
import { type NormalPoint, normalPoints } from "../levels/normal-points.js";
import { CountProgram, type Terms } from "./count-program.js";
import { type Outlook, type SampledLoad, sampleOf, sharedSpread, termsOf } from "./group-sample.js";
import type { Group } from "./groups.js";

/** Shifts to either side of 0. They lie closer together near it. */
const SHIFTS_A_SIDE = 7;
const CROWDING = 3;
/** A smaller shared spread is left to the flattening of the curves. */
const LEAST_SPREAD = 0.004;
/** Each level keeps this share of the spread, about half the way to the next, or steep curves would be priced for the grid. */
const BLUR = 0.45;
/**
 * One round does not reveal the level, and a price too low to book anything reveals least. So the levels are taken to
 * be dearer by this many standard deviations when 0, 1, 2 or more rounds follow. The figures are from trials on synthetic
 * days, where the mean cost is flat round them.
 */
const CAUTION = [0, 0.2, 0.4, 0.8];

/** One level that a group may be at. */
interface Scenario extends NormalPoint {
  /** The sample's. */
  readonly curves: readonly PostedLoad[];
  /** By round and count of bookings, the least cost once that round is over. */
  readonly costAfter: readonly Float64Array[];
}

export interface GroupModel {
  readonly sample: readonly SampledLoad[];
  /** Lowest first. */
  readonly shifts: readonly number[];
  /** Of the level that the loads share. */
  readonly spread: number;
  readonly program: CountProgram;
  readonly scenarios: readonly Scenario[];
  /** The sample's `loads` at a level, when the variance of its logarithm is less than at first by `varianceLost`. */
  curvesAt(loads: readonly PostedLoad[], priceLevel: number, varianceLost: number): PostedLoad[];
}

export const terminalCostOf = ({ market, loadPrice }: Outlook, load: number, shift: number): number =>
  Math.max(0, Math.min(market.cluster.alternateCost[load]!, loadPrice[load]! + shift));

export const spreadLeft = ({ spreads }: Outlook, load: number, varianceLost: number): number =>
  Math.sqrt(Math.max(0, spreads[load]! ** 2 - varianceLost));

/** From the shift that posts nothing to the one that prices every load as if there were no trucks. */
function shiftsFor({ market, loadPrice }: Outlook, { loads }: Group): number[] {
  const widest = (room: (load: number) => number): number => loads.reduce((most, at) => Math.max(most, room(at)), 0);
  const down = widest((load) => loadPrice[load]!);
  const up = widest((load) => market.cluster.alternateCost[load]! - loadPrice[load]!);
  const shifts = Array.from({ length: 2 * SHIFTS_A_SIDE + 1 }, (_, at) => {
    const share = Math.sinh(CROWDING * (at / SHIFTS_A_SIDE - 1)) / Math.sinh(CROWDING);
    return share * (share < 0 ? down : up);
  });
  return [...new Set(shifts)];
}

/** By round from the second, the terms of each shift for a desk that knows the level at which these are the curves. */
function laterChoices(
  outlook: Outlook,
  sample: readonly SampledLoad[],
  curves: readonly PostedLoad[],
  shifts: readonly number[],
): Terms[][] {
  const rounds = sample[0]!.weights.length;
  if (rounds < 2) return [];
  // Ticks and the rule that prices never fall change these costs little, and take long.
  const oracle = oracleOfLoads(
    curves.map(({ priceRules, ...load }) => ({
      ...load,
      priceRules: priceRules && { floor: priceRules.floor, ceiling: priceRules.ceiling },
    })),
  );
  const byShift = shifts.map((shift) =>
    sample.map(({ load }, at) => oracle.offers(at, terminalCostOf(outlook, load, shift))),
  );
  return Array.from({ length: rounds - 1 }, (_, before) =>
    byShift.map((offers) => {
      const prices = offers.map((own) => own[before + 1]?.price ?? null);
      return termsOf(sample, before + 2, prices, curves);
    }),
  );
}

export function modelOf(outlook: Outlook, group: Group): GroupModel {
  const sample = sampleOf(outlook, group);
  const posted = sample.map((each) => each.posted);
  const shifts = shiftsFor(outlook, group);
  const spread = sharedSpread(outlook, group);
  const curvesAt = (loads: readonly PostedLoad[], priceLevel: number, varianceLost: number): PostedLoad[] =>
    atPriceLevels(
      loads,
      () => priceLevel,
      (at) => spreadLeft(outlook, sample[at]!.load, varianceLost),
    );
  const program = new CountProgram(group.savings, group.savings[0]! * 1e-3);
  const caution = CAUTION[sample[0]!.weights.length - 1] ?? CAUTION.at(-1)!;
  const scenarios = normalPoints(spread < LEAST_SPREAD ? 1 : spread < 0.05 ? 7 : 9).map((point): Scenario => {
    const deviations = point.deviations + caution;
    const curves = curvesAt(posted, Math.exp(spread * deviations), spread ** 2 * (1 - BLUR ** 2));
    const costAfter = [program.closingCost];
    for (const choices of laterChoices(outlook, sample, curves, shifts).reverse())
      costAfter.unshift(program.solveRound(choices, costAfter[0]!));
    return { deviations, probability: point.probability, curves, costAfter };
  });
  return { sample, shifts, spread, program, scenarios, curvesAt };
}
