import type { PlaceOptions, RouteOptions } from "@freightopt/stochastic-cuts";
import { type Command, Option } from "commander";
import {
  type CommonFlags,
  countFlag,
  DEFAULT_OUT,
  jsonFlag,
  numberFlag,
  outFlag,
  seedFlag,
  shareFlag,
  timeLimitFlag,
  withExample,
} from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { addTableFlags, type TableFlags } from "../../shell/table-flags.js";

export interface PlaceFlags
  extends CommonFlags,
    TableFlags,
    Pick<PlaceOptions, "iterations" | "start" | "steps" | "addedPaths" | "samples"> {}

export interface RouteFlags
  extends CommonFlags,
    TableFlags,
    Pick<RouteOptions, "ascent" | "start" | "iterations" | "gap"> {
  readonly escapeCost?: number;
}

function addPlace(network: Command): void {
  const place = network
    .command("place")
    .description("say where to send units before it is known how much each later arc can carry")
    .argument("<problem>", "a folder or workbook with arcs and supplies; perhaps capacity_chances")
    .option(
      "--samples <n>",
      "draws of the capacities, to estimate the plan's cost on (default: 1000)",
      countFlag(2, 1e6),
    )
    .option("--iterations <n>", "of the search for prices (default: 100)", countFlag(1, 1e6))
    .addOption(new Option("--start <prices>", "of that search (default: zero)").choices(["means", "zero"]))
    .addOption(new Option("--steps <rule>", "of that search (default: polyak)").choices(["polyak", "harmonic"]))
    .option("--added-paths <n>", "grow the trees by so many paths an iteration, as the paper does", countFlag(1, 1e6))
    .addOption(seedFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for moves.csv, values.csv, arc_prices.csv and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: PlaceFlags) =>
      runCommand(flags, async (context) => (await import("./run-place.js")).runPlace(path, flags, context)),
    );
  withExample(addTableFlags(place), "init trucks --example network-place", "stochastic network place trucks");
}

function addRoute(network: Command): void {
  const route = network
    .command("route")
    .description("say what leaves now and what waits, when capacities follow one of some scenarios")
    .argument(
      "<problem>",
      "a folder or workbook with nodes, arcs, commodities and capacities; perhaps scenarios, commodity_costs and signals",
    )
    .option("--gap <share>", "stop once cost and bound are this close (default: 0.001)", shareFlag(1))
    .option("--iterations <n>", "stop after so many (default: 2000)", countFlag(1, 1e6))
    .option("--escape-cost <cost>", "let any unit stay out of the network at this cost", numberFlag(0, { max: 1e12 }))
    .addOption(
      new Option("--ascent <rule>", "how the prices rise; comet is the paper's (default: volume)").choices([
        "volume",
        "comet",
        "subgradient",
      ]),
    )
    .addOption(
      new Option("--start <prices>", "where they start (default: by the rule)").choices([
        "zero",
        "postponed",
        "recomputed",
      ]),
    )
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for flows.csv, branches.csv, arc_prices.csv and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: RouteFlags) =>
      runCommand(flags, async (context) => (await import("./run-route.js")).runRoute(path, flags, context)),
    );
  withExample(addTableFlags(route), "init flights --example network-route", "stochastic network route flights");
}

export function addNetworkCommands(stochastic: Command): void {
  const network = stochastic.command("network").description("place or route flow when the arcs' capacities are random");
  addPlace(network);
  addRoute(network);
  withExample(network, "init trucks --example network-place", "stochastic network place trucks");
}
