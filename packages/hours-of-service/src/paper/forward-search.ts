// The earliest finish under the paper's rules, with all their variants at once.
// Without windows this is the dynamic program of Archetti and Savelsbergh, §5: at each stop, wait or rest.
// A rest on the road is put off until a limit is reached. A minimum duty breaks that argument, since an early rest
// can bring the next one forward, so then every point of the leg is tried, on the grid that the input lies on.
import { InputError } from "@freightopt/foundation";
import { crossLeg, type Dominates, type Outcome, offer } from "../labels.js";
import type { Driver, Stop } from "../trip.js";
import type { PaperLimits } from "./limits.js";
import { begin, depart, drive, drivingLeft, dominates as isNoWorse, type PaperLabel, rest, serve } from "./moves.js";

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

function gridOf(stops: readonly Stop[], first: PaperLabel, limits: PaperLimits): number {
  const { time, elapsed, driven } = first;
  const spans = stops.flatMap(
    ({ earliestMinute = time, latestMinute = time, driveMinutes = 0, serviceMinutes = 0 }) => [
      earliestMinute - time,
      latestMinute - time,
      driveMinutes,
      serviceMinutes,
    ],
  );
  spans.push(elapsed, driven, limits.maxDriving, limits.maxDuty, limits.minDuty, limits.minRest, limits.maxRest);
  return spans.filter(Number.isFinite).reduce(commonDivisor);
}

/** About a second of work, after which a search of every point gives up. */
const MOST_COMPARISONS = 5e7;

function withinBudget(mostComparisons: number): Dominates<PaperLabel> {
  let comparisons = 0;
  return (a, b) => {
    if (++comparisons < mostComparisons) return isNoWorse(a, b);
    const remedy = "round its times to quarter hours, narrow its windows, or drop the minimum duty";
    throw new InputError("stops", `this trip has too many ways to rest under a minimum duty; ${remedy}`);
  };
}

const verdictOf = (outcome: Outcome): string => (typeof outcome === "number" ? `stop ${outcome}` : `${outcome.time}`);

const restLate = (stops: readonly Stop[], driver: Driver, limits: PaperLimits): Outcome =>
  search(stops, driver, limits, Infinity, isNoWorse);

const restAnywhere = (stops: readonly Stop[], driver: Driver, limits: PaperLimits, mostComparisons: number): Outcome =>
  search(stops, driver, limits, gridOf(stops, begin(stops, driver, limits), limits), withinBudget(mostComparisons));

export function searchForward(
  stops: readonly Stop[],
  driver: Driver,
  limits: PaperLimits,
  mostComparisons = MOST_COMPARISONS,
): Outcome {
  const restingLate = restLate(stops, driver, limits);
  if (limits.minDuty === 0) return restingLate;
  // No early rest can do better than having no minimum at all.
  if (verdictOf(restingLate) === verdictOf(restLate(stops, driver, { ...limits, minDuty: 0 }))) return restingLate;
  try {
    return restAnywhere(stops, driver, limits, mostComparisons);
  } catch (error) {
    // A legal timeline that may not be the first to finish is still an answer. "Illegal" without proof is not.
    if (error instanceof InputError && typeof restingLate !== "number") return restingLate;
    throw error;
  }
}

/** The verdict alone. It needs neither the first finish nor the first stop missed, so it seldom tries every point. */
export function isLegalForward(
  stops: readonly Stop[],
  driver: Driver,
  limits: PaperLimits,
  mostComparisons = MOST_COMPARISONS,
): boolean {
  if (typeof restLate(stops, driver, limits) !== "number") return true;
  if (limits.minDuty === 0 || typeof restLate(stops, driver, { ...limits, minDuty: 0 }) === "number") return false;
  return typeof restAnywhere(stops, driver, limits, mostComparisons) !== "number";
}

/** Tries a rest wherever a limit is reached, and after every `grid` minutes of driving. */
function search(
  stops: readonly Stop[],
  driver: Driver,
  limits: PaperLimits,
  grid: number,
  dominates: Dominates<PaperLabel>,
): Outcome {
  const first = begin(stops, driver, limits);
  const lastOpening = stops.reduce((last, stop) => Math.max(last, stop.earliestMinute ?? last), first.time);

  /** The labels, and each after one rest or more. A further rest is only of use to pass time. */
  const withRests = (labels: PaperLabel[], deadline: number): PaperLabel[] => {
    const front = labels.slice();
    for (const label of labels) {
      for (let next = rest(label, limits); next.time <= deadline; next = rest(next, limits)) {
        if (!offer(front, next, dominates)) break;
        if (next.latestStart >= Math.max(lastOpening, next.readyAt) && next.readyElapsed <= 0) break;
      }
    }
    return front;
  };

  /** When the stop ahead closes. */
  let closes = Infinity;
  const advance = (labels: PaperLabel[], left: number, halt: (label: PaperLabel, left: number) => void): void => {
    const restAfter = (label: PaperLabel, minutes: number): void => {
      const rested = rest(drive(label, minutes), limits);
      // Leeway beyond the next window is of no use, and would keep labels apart that are as good as each other.
      rested.latestStart = Math.min(rested.latestStart, closes - (left - minutes));
      if (rested.time <= rested.latestStart) halt(rested, left - minutes);
    };
    limits.onStep?.();
    for (const label of labels) {
      const reach = Math.min(left, drivingLeft(label, limits));
      for (let early = grid; early < reach; early += grid) restAfter(label, early);
      if (reach === left) halt(drive(label, reach), 0);
      else if (reach > 0) restAfter(label, reach);
    }
  };

  let labels = [first];
  for (const [at, stop] of stops.entries()) {
    const isRested = at === 0 && first.elapsed === 0;
    const served: PaperLabel[] = [];
    for (const label of isRested ? labels : withRests(labels, stop.latestMinute ?? Infinity)) {
      const next = serve(label, stop, limits);
      if (next) offer(served, next, dominates);
    }
    if (served.length === 0) return at;
    labels = [];
    for (const label of withRests(served, Infinity)) {
      const next = depart(label, limits);
      if (next) offer(labels, next, dominates);
    }
    closes = stops[at + 1]?.latestMinute ?? Infinity;
    if (at < stops.length - 1) labels = crossLeg(labels, stop.driveMinutes ?? 0, dominates, advance);
  }
  return labels.reduce((best, label) => (label.time < best.time ? label : best));
}
