import { type DriverPlan, planDrivers, planResources, type ResourcePlan } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { fleetDriversReport } from "../report/fleet-drivers-report.js";
import type { Tile } from "../report/parts/page.js";
import { listFigures, STOPPED } from "../shell/describe.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { counted, fixed, money, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { tableOf, tidy, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeProblem, totalCount } from "./describe.js";
import type { DriversFlags } from "./flags.js";
import { declinedLoads, declinedTable, LEG_COLUMNS, legsOf, valuesTable } from "./outputs.js";
import { importRules, readDrivers } from "./read-drivers.js";

function figuresOf(plan: ResourcePlan<unknown>, isExact: boolean): Tile[] {
  const { objective, bound, gap, latePenalties, loadsHauledShare, emptyMilesShare, declined } = plan;
  return [
    {
      label: "Profit",
      figure: money(objective),
      note: `after empty moves and ${money(latePenalties)} of late penalties`,
      isGood: true,
    },
    {
      label: "Upper bound",
      figure: money(bound),
      note: isExact
        ? `proved: no plan earns more; the gap is ${percent(gap, 2)}`
        : "proved: no plan earns more, even with no rules or penalties",
    },
    {
      label: "Loads hauled",
      figure: percent(loadsHauledShare),
      note: `${counted(totalCount(declined), "truckload")} left`,
    },
    { label: "Empty miles", figure: percent(emptyMilesShare), note: "of all miles" },
  ];
}

function driverTables({ routes }: DriverPlan): Record<string, Iterable<string>> {
  const spans = routes.flatMap(({ vehicle, timeline }) => (timeline ?? []).map((span) => ({ vehicle, ...span })));
  return {
    "legs.csv": tableOf(legsOf(routes), {
      ...LEG_COLUMNS,
      hours_driven: ({ attributes }) => tidy(attributes.hoursDriven),
      duty_hours: ({ attributes }) => tidy(attributes.dutyHours),
      cycle_hours: ({ attributes }) => tidy(attributes.cycleHours),
      layovers_away: ({ attributes }) => attributes.layoversAway,
    }),
    "timeline.csv": tableOf(spans, {
      vehicle_id: (span) => span.vehicle,
      activity: (span) => span.activity,
      start_minute: (span) => span.startMinute,
      end_minute: (span) => span.endMinute,
    }),
  };
}

export async function runDrivers(path: string, flags: DriversFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, passes, caps, emptyMoves, exact = false, periodHours = 4, maxLayovers = 3 } = flags;
  const rules = flags.rules === undefined ? undefined : await importRules(flags.rules);
  const { problem, start, locate } = await readDrivers(path, flags, context, rules);
  if (problem.forecast?.length) context.warn("the forecast is not planned for; only the listed loads are");
  await prepareOutFolder(out);
  const options = { ...context.runOptions(), passes, caps, emptyMoves, exact, start };
  const drivers = rules ? undefined : await locatingFaults(locate, () => planDrivers(problem, options));
  const plan: ResourcePlan<unknown> =
    drivers ??
    (await locatingFaults(locate, () => planResources(problem, rules!, options)).catch((error: unknown) => {
      throw error instanceof InputError ? error : new InputError(flags.rules!, `failed: ${String(error)}`);
    }));
  const { routes, values, ...answer } = plan;
  const [declined, figures] = [declinedLoads(problem, plan.declined), figuresOf(plan, exact)];
  const logs = drivers?.routes.filter(({ timeline }) => timeline?.length).length ?? 0;
  const teams = drivers?.routes.filter(({ timeline }) => !timeline).length ?? 0;
  const played = plan.learningCurve.length;
  const notes = [
    `${played > 1 ? `The best of ${fixed(played)} passes` : "A first plan"}${plan.stoppedBy === "completed" ? "" : `, ${STOPPED[plan.stoppedBy]}`}.`,
    drivers
      ? `A period is ${counted(periodHours, "hour")}, and drivers turn for home after ${counted(maxLayovers, "layover")}. ` +
        `${counted(logs, "duty log")} passed the audit of the US hours of service${teams > 0 ? `; the hours of ${counted(teams, "team")} are not limited` : ""}.`
      : `Every move keeps the rules of ${flags.rules}.`,
  ];
  const { files, wrote } = await writeOutputs(out, {
    ...(drivers
      ? driverTables(drivers)
      : {
          "legs.csv": tableOf(legsOf(routes), { ...LEG_COLUMNS, attributes: (leg) => JSON.stringify(leg.attributes) }),
        }),
    "declined.csv": declinedTable(declined),
    "values.csv": valuesTable(values),
    "report.html": fleetDriversReport({ problem, plan, drivers, periodHours, notes, figures, declined }),
  });
  return {
    json: { ...answer, passes: played, periods: problem.periods, files },
    summary: [`${describeProblem(problem)}.`, ...notes, "", ...listFigures(figures), "", wrote],
  };
}
