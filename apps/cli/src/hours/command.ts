import { type Command, Option } from "commander";
import { type CommonFlags, jsonFlag, numberFlag, outFlag, timeLimitFlag, withExample } from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags, type TableFlags } from "../shell/table-flags.js";

/** All lengths are in hours. */
export interface HoursFlags extends CommonFlags, TableFlags {
  readonly rules: "paper" | "fmcsa";
  readonly drivingUsed?: number;
  readonly dutyUsed?: number;
  readonly sinceBreak?: number;
  readonly cycleUsed?: number;
  readonly dutyByDay?: string;
  readonly cycle?: "60/7" | "70/8";
  readonly sleeperSplit?: boolean;
  readonly dayStart?: number;
  readonly maxDriving?: number;
  readonly maxDuty?: number;
  readonly minDuty?: number;
  readonly minRest?: number;
  readonly maxRest?: number;
}

const hoursFlag = (name: string, description: string, min = 0, max = 240): Option =>
  new Option(`--${name} <hours>`, description).argParser(numberFlag(min, { max }));

export function addHoursCommand(program: Command): void {
  const check = program
    .command("hours")
    .description("drivers' hours of service")
    .command("check")
    .description("say whether one driver can legally run each trip, and how")
    .argument("<stops>", "a table of [trip_id], earliest, latest, drive_hours to the next stop, [service_hours]")
    .addOption(
      new Option("--rules <rules>", "today's US rules for property carriers, or Archetti and Savelsbergh's model")
        .choices(["fmcsa", "paper"])
        .default("fmcsa"),
    )
    .addOption(timeLimitFlag())
    .addOption(outFlag("write trips.csv, timeline.csv and report.html there"))
    .addOption(jsonFlag());
  const groups = {
    "A driver who starts tired (a column of the same name overrides a flag):": [
      hoursFlag("driving-used", "driven since the last full rest"),
      hoursFlag("duty-used", "elapsed since the last full rest (default: the driving)"),
    ],
    "With --rules fmcsa:": [
      new Option("--cycle <cycle>", "hours on duty in so many days (default: 70/8)").choices(["60/7", "70/8"]),
      new Option("--sleeper-split", "the truck has a berth, and rests may be split 8/2 or 7/3"),
      hoursFlag("since-break", "driven since the last 30-minute break (default: all the driving)"),
      hoursFlag("cycle-used", "on duty in the cycle so far; none of these hours come back"),
      new Option("--duty-by-day <hours>", 'the same by day from today back, such as "4 11 9.5"; old days drop out'),
      hoursFlag("day-start", "the hour at which the carrier's day starts (default: 0)", 0, 24),
    ],
    "With --rules paper:": [
      hoursFlag("max-driving", "between rests (default: 11)", 1),
      hoursFlag("max-duty", "between rests (default: 14)", 1),
      hoursFlag("min-duty", "between rests (default: 0)"),
      hoursFlag("min-rest", "(default: 10)", 1),
      hoursFlag("max-rest", "(default: the same as --min-rest)", 1),
    ],
  };
  for (const [title, options] of Object.entries(groups)) {
    for (const option of options) check.addOption(option.helpGroup(title));
  }
  check.action((path: string, flags: HoursFlags) =>
    runCommand(flags, async (context) => (await import("./run-check.js")).runCheck(path, flags, context)),
  );
  withExample(addTableFlags(check), "hours check stops.csv --rules fmcsa --driving-used 3 --duty-used 5 --out results");
  withExample(check.parent!, "hours check stops.csv --rules fmcsa");
}
