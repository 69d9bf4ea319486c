import { type Command, Option } from "commander";
import {
  countFlag,
  DEFAULT_OUT,
  dayFlag,
  jsonFlag,
  numberFlag,
  outFlag,
  queueFlag,
  seedFlag,
  shareFlag,
  threadsFlag,
  timeLimitFlag,
  withExample,
} from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags } from "../shell/table-flags.js";
import type { CompareFlags, DispatchFlags, DriversFlags, ForecastFlags, SolveFlags, TrainFlags } from "./flags.js";
import { LEARNED_VALUES, POLICY_NAMES } from "./policy-names.js";
import { addPrice } from "./price/command.js";
import { addRebalance } from "./rebalance/command.js";

const TABLES = "lanes, fleet, and loads or forecast; perhaps vehicle_types, suitability, rates and travel_times";

function onProblem(fleet: Command, name: string, description: string, tables = TABLES): Command {
  return fleet
    .command(name)
    .description(description)
    .argument("<problem>", `a folder or workbook with ${tables}`)
    .option("--periods <n>", "the length of the horizon (default: the last period in the tables)", countFlag(1, 10_000))
    .option("--fleet <table>", "where the vehicles are, in place of the problem's own table")
    .option("--loads <table>", "the known loads, in place of the problem's own table");
}

function addTrainingFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--values <shape>", "of the learned values (default: auto, by the problem)").choices(LEARNED_VALUES),
    )
    .option(
      "--iterations, --passes <n>",
      "runs of the horizon to learn from (default: by the problem)",
      countFlag(1, 1e6),
    )
    .addOption(
      new Option("--arrivals <how>", "whether trucks that leave together share a random travel time").choices([
        "independent",
        "together",
      ]),
    );
}

function addPolicyFlags(command: Command): Command {
  return addTrainingFlags(command)
    .option("--horizon <periods>", "how far a rolling policy plans, the current period included", countFlag(1, 10_000))
    .option("--scenarios <n>", "how many futures a rolling policy draws, if its rule does", countFlag(1, 1000));
}

function finish(command: Command, files: string, ...examples: string[]): void {
  // Only a comparison has samples to share out. The others take --threads too, so that one script can call them all.
  const threads = threadsFlag().hideHelp(command.name() !== "compare");
  command.addOption(seedFlag()).addOption(threads).addOption(timeLimitFlag());
  command.addOption(outFlag(`for ${files} (default: ${DEFAULT_OUT})`)).addOption(jsonFlag());
  withExample(addTableFlags(command), ...examples);
}

function addSolve(fleet: Command): void {
  const methods = [
    "auto",
    "flow",
    "arc-mip",
    "request-mip",
    "branch-and-price",
    "gradient",
    "multiplier-adjustment",
  ] satisfies SolveFlags["method"][];
  const solve = onProblem(fleet, "solve", "find the most profitable plan for loads that are all known, with a proof")
    .addOption(
      new Option("--method <name>", "auto picks an exact one; the last two are for books too large for that")
        .choices(methods)
        .default("auto"),
    )
    .option("--gap <share>", "stop once profit and bound are this close, such as 0.001", shareFlag(1))
    .option("--iterations, --passes <n>", "of gradient and multiplier-adjustment (default: 500)", countFlag(1, 1e6))
    .addOption(
      new Option("--local-solver <name>", "how they match vehicles to loads at a place (default: exact)").choices([
        "exact",
        "greedy",
      ]),
    )
    .addOption(
      new Option("--bound <name>", "the bound that they prove (default: auto, by size)").choices([
        "auto",
        "commodity",
        "lp",
        "loads",
      ]),
    )
    .action((path: string, flags: SolveFlags) =>
      runCommand(flags, async (context) => (await import("./run-solve.js")).runSolve(path, flags, context)),
    );
  finish(
    solve,
    "legs.csv, declined.csv and report.html",
    "init book --example fleet-plan",
    "fleet solve book --periods 6",
    "fleet solve book --method gradient",
  );
}

function addDrivers(fleet: Command): void {
  const drivers = onProblem(
    fleet,
    "drivers",
    "plan known loads for drivers with homes and hours, or under rules of your own",
    "lanes, drivers (or fleet) and loads; perhaps territories, vehicle_types, suitability and rates",
  )
    .option("--period-hours <n>", "the length of a period (default: 4)", numberFlag(0.25, { max: 168 }))
    .option("--miles-per-hour <n>", "of driving (default: 50)", numberFlag(5, { max: 150 }))
    .option("--service-hours <n>", "on duty at each end of a load (default: 0)", numberFlag(0, { max: 12 }))
    .addOption(new Option("--cycle <hours/days>", "of duty (default: 70/8)").choices(["60/7", "70/8"]))
    .option("--max-layovers <n>", "rests away after which each move must end nearer home (default: 3)", countFlag(0))
    .option("--rules <file>", "a JavaScript module of your own rules, which is run in place of the five above")
    .option(
      "--iterations, --passes <n>",
      "runs of the horizon, of which the best is kept (default: 150)",
      countFlag(1, 1e6),
    )
    .addOption(
      new Option("--caps <rule>", "on the empty moves of like drivers (default: one)").choices(["one", "adjusted"]),
    )
    .option("--empty-moves <n>", "how many of a place's cheapest are tried (default: 20)", countFlag(0))
    .option("--resume <table>", "start from the values.csv of an earlier run")
    .option("--exact", "go on to a proved optimum; for a few drivers and periods")
    .action((path: string, flags: DriversFlags) =>
      runCommand(flags, async (context) => (await import("./run-drivers.js")).runDrivers(path, flags, context)),
    );
  finish(
    drivers,
    "legs.csv, timeline.csv, declined.csv, values.csv and report.html",
    "init carrier --example drivers",
    "fleet drivers carrier --service-hours 1",
    "fleet drivers carrier --rules carrier/battery.mjs",
  );
}

