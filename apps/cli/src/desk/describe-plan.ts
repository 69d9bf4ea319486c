import type { Plan, PlanSummary, PlayedPlan } from "@freightopt/dual-frank-wolfe";
import { alignColumns, counted, fixed, money, moneyError, percent } from "../shell/format.js";
import { describeLimits } from "./booking-limits.js";
import { describeLearntLanes, openLoadCount } from "./describe-risks.js";
import { describeSavings, howPlanIsRun } from "./describe-savings.js";

const CONTRACTS_SHOWN = 20;

export const STOP_NOTES: Readonly<Record<PlanSummary["stoppedBy"], string | undefined>> = {
  completed: undefined,
  signal: "Stopped by Ctrl-C: this is the best plan found so far.",
  "time-limit": "The time limit cut some work short: this is the best plan found so far.",
  "iteration-limit": "The shadow prices reached their iteration limit. The bound still holds, but may be loose.",
};

function costRows({
  expectedCost,
  costPercentile95,
  samples,
  bifurcationCost,
  saving,
  lowerBound,
}: Plan): [string, string, string][] {
  const rows: [string, string, string][] = [];
  if (expectedCost) {
    const note =
      samples === 0 ? "exact" : `± ${moneyError(expectedCost)} (standard error, ${counted(samples, "simulated day")})`;
    rows.push(["Expected cost", money(expectedCost.mean), note]);
  } else rows.push(["Expected cost", "-", "not simulated"]);
  if (costPercentile95) {
    const { value, standardError } = costPercentile95;
    rows.push([
      "95th percentile",
      money(value),
      `± ${moneyError({ mean: value, standardError })}: one day in 20 costs more`,
    ]);
  }
  if (bifurcationCost !== null)
    rows.push(["Load bifurcation", money(bifurcationCost), "the usual practice: split the loads first"]);
  if (saving)
    rows.push([
      "Saving",
      money(saving.mean),
      bifurcationCost ? `${percent(saving.mean / bifurcationCost)} of that` : "",
    ]);
  rows.push(["Lower bound", money(lowerBound), "proved: no policy can expect to pay less"]);
  return rows;
}

function sensitivityLines({ sensitivity }: Plan): string[] {
  const [cheaper, dearer] = [0.9, 1.1].map(
    (level) => sensitivity.find(({ priceLevel }) => priceLevel === level)?.saving.mean,
  );
  if (cheaper === undefined || dearer === undefined) return [];
  return [
    `Without re-pricing, the saving is ${money(cheaper)} if carriers are 10% cheaper than expected, and ${money(dearer)} if 10% dearer.`,
  ];
}

function contractLines({ problem, contracts }: Plan): string[] {
  if (contracts.length === 0) return [];
  const worthiest = [...contracts.keys()].sort((a, b) => contracts[b]!.extraTruckWorth - contracts[a]!.extraTruckWorth);
  const rows = worthiest.slice(0, CONTRACTS_SHOWN).map((at) => {
    const { contractId, trucksUsed, extraTruckWorth } = contracts[at]!;
    const { kind, count } = problem.contracts[at]!;
    return [
      contractId,
      kind.replace("_", " "),
      fixed(count),
      trucksUsed === null ? "-" : fixed(trucksUsed, 1),
      money(extraTruckWorth),
    ];
  });
  const more =
    contracts.length > CONTRACTS_SHOWN ? [`and ${counted(contracts.length - CONTRACTS_SHOWN, "more contract")}`] : [];
  return ["", ...alignColumns([["Contract", "Kind", "Trucks", "Used", "One more truck saves"], ...rows], 2), ...more];
}

function channelLines({ channels }: Plan): string[] {
  if (!channels) return [];
  const named = { "Load board": channels.spot, Contracts: channels.contract, "Alternate channel": channels.alternate };
  const rows = Object.entries(named).map(([name, { loads, cost }]) => [name, fixed(loads, 1), money(cost)]);
  return ["", ...alignColumns([["On an average day", "Loads", "Cost"], ...rows])];
}

/** A plan in a screenful, for a desk. */
export function describePlan(plan: Plan, played?: PlayedPlan): string[] {
  const { problem, firstRound } = plan;
  const loads = counted(openLoadCount(plan), firstRound > 1 ? "open load" : "load");
  const trucks = counted(
    problem.contracts.reduce((sum, { count }) => sum + count, 0),
    "contracted truck",
  );
  const rows = costRows(plan);
  const figures = alignColumns(rows.map(([name, figure]) => [name, figure]));
  const stop = STOP_NOTES[plan.stoppedBy];
  return [
    `Priced ${loads}${firstRound > 1 ? ` from round ${firstRound} on` : ""} against ${trucks} (method ${plan.method}).`,
    ...[stop, describeLearntLanes(plan), describeLimits(plan)].filter((line) => line !== undefined),
    "",
    ...describeSavings(plan, played),
    ...(played?.policies ? [`${howPlanIsRun(plan)}:`] : []),
    ...figures.map((line, at) => `${line}  ${rows[at]![2]}`.trimEnd()),
    ...(plan.assignmentsProved
      ? []
      : ["Some simulated assignments were quick ones, so both costs may be a little high."]),
    ...sensitivityLines(plan),
    ...channelLines(plan),
    ...contractLines(plan),
  ];
}
