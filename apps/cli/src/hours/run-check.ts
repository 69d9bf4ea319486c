import { Run, SolverError } from "@freightopt/foundation";
import { auditTimeline, type Rules, type TripResult } from "@freightopt/hours-of-service";
import { scheduleWatched } from "@freightopt/hours-of-service/internal";
import { type Cell, csvChunks } from "@freightopt/tables";
import { counted } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { tableIn } from "../shell/table-in.js";
import { TableReader } from "../shell/table-reader.js";
import type { HoursFlags } from "./command.js";
import { type Check, type CheckedTrip, countFeasible, describeCheck } from "./describe-check.js";
import { type NamedTrip, readTrips, stopColumns } from "./read-trips.js";
import { rulesOf } from "./rules.js";
import { type TimeScale, toHours } from "./time-scale.js";

class Stopped extends Error {}

/** Undefined if the run is stopped first. */
async function checkTrip(trip: NamedTrip, rules: Rules, run: Run, report: () => void): Promise<TripResult | undefined> {
  const locate = (place: string): string => {
    const [, stop, name] = /^stops\[(\d+)\]\.(earliest|latest)/.exec(place) ?? [];
    return trip.place(Number(stop ?? 0), name);
  };
  const onStep = (): void => {
    if (run.interruption) throw new Stopped();
    report();
  };
  const result = await locatingFaults(locate, async () => scheduleWatched(trip, rules, onStep)).catch((error) => {
    if (!(error instanceof Stopped)) throw error;
  });
  if (!result) return undefined;
  const [violation] = result.feasible ? auditTimeline(trip, rules, result.timeline) : [];
  if (violation) throw new SolverError(`the timeline of trip ${trip.id} fails its audit: ${violation.message}`);
  return result;
}

function tripJson({ trip, result }: CheckedTrip, scale: TimeScale): object {
  if (!result.feasible) {
    const { stop, rule, lateMinutes } = result;
    const failure = { stop: stop + 1, stopId: trip.stopIds[stop], rule, lateHours: toHours(lateMinutes) };
    return { tripId: trip.id, feasible: false, ...failure };
  }
  const timeline = result.timeline.map(({ activity, startMinute, endMinute, stop }) => ({
    activity,
    start: scale.value(startMinute),
    end: scale.value(endMinute),
    stop: stop + 1,
  }));
  const { finishMinute, owesSplitRest } = result;
  return { tripId: trip.id, feasible: true, finish: scale.value(finishMinute), owesSplitRest, timeline };
}

function* tripRows({ checked, unchecked, rules, scale }: Check): Generator<Cell[]> {
  for (const { trip, result } of checked) {
    const cells = result.feasible
      ? ["yes", scale.value(result.finishMinute), result.owesSplitRest ? "yes" : "no", null, null, null, null]
      : ["no", null, null, result.stop + 1, trip.stopIds[result.stop], result.rule, toHours(result.lateMinutes)];
    yield [trip.id, rules.name, ...cells];
  }
  for (const trip of unchecked) yield [trip.id, rules.name, ...Array<Cell>(7).fill(null)];
}

function* timelineRows({ checked, scale }: Check): Generator<Cell[]> {
  for (const { trip, result } of checked) {
    for (const { activity, startMinute, endMinute, stop } of result.feasible ? result.timeline : []) {
      const [start, end] = [scale.value(startMinute), scale.value(endMinute)];
      yield [trip.id, activity, start, end, toHours(endMinute - startMinute), stop + 1, trip.stopIds[stop]];
    }
  }
}

const TRIP_HEADER = [
  "trip_id",
  "rules",
  "feasible",
  "finish",
  "owes_split_rest",
  "stop",
  "stop_id",
  "rule",
  "late_hours",
];
const TIMELINE_HEADER = ["trip_id", "activity", "start", "end", "hours", "stop", "stop_id"];

async function writeCheck(check: Check, out: string): ReturnType<typeof writeOutputs> {
  const { hoursReport } = await import("../report/hours-report.js");
  return writeOutputs(out, {
    "trips.csv": csvChunks(TRIP_HEADER, tripRows(check)),
    "timeline.csv": csvChunks(TIMELINE_HEADER, timelineRows(check)),
    "report.html": hoursReport(check),
  });
}

export async function runCheck(path: string, flags: HoursFlags, context: CommandContext): Promise<Answer> {
  const rules = rulesOf(flags);
  const reader = new TableReader(flags, context, [stopColumns]);
  const { trips, scale } = await readTrips(await tableIn(path, "stops"), flags, rules, reader);
  if (flags.out !== undefined) await prepareOutFolder(flags.out);

  const run = new Run(context.runOptions());
  const checked: CheckedTrip[] = [];
  let tried = 0;
  for (; tried < trips.length && !run.interruption; tried++) {
    const report = (): void =>
      run.report({ stage: "checking trips", iteration: tried, fraction: tried / trips.length });
    report();
    const trip = trips[tried]!;
    const result = await reader.attempt(() => checkTrip(trip, rules, run, report));
    if (!result && run.cutShortBy) break;
    if (result) checked.push({ trip, result });
  }
  reader.finish();
  const check = { rules, scale, checked, unchecked: trips.slice(tried) };
  if (tried < trips.length) context.warn(`stopped early, with ${counted(trips.length - tried, "trip")} not checked`);

  const written = flags.out === undefined ? undefined : await writeCheck(check, flags.out);
  const verdicts = flags.json ? checked.map((trip) => tripJson(trip, scale)) : [];
  return {
    json: {
      rules: rules.name,
      feasibleTrips: countFeasible(check),
      stoppedBy: run.cutShortBy,
      trips: [...verdicts, ...check.unchecked.map(({ id }) => ({ tripId: id, feasible: null }))],
      files: written?.files,
    },
    summary: [...describeCheck(check), ...(written ? [written.wrote] : [])],
  };
}
