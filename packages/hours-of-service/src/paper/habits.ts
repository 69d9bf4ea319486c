// The dispatchers' rules of thumb of Archetti and Savelsbergh, §2. Each misses some trips that are legal.
import { layOut } from "../lay-out.js";
import type { Segment, Stop } from "../trip.js";
import { paperLimits } from "./limits.js";
import { begin, depart, drive, drivingLeft, type PaperLabel, rest, serve } from "./moves.js";

export const HABITS = ["leave early, rest late", "rest on arrival", "leave later"] as const;
export type Habit = (typeof HABITS)[number];

const LIMITS = paperLimits({ name: "paper" });

/** With no leeway in when the duty period starts. */
function pinned(label: PaperLabel): PaperLabel {
  label.latestStart = label.time - label.elapsed;
  return label;
}

/**
 * The habit's timeline under the paper's base rules, if it meets every window. All three rest when a limit forces it.
 * "Rest on arrival" also rests when it is early and the window allows; "leave later" delays the start to cut waiting.
 */
export function followHabit(stops: readonly Stop[], habit: Habit): Segment[] | undefined {
  let label = begin(stops, {}, LIMITS);
  if (habit !== "leave later") pinned(label);
  for (const [at, stop] of stops.entries()) {
    const { earliestMinute = -Infinity, latestMinute = Infinity } = stop;
    if (habit === "rest on arrival" && label.time < earliestMinute && label.time + LIMITS.minRest <= latestMinute) {
      label = pinned(rest(label, LIMITS));
    }
    while (label.time <= latestMinute && !serve(label, stop, LIMITS)) {
      label = rest(label, LIMITS);
      // The driver has waited out the whole duty period first.
      label.time = label.latestStart;
    }
    const served = serve(label, stop, LIMITS);
    const departed = served && depart(served, LIMITS);
    if (!departed) return undefined;
    label = departed;
    for (let left = at < stops.length - 1 ? (stop.driveMinutes ?? 0) : 0; left > 0; left -= label.minutes) {
      if (drivingLeft(label, LIMITS) === 0) label = pinned(rest(label, LIMITS));
      label = drive(label, Math.min(left, drivingLeft(label, LIMITS)));
    }
  }
  return layOut(label, stops, LIMITS);
}
