import type { Method, PlanOptions, TrueMarket } from "@freightopt/dual-frank-wolfe";
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type CommonFlags,
  countFlag,
  numberFlag,
  queueFlag,
  sampleCount,
  seedFlag,
  shareFlag,
  threadsFlag,
} from "../shell/flags.js";
import type { CommandContext } from "../shell/run-command.js";
import type { TableFlags } from "../shell/table-flags.js";

/** Shares: 0.1 for 10%. They override what the tables say. */
export interface ShockFlags {
  readonly marketShock?: number;
  readonly laneShock?: number;
}

/** What the tables leave unsaid: defaults for blank cells, and the shocks. */
export interface LoadFlags extends ShockFlags {
  /** A share: 0.5 for 50%. */
  readonly premium?: number;
  readonly rounds?: number;
  readonly arrivalProbability?: number;
  readonly priceFloor?: number;
  readonly priceCeiling?: number;
  readonly priceTick?: number;
  readonly neverFall?: boolean;
  readonly cancellationProbability?: number;
  readonly rejectionProbability?: number;
}

/** How the empty legs of tours are estimated from coordinates. */
export interface TravelFlags {
  readonly emptySpeed?: number;
  readonly circuity?: number;
}

export interface SolverFlags extends CommonFlags {
  readonly method?: Method;
  readonly samples?: number;
  readonly effort?: number;
  readonly gap?: number;
  readonly maxIterations?: number;
  readonly bookingLimits?: boolean;
}

export interface PlanFlags extends SolverFlags, LoadFlags, TravelFlags, TableFlags {
  readonly liveDays?: number;
}

export interface BacktestFlags extends SolverFlags, LoadFlags, TravelFlags, TableFlags {
  readonly live?: boolean;
  readonly trueLevel?: number;
  readonly trueMarketShock?: number;
  readonly trueLaneShock?: number;
}

export interface BookedFlags extends CommonFlags, TableFlags {
  readonly booked: string;
  readonly cancelled?: string;
  /** Each as `CONTRACT=COUNT`. */
  readonly trucks?: readonly string[];
}

export interface RepriceFlags extends BookedFlags, SolverFlags, LoadFlags, TravelFlags {
  readonly problem?: string;
  readonly round: number;
}

/** The solver's options from the flags of the same names. */
export function planOptions(
  { method, samples, effort, gap, maxIterations, bookingLimits }: SolverFlags,
  context: CommandContext,
): PlanOptions {
  return {
    ...context.runOptions(),
    executor: context.executor,
    method,
    samples,
    effort,
    gap,
    maxIterations,
    bookingLimits,
  };
}

function premiumFlag(text: string): number {
  const percent = numberFlag(0, { max: 1e6 })(text.replace(/%$/, ""));
  if (percent > 0 && percent <= 2 && !text.endsWith("%")) {
    throw new InvalidArgumentError(`It could be a share or a percentage; write ${percent * 100}% or ${percent}%.`);
  }
  return percent / 100;
}

const RISKS = "What may go wrong:";

export function addShockFlags(command: Command): Command {
  const options = [
    new Option(
      "--market-shock <share>",
      "how far all the day's rates may be off the curves together, as a standard deviation such as 7%; overrides the tables, and 0 turns it off",
    ),
    new Option("--lane-shock <share>", "the same for how much further each lane's rates may be off, such as 10%"),
  ];
  for (const option of options) command.addOption(option.argParser(shareFlag(0.5)).helpGroup(RISKS));
  return command;
}

