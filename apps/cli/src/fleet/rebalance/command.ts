import { type Command, InvalidArgumentError, Option } from "commander";
import {
  countFlag,
  DEFAULT_OUT,
  dayFlag,
  jsonFlag,
  numberFlag,
  outFlag,
  seedFlag,
  timeLimitFlag,
  withExample,
} from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { addTableFlags } from "../../shell/table-flags.js";
import type { RebalanceFlags } from "./flags.js";

const METHODS = [
  "truck-by-truck",
  "integer",
  "half-integer",
  "relaxed",
  "random",
  "mean-demand",
] satisfies RebalanceFlags["method"][];

const upTo = (max: number) => countFlag(1, max);
const amount = numberFlag(0, { max: 1e6 });

function clockFlag(text: string): number {
  const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text.trim()) ?? [];
  if (hour === undefined) throw new InvalidArgumentError("Expected a time of day such as 07:30 or 16:00.");
  return 60 * Number(hour) + Number(minute);
}

function rangeFlag(text: string): [number, number] {
  const [low = 0, high = low, extra] = text.split(":").map((part) => amount(part));
  if (extra !== undefined || low > high || high === 0)
    throw new InvalidArgumentError("Expected a value above 0, or a range such as 2:6.");
  return [low, high];
}

export function addRebalance(fleet: Command): void {
  const rebalance = fleet
    .command("rebalance")
    .description("route the trucks of a bike, scooter or car share, and say what each loads and drops")
    .argument("[problem]", "a folder or workbook with trips and stations (or GBFS files); perhaps trucks and under_way")
    .option("--trips <table>", "past trips: start_time, end_time, start_station_id and end_station_id")
    .option(
      "--stations <table or json>",
      "station_id, lat, lon, capacity and bikes_available; or GBFS station_information",
    )
    .option("--status <json>", "GBFS station_status, for the bikes and docks as they stand")
    .option("--trucks <table>", "truck_id, and perhaps station_id, capacity and on_board")
    .option("--under-way <table>", "end_station_id and minutes_left of the trips that have begun")
    .addOption(new Option("--start <time>", "when the plan begins").argParser(clockFlag).default(480, "08:00"))
    .option("--steps <n>", "the length of the plan", upTo(288), 12)
    .option("--step-minutes <n>", "a truck makes one stop a step", upTo(1440), 15)
    .addOption(
      new Option("--days <kind>", "to learn from").choices(["weekdays", "weekends", "all"]).default("weekdays"),
    )
    .option("--since <day>", "use no earlier day", dayFlag)
    .option("--skip-day <day>", "leave out a holiday; repeatable", (text: string, earlier: readonly number[] = []) => [
      ...earlier,
      dayFlag(text),
    ])
    .option("--hold-out-from <day>", "learn from the days before it, and replay the plan on the rest", dayFlag)
    .option("--replan-every <steps>", "also replay those days with a new plan this often", upTo(288))
    .option(
      "--scale-demand <factor>",
      "for the customers who found no bike, and left no record",
      numberFlag(0.01, { max: 100 }),
    )
    .addOption(
      new Option("--counts <model>", "of each kind of trip (default: poisson)").choices(["poisson", "histogram"]),
    )
    .option("--longest-trip-minutes <n>", "a bike out for longer is not counted on", numberFlag(1), 60)
    .option("--truck-count <n>", "without a table of trucks (default: one for every 25 stations)", upTo(1000))
    .option("--truck-capacity <bikes>", "of trucks that state none", upTo(200), 20)
    .option(
      "--reach-miles <miles>",
      "between a truck's stops, as the crow flies (default: 5 mph for a step)",
      numberFlag(0.01),
    )
    .option("--bikes-per-stop <n>", "the most that a station gains or loses in a step (default: 10)", upTo(100))
    .option("--trip-value <low:high>", "what a failed trip costs (default: 0.5:1.5)", rangeFlag)
    .option("--move-cost <cost>", "of a step's driving (default: 5% of a trip)", amount)
    .option("--handling-cost <cost>", "of loading or dropping a bike (default: 2% of a trip)", amount)
    .addOption(
      new Option("--method <name>", "all but the default can take minutes").choices(METHODS).default(METHODS[0]),
    )
    .option("--iterations <n>", "sampled days to learn from (default: by the method)", upTo(1e6))
    .option("--samples <n>", "fresh days to judge the plan on (default: 100)", countFlag(2, 1e6))
    .addOption(seedFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for routes.csv, station_values.csv and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string | undefined, flags: RebalanceFlags) =>
      runCommand(flags, async (context) => (await import("./run-rebalance.js")).runRebalance(path, flags, context)),
    );
  withExample(
    addTableFlags(rebalance),
    "init town --example bikes",
    "fleet rebalance town --hold-out-from 2025-06-16",
    "fleet rebalance --trips june.csv --stations station_information.json --status station_status.json --start 16:00",
  );
}
