import type { DriverPlan, FleetProblem, ResourcePlan } from "@freightopt/fleet-adp";
import { nameKey } from "@freightopt/foundation";
import { describeProblem } from "../fleet/describe.js";
import type { DeclinedLoad } from "../fleet/outputs.js";
import { shortNumber, wholeOnly } from "../shell/format.js";
import { declinedSection, valueMaps } from "./fleet-parts.js";
import { legsSection, routeTimeline } from "./fleet-routes.js";
import { xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { page, section, type Tile, tiles, wideSection } from "./parts/page.js";
import { spanChart } from "./parts/span-chart.js";
import { dataTable } from "./parts/table.js";

interface Planned {
  readonly problem: FleetProblem;
  readonly plan: ResourcePlan<unknown>;
  /** The same plan, if its rules are those of drivers. */
  readonly drivers: DriverPlan | undefined;
  readonly periodHours: number;
  readonly notes: readonly string[];
  readonly figures: readonly Tile[];
  readonly declined: readonly DeclinedLoad[];
}

const MOST_LOGS = 25;

function dutyLogs({ routes }: DriverPlan, hours: number): Content {
  const shown = routes.filter(({ timeline }) => timeline?.length).slice(0, MOST_LOGS);
  const spans = shown.flatMap(({ vehicle, timeline }) =>
    timeline!
      .filter(({ startMinute }) => startMinute / 60 < hours)
      .map(({ activity, startMinute, endMinute }) => ({
        row: vehicle,
        from: startMinute / 60,
        to: Math.min(hours, endMinute / 60),
        tone:
          activity === "drive" ? ("ours" as const) : activity === "service" ? ("warn" as const) : ("usual" as const),
        isPale: activity !== "drive" && activity !== "service",
      })),
  );
  const axis = { label: "Hours gone by", end: hours, step: 12 * Math.ceil(hours / 100) };
  return (
    shown.length > 0 &&
    section(
      "Duty logs",
      `Blue is driving, orange is work at a dock and grey is off duty.${shown.length === MOST_LOGS ? ` These are the first ${MOST_LOGS} solo drivers.` : ""}`,
      spanChart(
        "Driving and rest by driver",
        axis,
        shown.map(({ vehicle }) => vehicle),
        spans,
        [],
      ),
    )
  );
}

const passes = ({ learningCurve }: ResourcePlan<unknown>): Content =>
  learningCurve.length > 1 &&
  section(
    "Profit by pass",
    "The first pass takes what pays now. Later ones know what a driver is worth where a move ends. If the line still climbs at the end, more passes will help.",
    xyChart("Profit by pass", { label: "Pass", format: wholeOnly }, { label: "Profit", format: shortNumber }, [
      { tone: "ours", points: learningCurve.map((y, at) => ({ x: at + 1, y })) },
    ]),
  );

function byTerminal(
  { loads = [] }: FleetProblem,
  { routes }: ResourcePlan<unknown>,
  declined: readonly DeclinedLoad[],
): Content {
  const rows = new Map<string, [name: string, ...figures: number[]]>();
  const add = (place: string, column: number, amount: number): void => {
    if (!rows.has(nameKey(place))) rows.set(nameKey(place), [place, 0, 0, 0, 0, 0, 0]);
    (rows.get(nameKey(place))![column] as number) += amount;
  };
  const opens = new Map(loads.map(({ id, period }) => [id, period]));
  for (const { action, origin, destination, period, arrivalPeriod, loadId } of routes.flatMap(({ legs }) => legs)) {
    if (action === "wait") add(origin, 6, arrivalPeriod - period);
    else add(origin, action === "load" ? 1 : 5, 1);
    if (action === "load") add(origin, 3, period - opens.get(loadId!)!);
    if (action === "empty") add(destination, 4, 1);
  }
  for (const { origin, count } of declined) add(origin, 2, count);
  const titles = [
    "Loads out",
    "Loads left",
    "Periods that loads waited",
    "Empties in",
    "Empties out",
    "Periods that drivers waited",
  ];
  return wideSection(
    "Terminals",
    "Where freight waits for drivers, and drivers for freight.",
    dataTable(
      "terminals",
      [{ title: "Terminal", kind: "text" }, ...titles.map((title) => ({ title }))],
      [...rows.values()].sort((a, b) => b[2]! - a[2]!),
    ),
  );
}

export function fleetDriversReport({ problem, plan, drivers, periodHours, notes, figures, declined }: Planned): string {
  return page(
    drivers ? "Driver plan" : "Resource plan",
    `${describeProblem(problem)}. ${notes.join(" ")}`,
    tiles(figures),
    plan.routes.length > 0 && [
      routeTimeline(plan.routes, problem.periods),
      drivers && dutyLogs(drivers, problem.periods * periodHours),
      passes(plan),
      valueMaps(plan.values),
      byTerminal(problem, plan, declined),
      legsSection(plan.routes),
    ],
    declinedSection(declined, "No one hauls these within the horizon."),
  );
}
