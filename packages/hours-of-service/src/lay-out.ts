import type { Label } from "./labels.js";
import type { Activity, Segment, Stop } from "./trip.js";

/** What a rule set says of the timing of steps that are already chosen. */
export interface Timing {
  readonly maxRest: number;
  /** The longest time from one rest to the next, driving or not. */
  readonly maxDuty: number;
  readonly minDuty: number;
  readonly restsDuringService: boolean;
}

/** The steps in order, each with the start of its duty period: the one that wastes least and still meets the next. */
function stepsOf(last: Label, { maxRest, maxDuty, minDuty }: Timing): { label: Label; dutyStart: number }[] {
  const steps = [];
  let dutyStart = last.time - last.elapsed;
  for (let label: Label | undefined = last; label; label = label.parent) {
    steps.push({ label, dutyStart });
    if (label.step !== "rest" && label.step !== "sleeper") continue;
    const tightest = label.parent!.time - label.parent!.elapsed;
    dutyStart = Math.max(Math.min(tightest, dutyStart - label.minutes - minDuty), dutyStart - maxRest - maxDuty);
  }
  return steps.reverse();
}

/** The timeline of a label. Within a duty period everything happens as soon as it can. */
export function layOut(last: Label, stops: readonly Stop[], timing: Timing): Segment[] {
  const timeline: Segment[] = [];
  const steps = stepsOf(last, timing);
  let now = Math.max(steps[0]!.label.time, steps[0]!.dutyStart);
  let [served, haltedAt, serviceEnds] = [0, now, -Infinity];

  const spend = (activity: Activity, until: number): void => {
    if (until <= now) return;
    const before = timeline.at(-1);
    if (before?.activity === activity && activity !== "rest") timeline.push({ ...timeline.pop()!, endMinute: until });
    else timeline.push({ activity, startMinute: now, endMinute: until, stop: Math.min(served, stops.length - 1) });
    now = until;
  };
  const idle = (until: number): void => {
    if (timeline.at(-1)?.activity === "service") spend("service", Math.min(until, serviceEnds));
    spend("wait", until);
  };

  for (const [at, { label, dutyStart }] of steps.entries()) {
    const { step, minutes } = label;
    if (step === "drive") {
      spend("drive", now + minutes);
      haltedAt = now;
    } else if (step === "serve") {
      const { earliestMinute = now, serviceMinutes = 0 } = stops[served]!;
      idle(earliestMinute);
      timeline.push({ activity: "service", startMinute: now, endMinute: now, stop: served++ });
      serviceEnds = now + serviceMinutes;
      if (!timing.restsDuringService) idle(serviceEnds);
    } else if (step === "depart") idle(serviceEnds);
    else if (step === "break") spend("break", haltedAt + minutes);
    else if (step === "hold") idle(label.time);
    else if (step !== "begin") {
      idle(Math.max(steps[at - 1]!.dutyStart + timing.minDuty, dutyStart - timing.maxRest));
      spend(step, dutyStart);
    }
  }
  return timeline;
}