function addTrain(fleet: Command): void {
  const train = onProblem(
    fleet,
    "train",
    "learn what a vehicle is worth by place and period, and save that as a policy",
  )
    .option("--resume <policy>", "go on from the policy.json of an earlier run")
    .action((path: string, flags: TrainFlags) =>
      runCommand(flags, async (context) => (await import("./run-train.js")).runTrain(path, flags, context)),
    );
  finish(
    addTrainingFlags(train),
    "policy.json, values.csv and report.html",
    "init carrier --example fleet",
    "fleet train carrier --out trained",
  );
}

function addDispatch(fleet: Command): void {
  const dispatch = onProblem(fleet, "dispatch", "say what each free vehicle should do now")
    .requiredOption("--policy <file or name>", `the policy.json of fleet train; or ${POLICY_NAMES}`)
    .option("--period <n>", "the period that it is now (default: 1)", countFlag(1, 10_000))
    .action((path: string, flags: DispatchFlags) =>
      runCommand(flags, async (context) => (await import("./run-dispatch.js")).runDispatch(path, flags, context)),
    );
  finish(
    addPolicyFlags(dispatch),
    "moves.csv, declined.csv and report.html",
    "init carrier --example fleet",
    "fleet dispatch carrier --policy rolling",
    "fleet dispatch carrier --policy trained/policy.json --period 2 --fleet trucks.csv --loads tuesday.csv",
  );
}

function addCompare(fleet: Command): void {
  const compare = onProblem(
    fleet,
    "compare",
    "play policies on the same loads, beside the most that hindsight could earn",
  )
    .option(
      "--policy <file or name>",
      `repeatable, and gains are over the first: a policy.json; all; or ${POLICY_NAMES} (default: myopic, rolling:mean, learned)`,
      (name: string, earlier: readonly string[] = []) => [...earlier, name],
    )
    .option("--samples <n>", "runs of the horizon (default: 30, or all of a replay)", countFlag(1, 1e6))
    .option("--replay <table>", "play these real loads in place of draws from the forecast")
    .option("--last-period <n>", "count the profit only up to this period", countFlag(1, 10_000))
    .option(
      "--stretch-periods <n>",
      "take the intervals from stretches this long, as for one long replay",
      countFlag(1, 10_000),
    )
    .option("--no-bound", "skip the hindsight bound, which is slow with many vehicle types")
    .option("--information", "also find what earlier knowledge of the loads would be worth")
    .action((path: string, flags: CompareFlags) =>
      runCommand(flags, async (context) => (await import("./run-compare.js")).runCompare(path, flags, context)),
    );
  compare.addOption(queueFlag());
  finish(
    addPolicyFlags(compare),
    "samples.csv and report.html",
    "init carrier --example fleet",
    "fleet compare carrier",
    "fleet compare carrier --policy all",
    "fleet compare carrier --policy myopic --policy trained/policy.json --policy rolling:consensus",
  );
}

function addForecast(fleet: Command): void {
  const forecast = fleet
    .command("forecast")
    .description("turn an export of past loads into a problem to train on")
    .argument("<history>", "a table with each load's ends, pickup_date, revenue and miles")
    .requiredOption("--trucks <n>", "the size of the fleet; it is placed where the loads start", countFlag(1, 1e6))
    .requiredOption(
      "--cost-per-mile <cost>",
      "of driving a truck, taken off each load's revenue",
      numberFlag(0, { max: 1e6 }),
    )
    .option("--empty-cost-per-mile <cost>", "if it differs when empty", numberFlag(0, { max: 1e6 }))
    .option("--by-state", "take each US state or Canadian province as one place")
    .option("--places <table>", "place, latitude and longitude, for the miles that the loads do not give")
    .option("--hold-out-from <day>", "learn from the loads before it, and write the later weeks to replay.csv", dayFlag)
    .option("--periods <n>", "the length of the horizon (default: a week)", countFlag(1, 1000))
    .option("--period-hours <n>", "a number that divides 24 (default: 24)", countFlag(1, 24))
    .option("--first-day <weekday>", "of period 1 (default: monday)", (name: string) => name.toLowerCase())
    .option("--miles-per-day <miles>", "that a truck covers (default: 500)", numberFlag(1))
    .option("--longest-empty-miles <miles>", "allow no empty move beyond this", numberFlag(0))
    .option("--notice-periods <n>", "how long before its pickup a load is known (default: 0)", countFlag(0, 1000))
    .option("--replace", "write over the tables of an earlier run")
    .addOption(outFlag(`for the problem's tables (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: ForecastFlags) =>
      runCommand(flags, async (context) => (await import("./run-forecast.js")).runForecast(path, flags, context)),
    );
  withExample(
    addTableFlags(forecast),
    "init export --example fleet-history",
    "fleet forecast export/history.csv --trucks 8 --cost-per-mile 1.5 --by-state --hold-out-from 2025-03-31 --out carrier",
    "fleet compare carrier --replay carrier/replay.csv",
  );
}

export function addFleetCommands(program: Command): void {
  const fleet = program.command("fleet").description("say which truck takes which load, and where to send the empties");
  for (const add of [addSolve, addDrivers, addForecast, addTrain, addDispatch, addCompare, addPrice, addRebalance])
    add(fleet);
  withExample(fleet, "init carrier --example fleet", "fleet compare carrier");
}
