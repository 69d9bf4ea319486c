import { dirname } from "node:path";
import { reprice } from "@freightopt/dual-frank-wolfe";
import { InputError } from "@freightopt/foundation";
import { counted } from "../shell/format.js";
import { flagName, locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { type LoadFlags, planOptions, type RepriceFlags, type TravelFlags } from "./flags.js";
import { turnIfUnchanged } from "./plan-folder.js";
import { readCancelled, readTruckCounts } from "./read-changes.js";
import { inPlanFile, readBooked, readPlan } from "./read-plan.js";
import { readProblem } from "./read-problem.js";
import { shocksForRepricing } from "./read-shocks.js";
import { writePlan } from "./write-plan.js";

/** They fill blank cells, so they mean nothing without tables. */
const CELL_FLAGS: readonly (keyof (LoadFlags & TravelFlags))[] = [
  "premium",
  "rounds",
  "arrivalProbability",
  "priceFloor",
  "priceCeiling",
  "priceTick",
  "neverFall",
  "cancellationProbability",
  "rejectionProbability",
  "emptySpeed",
  "circuity",
];

export async function runReprice(path: string, flags: RepriceFlags, context: CommandContext): Promise<Answer> {
  const stray = CELL_FLAGS.find((name) => flags[name] !== undefined && flags.problem === undefined);
  if (stray) {
    throw new InputError(
      flagName(stray),
      "fills blank cells of the day's tables; name them with --problem, or leave it out",
    );
  }
  const { round, out = dirname(path) } = flags;
  const turn = await turnIfUnchanged(out);
  const earlier = await readPlan(path);
  const { milesPerHour: emptySpeed, circuity } = earlier.problem.travel ?? {};
  const tables =
    flags.problem === undefined
      ? undefined
      : await readProblem(flags.problem, { emptySpeed, circuity, ...flags }, context, true);
  const loads = [...earlier.problem.loads, ...(tables?.problem.loads ?? [])];
  const booked = await readBooked(flags.booked, { ...earlier, problem: { ...earlier.problem, loads } }, flags, context);
  if (round < earlier.firstRound)
    context.warn(`--round ${round} goes back: ${path} was re-priced for round ${earlier.firstRound} already`);
  if (earlier.bookingLimits && !flags.bookingLimits)
    context.warn(
      `${path} has booking limits, but the new prices will have none; add --booking-limits to go on with them`,
    );
  const { problem, sources } = shocksForRepricing(earlier.problem, tables, flags);
  const options = {
    ...planOptions(flags, context),
    round,
    bookedLoadIds: [...booked.keys()],
    problem,
    cancelledLoadIds: [
      ...(tables?.cancelledLoadIds ?? []),
      ...(await readCancelled({ ...earlier, problem: { ...earlier.problem, loads } }, flags, context)),
    ],
    truckCounts: Object.fromEntries(readTruckCounts((tables ?? earlier).problem.contracts, flags)),
    marketShock: flags.marketShock,
    laneShock: flags.laneShock,
  };
  await prepareOutFolder(out);
  const locate = (place: string): string => {
    if (place === "round") return "--round";
    const [, list, row] = /^(loads|contracts)\[(\d+)\]/.exec(place) ?? [];
    const isInTables = tables && list && Number(row) < tables.problem[list as "loads" | "contracts"].length;
    return isInTables ? tables.locate(place) : inPlanFile(path)(place);
  };
  const plan = await locatingFaults(locate, () => reprice(earlier, options));
  for (const warning of plan.warnings) context.warn(`${path}: ${warning}`);
  const wasBooked = new Set(earlier.bookedLoadIds);
  const answer = await writePlan(plan, out, { history: tables?.history, shockSources: sources }, context, { turn });
  const rounds = Array.from({ length: round - 1 }, (_, before) => before + 1);
  const isNew = new Set(plan.bookedLoadIds.filter((id) => !wasBooked.has(id)));
  const unposted = plan.problem.loads.filter(
    ({ id }, position) => isNew.has(id) && rounds.every((each) => plan.postedPrice(position, each) === null),
  ).length;
  const note = `The plan never posted ${counted(unposted, "load")} of those booked, so nothing about rates was learnt from them.`;
  const mayLearn = plan.earlierPlans !== undefined;
  return mayLearn && unposted > 0 ? { ...answer, summary: [note, ...answer.summary] } : answer;
}
