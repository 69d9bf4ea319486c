// The earliest finish under the paper's rules, with all their variants at once.
// Without windows this is the dynamic program of Archetti and Savelsbergh, §5: at each stop, wait or rest.
// A rest on the road is put off until a limit is reached. A minimum duty breaks that argument, since an early rest
// can bring the next one forward, so then every point of the leg is tried, on the grid that the input lies on.
import { crossLeg, type Outcome, offer } from "../labels.js";
import type { Driver, Stop } from "../trip.js";
import type { PaperLimits } from "./limits.js";
import { begin, depart, dominates, drive, drivingLeft, type PaperLabel, rest, serve } from "./moves.js";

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

export function searchForward(stops: readonly Stop[], driver: Driver, limits: PaperLimits): Outcome {
  const first = begin(stops, driver, limits);
  const grid = limits.minDuty > 0 ? gridOf(stops, first, limits) : Infinity;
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

  const advance = (labels: PaperLabel[], left: number, halt: (label: PaperLabel, left: number) => void): void => {
    for (const label of labels) {
      const reach = Math.min(left, drivingLeft(label, limits));
      for (let early = grid; early < reach; early += grid) halt(rest(drive(label, early), limits), left - early);
      if (reach === left) halt(drive(label, reach), 0);
      else if (reach > 0) halt(rest(drive(label, reach), limits), left - reach);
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
    if (at < stops.length - 1) labels = crossLeg(labels, stop.driveMinutes ?? 0, dominates, advance);
  }
  return labels.reduce((best, label) => (label.time < best.time ? label : best));
}