export function addLoadFlags(command: Command): Command {
  const options = [
    new Option("--premium <percent>", "alternate cost as a premium on the median price, such as 50%").argParser(
      premiumFlag,
    ),
    new Option("--rounds <n>", "times that a price can be set").argParser(countFlag(0, 1000)),
    new Option("--arrival-probability <chance>", "that a carrier sees a load in a round").argParser(
      numberFlag(0, { max: 1 }),
    ),
    new Option("--price-floor <price>", "post nothing below this").argParser(numberFlag(0)),
    new Option("--price-ceiling <price>", "post nothing above this").argParser(numberFlag(0)),
    new Option("--price-tick <step>", "post only multiples of this").argParser(numberFlag(0.0001)),
    new Option("--never-fall", "never post below an earlier price"),
  ];
  for (const option of options) command.addOption(option.helpGroup("For loads that do not say otherwise:"));
  addShockFlags(command);
  const uncertain = [
    new Option("--cancellation-probability <chance>", "that a load is called off, where its cell is blank").argParser(
      shareFlag(1),
    ),
    new Option(
      "--rejection-probability <chance>",
      "that a contracted truck turns down its tender, where its cell is blank",
    ).argParser(shareFlag(1)),
  ];
  for (const option of uncertain) command.addOption(option.helpGroup(RISKS));
  return command;
}

export function addTravelFlags(command: Command): Command {
  const options = [
    new Option("--empty-speed <mph>", "of an empty truck (default: 50)").argParser(numberFlag(1, { max: 200 })),
    new Option("--circuity <factor>", "road miles for each mile as the crow flies (default: 1.2)").argParser(
      numberFlag(1, { max: 10 }),
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup("For tours, where no drive is listed:"));
  return command;
}

export const methodFlag = (): Option =>
  new Option(
    "--method <method>",
    "best: shadow prices, refined; dual: not refined; dfw: the paper's Algorithm 1; lba: split the loads first",
  )
    .choices(["best", "dual", "dfw", "lba"])
    .default("best");

export function addSolverFlags(
  command: Command,
  samples = "simulated days; 0 skips them (default: up to 2000)",
): Command {
  return command
    .option(
      "--booking-limits",
      "price for a desk that takes each group of postings down after a number of bookings; saves far more",
    )
    .option("--samples <n>", samples, sampleCount)
    .option(
      "--effort <factor>",
      "multiplies the work spent on refinement (default: 1)",
      numberFlag(0.001, { max: 1000 }),
    )
    .option("--gap <share>", "relative gap of the shadow prices (default: 0.0001)", shareFlag(1))
    .option("--iterations, --max-iterations <n>", "on the shadow prices (default: 5000)", countFlag(1))
    .addOption(seedFlag())
    .addOption(threadsFlag())
    .addOption(queueFlag());
}

export const liveDaysFlag = (): Option =>
  new Option(
    "--live-days <n>",
    "simulated days of the live desk and the rule of thumb; 0 skips them (default: a few seconds' worth, up to 200)",
  ).argParser(sampleCount);

export function addBacktestFlags(command: Command): Command {
  const options = [
    new Option("--true-level <multiple>", "of the curves, such as 0.9 for carriers 10% cheaper (default: 1)").argParser(
      numberFlag(0.1, { max: 10 }),
    ),
    new Option("--true-market-shock <share>", "round that level (default: 0)").argParser(shareFlag(0.5)),
    new Option("--true-lane-shock <share>", "of each lane (default: 0)").argParser(shareFlag(0.5)),
  ];
  for (const option of options)
    command.addOption(option.helpGroup("To play in another market than the one planned for:"));
  return command
    .option("--live", "play the live desk and the rule of thumb, however large the day")
    .option("--no-live", "leave them out");
}

/** Undefined if no flag describes one. */
export function trueMarketOf({ trueLevel, trueMarketShock, trueLaneShock }: BacktestFlags): TrueMarket | undefined {
  if ((trueLevel ?? trueMarketShock ?? trueLaneShock) === undefined) return undefined;
  return { priceLevel: trueLevel ?? 1, marketShock: trueMarketShock ?? 0, laneShock: trueLaneShock ?? 0 };
}

export const bookedFlag = (): Option =>
  new Option(
    "--booked <file>",
    "a table with the load_id of every load booked so far, and perhaps its price",
  ).makeOptionMandatory();

/** What has changed since the plan was made. */
export function addChangeFlags(command: Command): Command {
  return command
    .option("--cancelled <file>", "a table with the load_id of each load that was called off")
    .option(
      "--trucks <contract=count>",
      "the trucks that a contract has now; may be repeated",
      (text: string, earlier: readonly string[] = []) => [...earlier, text],
    );
}
