import { type Activity, type LegalTrip, type Rules, type Segment, scheduleTrip } from "@freightopt/hours-of-service";
import {
  type Check,
  type CheckedTrip,
  countFeasible,
  describeTrip,
  failuresFirst,
  headline,
  stopName,
} from "../hours/describe-check.js";
import { describeRule } from "../hours/rules.js";
import { counted, fixed } from "../shell/format.js";
import type { Tone } from "./parts/charts.js";
import type { Html } from "./parts/html.js";
import { bullets, notice, page, section, tiles, wideSection } from "./parts/page.js";
import { type Span, type SpanPoint, spanChart } from "./parts/span-chart.js";
import { dataTable, MOST_ROWS, type TableCell } from "./parts/table.js";

const MOST_CHARTS = 12;
const MOST_WINDOWS = 15;
const TICK_HOURS = [0.25, 0.5, 1, 2, 4, 6, 12, 24, 48, 96, 168, 336, 672, 1344];

const LINES: Readonly<Record<Activity, readonly [row: string, tone: Tone]>> = {
  rest: ["Rest", "good"],
  sleeper: ["Sleeper", "good"],
  wait: ["Waiting", "usual"],
  break: ["Break", "good"],
  drive: ["Driving", "ours"],
  service: ["Service", "ours"],
};

/** For a trip that fails, the fastest legal way to the stop that is missed. */
function timelineOf({ trip, result }: CheckedTrip, rules: Rules): readonly Segment[] {
  if (result.feasible) return result.timeline;
  const stops = [...trip.stops.slice(0, result.stop), { earliestMinute: trip.stops[result.stop]!.earliestMinute }];
  return (scheduleTrip({ stops, driver: trip.driver }, rules) as LegalTrip).timeline;
}

function dutyChart(checked: CheckedTrip, { rules, scale }: Check): Html {
  const { trip, result } = checked;
  const timeline = timelineOf(checked, rules);
  const origin = timeline[0]!.startMinute;
  const end = Math.max(1, (timeline.at(-1)!.endMinute - origin) / 60);
  const hourOf = (minute: number): number => Math.min(end, Math.max(0, (minute - origin) / 60));
  const spans = timeline.map(({ activity, startMinute, endMinute }): Span => {
    const [row, tone] = LINES[activity];
    return { row, tone, from: hourOf(startMinute), to: hourOf(endMinute) };
  });
  const rows = Object.values(LINES).flatMap(([row]) => (spans.some((span) => span.row === row) ? row : []));
  const points: SpanPoint[] = [];
  for (const { stop, startMinute } of timeline.filter(({ activity }) => activity === "service").slice(-MOST_WINDOWS)) {
    const { earliestMinute = -Infinity, latestMinute = Infinity } = trip.stops[stop]!;
    const [row, isMissed] = [`Stop ${stop + 1}`, !result.feasible && result.stop === stop];
    rows.push(row);
    spans.push({
      row,
      from: hourOf(earliestMinute),
      to: hourOf(latestMinute),
      tone: isMissed ? "warn" : "usual",
      isPale: true,
    });
    points.push({ row, at: hourOf(startMinute), tone: isMissed ? "warn" : "ours" });
  }
  const step = TICK_HOURS.find((hours) => end / hours <= 8) ?? Math.ceil(end / 8);
  const axis = { label: `Hours from ${scale.text(origin)}`, end, step };
  return spanChart(`Duty chart of trip ${trip.id}`, axis, rows, spans, points);
}

function tripTable(check: Check): Html {
  const rows = failuresFirst(check).map(({ trip, result }): TableCell[] =>
    result.feasible
      ? [trip.id, "yes", trip.stops.length, check.scale.text(result.finishMinute), "", null, ""]
      : [
          trip.id,
          "no",
          trip.stops.length,
          "",
          stopName(trip, result.stop),
          result.lateMinutes / 60,
          describeRule(result.rule, check.rules),
        ],
  );
  const text = (title: string) => ({ title, kind: "text" }) as const;
  const late = { title: "Hours late", decimals: 2 };
  return dataTable(
    "trips",
    [text("Trip"), text("Feasible"), { title: "Stops" }, text("Finish"), text("Missed"), late, text("Because of")],
    rows,
  );
}

function timelineTable({ checked, scale }: Check): Html {
  const segments = checked.flatMap(({ trip, result }) =>
    result.feasible ? result.timeline.map((segment) => ({ trip, segment })) : [],
  );
  const rows = segments
    .slice(0, MOST_ROWS)
    .map(({ trip, segment: { activity, startMinute, endMinute, stop } }) => [
      trip.id,
      LINES[activity][0],
      scale.text(startMinute),
      scale.text(endMinute),
      (endMinute - startMinute) / 60,
      stopName(trip, stop),
    ]);
  const [trip, activity, start, end, stop] = ["Trip", "Activity", "Start", "End", "At or bound for"].map(
    (title) => ({ title, kind: "text" }) as const,
  );
  const columns = [trip!, activity!, start!, end!, { title: "Hours", decimals: 2 }, stop!];
  return dataTable("segments", columns, rows, segments.length);
}

function assumptions({ rules, scale }: Check): Html {
  const isUs = rules.name === "fmcsa";
  return bullets([
    "In a chart, a pale bar is a stop's window and a dot is when its service starts. A trip that fails is drawn as far as the stop it misses, by the fastest legal way there.",
    "Driving times are taken as certain, and the driver can stop anywhere on the road. Each timeline is the one that finishes first, so it may leave no time to spare.",
    isUs &&
      "Waiting counts as off duty, and service as on duty. The short-haul and adverse-weather exceptions are not used.",
    !isUs &&
      "These rules are a research model. They are neither necessary nor sufficient for a trip to be legal today.",
    "This is a plan, and not a record of duty status.",
    scale.note,
  ]);
}

export function hoursReport(check: Check): string {
  const { checked, unchecked } = check;
  const feasible = countFeasible(check);
  const charts = failuresFirst(check)
    .slice(0, MOST_CHARTS)
    .map((one) => section(`Trip ${one.trip.id}`, `It is ${describeTrip(one, check)}.`, dutyChart(one, check)));
  const charted = checked.length > MOST_CHARTS ? ` Only the first ${MOST_CHARTS} have a chart.` : "";
  return page(
    "Hours of service",
    headline(check),
    notice(unchecked.length > 0 && `The run was stopped early, with ${counted(unchecked.length, "trip")} not checked.`),
    tiles([
      { label: "Feasible", figure: fixed(feasible), note: "each with an audited timeline", isGood: feasible > 0 },
      { label: "Infeasible", figure: fixed(checked.length - feasible), note: "each misses a window" },
    ]),
    charts,
    checked.length > 0 && wideSection("Trips", `Those that fail come first.${charted}`, tripTable(check)),
    feasible > 0 && wideSection("Timelines", "What the driver of each feasible trip does.", timelineTable(check)),
    wideSection("How to read this", "What the charts show, and what the check assumes.", assumptions(check)),
  );
}
