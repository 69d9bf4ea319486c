import { believedLevels, type DeskProblem, type PostedPlan } from "@freightopt/dual-frank-wolfe";
import { showValue } from "@freightopt/foundation";
import { laneKeys } from "@freightopt/foundation/internal";
import { fitHeadline } from "../fit/describe-fit.js";
import { percent } from "../shell/format.js";
import type { ProblemBasis } from "./read-problem.js";
import type { ShockSources } from "./read-shocks.js";

const LANES_SHOWN = 3;

/** The loads that are neither booked nor cancelled. */
export const openLoadCount = ({ problem, bookedLoadIds, cancelledLoadIds = [] }: PostedPlan): number =>
  problem.loads.length - bookedLoadIds.length - cancelledLoadIds.length;

/** What a problem believes of the market's level, if it allows for a shock. */
function describeMarket({ marketShock }: DeskProblem): string | undefined {
  if (!marketShock) return undefined;
  if (typeof marketShock === "number")
    return `The day's rates may all be off the curves together, by ${percent(marketShock)} as a standard deviation.`;
  if (!("spread" in marketShock)) return `The day's rates may be at any of ${marketShock.length} levels.`;
  const { priceLevel, spread } = marketShock;
  return `The day's rates now look ${percent(Math.abs(priceLevel - 1))} ${priceLevel < 1 ? "below" : "above"} the curves, give or take ${percent(spread)}.`;
}

/** What a problem believes of its lanes' levels, if it allows for shocks to them. */
function describeLanes({ loads, laneShock = 0, laneLevels = [] }: DeskProblem): string | undefined {
  const keyOf = laneKeys();
  const own = new Map(laneLevels.map((lane) => [keyOf(lane), lane.spread]));
  const spreads = own.size > 0 ? loads.map((load) => own.get(keyOf(load)) ?? laneShock) : [laneShock];
  if (!spreads.some(Boolean)) return undefined;
  const [least, most] = [Math.min, Math.max].map((pick) => percent(spreads.reduce((a, b) => pick(a, b))));
  return `Each lane's rates may be off by themselves, by ${least === most ? most : `${least} to ${most}`}.`;
}

/** The lanes that the bookings show to be furthest off their curves. */
export function describeLearntLanes({ problem, firstRound }: PostedPlan): string | undefined {
  if (firstRound === 1 || !problem.laneLevels) return undefined;
  const furthest = believedLevels(problem)
    .sort((a, b) => Math.abs(Math.log(b.priceLevel)) - Math.abs(Math.log(a.priceLevel)))
    .slice(0, LANES_SHOWN)
    .map(({ origin = "anywhere", destination = "anywhere", priceLevel, spread }) => {
      const off = `${percent(Math.abs(priceLevel - 1), 0)} ${priceLevel < 1 ? "below" : "above"}`;
      return `${showValue(origin)} to ${showValue(destination)} ${off} (± ${percent(spread, 0)})`;
    });
  return `Furthest from their curves now: ${furthest.join("; ")}.`;
}

function sourceWords(sources: ShockSources["market"], shock: "market" | "lane"): string {
  const words = {
    prior: "a usual value, not measured on the history",
    history: "measured on the history",
    curves: `from the curves table's ${shock}_shock`,
    loads: `from the loads table's ${shock}_shock`,
    flag: `from --${shock}-shock`,
    plan: "from the earlier plan",
  };
  return sources.length > 0 ? sources.map((source) => words[source]).join("; ") : `--${shock}-shock sets one`;
}

/** A line on each shock: where it came from, and its size. */
function describeShocks(problem: DeskProblem, { market, lane }: ShockSources): string[] {
  return [
    `Market shock (${sourceWords(market, "market")}): ${describeMarket(problem) ?? "None. The day's rates are taken to be level with the curves."}`,
    `Lane shock (${sourceWords(lane, "lane")}): ${describeLanes(problem) ?? "None. No lane is taken to be off by itself."}`,
  ];
}

/** The lines that open a summary: the fit, if there was one, and the shocks. */
export const describeBasis = (problem: DeskProblem, { history, shockSources }: ProblemBasis): string[] => [
  ...(history ? [fitHeadline(history), "The report says what they assume."] : []),
  ...describeShocks(problem, shockSources),
];

/** The same for `--json`. */
export const shockFigures = (
  { marketShock, laneShock, laneLevels }: DeskProblem,
  { shockSources }: ProblemBasis,
): object => ({
  marketShock,
  laneShock,
  laneLevels,
  shockSources,
});

/** A sentence on each of the shocks, the contracts and the loads, whether or not the problem allows for their risks. */
export function describeRisks(problem: DeskProblem, sources: ShockSources): string[] {
  return [
    ...describeShocks(problem, sources),
    "Apart from any shocks, carriers book each load independently, with the chances that its booking curve gives. Alternate costs stay as they are.",
    "Contracted trucks are paid for already, so only their rate for each use, if they have one, is counted. " +
      (problem.contracts.some(({ rejectionProbability }) => rejectionProbability)
        ? "Each may turn down its tender, whatever the others or the market do, and the loads are then assigned among those that accept."
        : "They take every load they are given."),
    problem.loads.some(({ cancellationProbability }) => cancellationProbability)
      ? "Loads may be cancelled, each by itself, before they are assigned. A cancelled load costs nothing, booked or not."
      : "No open load will be cancelled.",
  ];
}
