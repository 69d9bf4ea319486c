// A plan beside doing nothing, always on the same days.

import { type Estimate, type Run, randomStream } from "@freightopt/foundation";
import { estimateOfFew } from "@freightopt/foundation/internal";
import { type Day, drawDay } from "./days.js";
import { FirstCome, type Timeline, timelineOf, workOf } from "./first-come.js";
import { netChanges, type Plan, truckCost } from "./plan.js";
import { solveSecondStage } from "./second-stage.js";
import type { System } from "./system.js";

/** Means over days. `change` is from their paired differences. */
interface Effect {
  readonly withoutPlan: Estimate;
  readonly withPlan: Estimate;
  readonly change: Estimate;
}

export interface PlanEffects {
  readonly days: number;
  readonly tripsPerDay: number;
  /** The share of a day's customers who get both a bike and a dock. */
  readonly serviceRate: Effect;
  readonly failedTrips: Effect;
  /** The value of the failed trips, and the trucks' driving and handling as planned. */
  readonly cost: Effect;
  /** Planned loads and drops for which there is no bike or no room, on a mean day. They are not in the cost. */
  readonly impossibleBikes: Estimate;
}

/** Customers a day who find no bike, or no dock, at one station. */
export interface StationFailures {
  readonly station: string;
  readonly withoutPlan: { noBike: number; noDock: number };
  readonly withPlan: { noBike: number; noDock: number };
}

interface Outcome {
  readonly failed: number;
  readonly cost: number;
  readonly impossibleBikes: number;
}

interface Pair {
  readonly trips: number;
  readonly withoutPlan: Outcome;
  readonly withPlan: Outcome;
}

/** Even a stopped run plays this many, so that every figure has an error. */
const FEWEST_DAYS = 5;

const outcomeOf = (
  { failed, lostValue, impossibleBikes }: Pick<FirstCome, "failed" | "lostValue" | "impossibleBikes">,
  trucks: number,
): Outcome => ({ failed, impossibleBikes, cost: lostValue + trucks });

function effectsOf({ moneyUnit }: System, pairs: readonly Pair[]): PlanEffects {
  const mean = (of: (pair: Pair) => number): Estimate => estimateOfFew(pairs.map(of));
  const effect = (of: (outcome: Outcome, trips: number) => number): Effect => ({
    withoutPlan: mean(({ withoutPlan, trips }) => of(withoutPlan, trips)),
    withPlan: mean(({ withPlan, trips }) => of(withPlan, trips)),
    change: mean(({ withoutPlan, withPlan, trips }) => of(withPlan, trips) - of(withoutPlan, trips)),
  });
  return {
    days: pairs.length,
    tripsPerDay: mean(({ trips }) => trips).mean,
    serviceRate: effect(({ failed }, trips) => 1 - failed / Math.max(1, trips)),
    failedTrips: effect(({ failed }) => failed),
    cost: effect(({ cost }) => cost * moneyUnit),
    impossibleBikes: mean(({ withPlan }) => withPlan.impossibleBikes),
  };
}

/** On fresh draws from the demand: as the day really goes, and with customers picked in hindsight as in the paper. */
export async function evaluatePlan(
  system: System,
  plan: Plan,
  samples: number,
  run: Run,
): Promise<{ firstCome: PlanEffects; hindsight: PlanEffects; stations: StationFailures[] }> {
  const simulator = new FirstCome(system);
  const none = () => ({ noBike: 0, noDock: 0 });
  const stations = system.stations.map(({ id }) => ({ station: id, withoutPlan: none(), withPlan: none() }));
  const player = (own: Plan, side: "withoutPlan" | "withPlan") => {
    const [work, changes, trucks] = [workOf(system, own), netChanges(system, own), truckCost(system, own)];
    return (timeline: Timeline) => {
      simulator.play(timeline, work);
      for (const [at, station] of stations.entries()) {
        station[side].noBike += simulator.noBike[at]!;
        station[side].noDock += simulator.noDock[at]!;
      }
      const picked = solveSecondStage(system, timeline.day, changes);
      const failed = timeline.day.length - picked.served;
      return { firstCome: outcomeOf(simulator, trucks), hindsight: outcomeOf({ ...picked, failed }, trucks) };
    };
  };
  const [playIdle, playPlan] = [player([], "withoutPlan"), player(plan, "withPlan")];
  const [firstCome, hindsight]: [Pair[], Pair[]] = [[], []];
  for (let sample = 0; sample < samples && (sample < FEWEST_DAYS || !run.interruption); sample++) {
    const timeline = timelineOf(system, drawDay(system, randomStream(run.seed, "evaluation", sample)));
    const [idle, planned, trips] = [playIdle(timeline), playPlan(timeline), timeline.day.length];
    firstCome.push({ trips, withoutPlan: idle.firstCome, withPlan: planned.firstCome });
    hindsight.push({ trips, withoutPlan: idle.hindsight, withPlan: planned.hindsight });
    run.report({ stage: "playing fresh days", iteration: sample + 1, fraction: (sample + 1) / samples });
    await run.breathe();
  }
  for (const counts of stations.flatMap(({ withoutPlan, withPlan }) => [withoutPlan, withPlan])) {
    counts.noBike /= firstCome.length;
    counts.noDock /= firstCome.length;
  }
  return { firstCome: effectsOf(system, firstCome), hindsight: effectsOf(system, hindsight), stations };
}

/** On given days, first come, first served. `play` runs one on the simulator, and gives the work that it ordered. */
export async function replayDays(
  system: System,
  days: readonly Day[],
  play: (simulator: FirstCome, timeline: Timeline) => Plan | Promise<Plan>,
): Promise<PlanEffects> {
  const simulator = new FirstCome(system);
  const pairs: Pair[] = [];
  for (const day of days) {
    const timeline = timelineOf(system, day);
    const withoutPlan = outcomeOf(simulator.play(timeline, workOf(system, [])), 0);
    const ordered = await play(simulator, timeline);
    pairs.push({ trips: day.length, withoutPlan, withPlan: outcomeOf(simulator, truckCost(system, ordered)) });
  }
  return effectsOf(system, pairs);
}
