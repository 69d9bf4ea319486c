import { createAssigner } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import type { Market } from "../market.js";
import { type DayName, drawBoard, drawTrucks, type Odds } from "./odds.js";
import { playBoard } from "./play-board.js";

/** Some days of one cluster under one posting, at one market level. */
export interface SimulationStep {
  readonly kind: "simulate";
  readonly cluster: number;
  readonly odds: Odds;
  /** Days drawn for different purposes are independent. */
  readonly purpose: "selection" | "evaluation" | "sensitivity";
  readonly firstDay: number;
  readonly days: number;
}

export interface SimulatedDays {
  /** By day, the cost of covering what the board left. Shorter than asked for if the run was interrupted. */
  readonly coverCost: number[];
  /** By day, what the board was paid; 0 if the odds have neither payments nor a script. */
  readonly spend: number[];
  /** By day; its true mean is 0. */
  readonly surprise: number[];
  /** By fleet, summed over the days. */
  readonly trucksUsed: number[];
  /** Loads on contract trucks, summed over the days. */
  loadsCarried: number;
  /** Loads booked on the board, summed over the days; 0 if the odds have no script. */
  loadsBooked: number;
  /** Whether every assignment was proved best. */
  isProved: boolean;
}

export async function simulateDays(market: Market, step: SimulationStep, run: Run): Promise<SimulatedDays> {
  const { cluster } = market;
  const { batches, script } = step.odds;
  const simulated: SimulatedDays = {
    coverCost: [],
    spend: [],
    surprise: [],
    trucksUsed: cluster.fleets.map(() => 0),
    loadsCarried: 0,
    loadsBooked: 0,
    isProved: true,
  };
  const open = new Int32Array(cluster.copies.length);
  const assigner = await createAssigner(cluster, "simulation");
  try {
    for (let day = step.firstDay; day < step.firstDay + step.days; day++) {
      const name: DayName = [run.seed, step.purpose, step.cluster, day];
      const { surprise, spend, booked } = script
        ? playBoard(market, batches, script, [name, [run.seed, step.purpose, day]], open)
        : { ...drawBoard(batches, name, open), booked: 0 };
      const { cost, bound } = assigner.assign(open, { trucks: drawTrucks(cluster, name), run });
      if (run.interruption) break;
      simulated.isProved &&= cost - bound <= 1e-6 * cost;
      simulated.coverCost.push(cost);
      simulated.spend.push(spend);
      simulated.loadsBooked += booked;
      simulated.surprise.push(surprise);
      for (let fleet = 0; fleet < cluster.fleets.length; fleet++)
        simulated.trucksUsed[fleet]! += assigner.trucksUsed[fleet]!;
      for (let load = 0; load < open.length; load++) simulated.loadsCarried += assigner.carried[load]!;
    }
  } finally {
    assigner.dispose();
  }
  return simulated;
}
