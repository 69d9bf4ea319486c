import type { Command } from "commander";
import { countFlag, DEFAULT_OUT, jsonFlag, outFlag, timeLimitFlag, withExample } from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags } from "../shell/table-flags.js";
import {
  addBacktestFlags,
  addChangeFlags,
  addLoadFlags,
  addShockFlags,
  addSolverFlags,
  addTravelFlags,
  type BacktestFlags,
  type BookedFlags,
  bookedFlag,
  liveDaysFlag,
  methodFlag,
  type PlanFlags,
  type RepriceFlags,
} from "./flags.js";

const PROBLEM =
  "a folder or workbook with the tables loads and contracts, and perhaps history, curves, pairs, routes, places and drives";

function addRunFlags(command: Command, outDescription: string): Command {
  return command.addOption(timeLimitFlag()).addOption(outFlag(outDescription)).addOption(jsonFlag());
}

function addPlanningFlags(command: Command, defaultOut = DEFAULT_OUT): Command {
  addSolverFlags(command.addOption(methodFlag()));
  return addRunFlags(command, `for prices.csv, plan.json and report.html (default: ${defaultOut})`);
}

/** The commands of the main job: from a desk's loads and contracts to spot prices and assignments. */
export function addDeskCommands(program: Command): void {
  const demo = program
    .command("demo")
    .description("plan a bundled, synthetic day")
    .action((flags: PlanFlags) =>
      runCommand(flags, async (context) => (await import("./run-demo.js")).runDemo(flags, context)),
    );
  withExample(addShockFlags(addPlanningFlags(demo).addOption(liveDaysFlag())), "demo");

  const plan = program
    .command("plan")
    .description("say what price to post for each load in each round")
    .argument("<problem>", PROBLEM)
    .action((path: string, flags: PlanFlags) =>
      runCommand(flags, async (context) => (await import("./run-plan.js")).runPlan(path, flags, context)),
    );
  withExample(
    addTableFlags(addTravelFlags(addLoadFlags(addPlanningFlags(plan).addOption(liveDaysFlag())))),
    "plan monday --out monday/results",
  );

  const reprice = program
    .command("reprice")
    .description("price the loads that are still open, from a round on")
    .argument("<plan>", "the latest plan.json of the day")
    .requiredOption("--round <n>", "the round about to be posted, counted from 1", countFlag(1))
    .addOption(bookedFlag())
    .action((path: string, flags: RepriceFlags) =>
      runCommand(flags, async (context) => (await import("./run-reprice.js")).runReprice(path, flags, context)),
    );
  addChangeFlags(reprice).option(
    "--problem <tables>",
    "the day's tables as they now stand, with loads added, removed or marked cancelled",
  );
  addTableFlags(addTravelFlags(addLoadFlags(addPlanningFlags(reprice, "the plan's folder"))));
  withExample(reprice, "reprice monday/results/plan.json --round 2 --booked booked.csv");

  const assign = program
    .command("assign")
    .description("give the loads that nobody booked to contracts, or else to the alternate channel")
    .argument("<plan>", "the plan.json of the day")
    .addOption(bookedFlag())
    .action((path: string, flags: BookedFlags) =>
      runCommand(flags, async (context) => (await import("./run-assign.js")).runAssign(path, flags, context)),
    );
  addTableFlags(
    addRunFlags(
      addChangeFlags(assign),
      "for assignments.csv and, with tours, itineraries.csv (default: the plan's folder)",
    ),
  );
  withExample(assign, "assign monday/results/plan.json --booked booked.csv");

  const backtest = program
    .command("backtest")
    .description("play whole days, to compare the usual practice, the plans, re-pricing and the live desk")
    .argument("<problem>", PROBLEM)
    .action((path: string, flags: BacktestFlags) =>
      runCommand(flags, async (context) => (await import("./run-backtest.js")).runBacktest(path, flags, context)),
    );
  addBacktestFlags(addSolverFlags(backtest, "days to play (default: up to 1000, and fewer on large problems)"));
  addTableFlags(addTravelFlags(addLoadFlags(addRunFlags(backtest, `for report.html (default: ${DEFAULT_OUT})`))));
  withExample(backtest, "backtest monday --samples 200");
}
