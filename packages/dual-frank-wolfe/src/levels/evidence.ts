import { groupBy } from "@freightopt/foundation/internal";
import type { DeskProblem } from "../problem.js";
import { lanesOf } from "./lanes.js";

/** No one load counts as less likely than this, so that a slip in the bookings cannot rule a level out. */
export const LEAST_CHANCE = 1e-4;

/** What the board has shown of one lane. */
export interface Evidence {
  /** In the order of `lanesOf`. */
  readonly lane: number;
  /** Up to a constant, when carriers ask `priceLevel` times what the lane's curves say. */
  logLikelihood(priceLevel: number): number;
}

/** What became of one posting. */
export interface Sighting {
  readonly position: number;
  /** `taken-down` is for a posting that came down by the time of its lane's last booking, so that it says less. */
  readonly outcome: "booked" | "left" | "taken-down";
  /** The chance of a booking, had it stayed up, when carriers ask `priceLevel` times what the load's curve says. */
  chanceAt(priceLevel: number): number;
}

/**
 * The logarithm of P(at least `booked` of `booked + down` carriers would book) / chance^booked, up to a constant. The
 * desk saw only the first bookings, and any number more might have followed.
 */
function logOfAtLeast(booked: number, down: number, meanChance: number): number {
  const chance = Math.max(1e-12, Math.min(1 - LEAST_CHANCE, meanChance));
  const logOdds = Math.log(chance / (1 - chance));
  let term = down * Math.log1p(-chance);
  let [largest, sum] = [term, 1];
  for (let more = 1; more <= down; more++) {
    term += Math.log((down - more + 1) / (booked + more)) + logOdds;
    if (term < largest - 40) break;
    if (term > largest) [largest, sum] = [term, sum * Math.exp(largest - term) + 1];
    else sum += Math.exp(term - largest);
  }
  return largest + Math.log(sum);
}

/** The logarithm of how likely one lane's sightings are at a level, up to a constant. */
function logLikelihood(sightings: readonly Sighting[], priceLevel: number): number {
  let [sum, booked, down, downChance] = [0, 0, 0, 0];
  for (const { outcome, chanceAt } of sightings) {
    const chance = chanceAt(priceLevel);
    if (outcome === "taken-down") {
      down++;
      downChance += chance;
      continue;
    }
    if (outcome === "booked") booked++;
    sum += Math.log(Math.max(LEAST_CHANCE, outcome === "booked" ? chance : 1 - chance));
  }
  return down === 0 ? sum : sum + logOfAtLeast(booked, down, downChance / down);
}

export function evidenceOf(problem: DeskProblem, sightings: readonly Sighting[]): Evidence[] {
  const { laneOf } = lanesOf(problem);
  return [...groupBy(sightings.keys(), (at) => laneOf[sightings[at]!.position]!)].map(([lane, own]) => {
    const seen = own.map((at) => sightings[at]!);
    return { lane, logLikelihood: (priceLevel) => logLikelihood(seen, priceLevel) };
  });
}
