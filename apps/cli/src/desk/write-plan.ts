import { believedLevels, type Plan, type PlayedPlan, savePlan, summaryOf } from "@freightopt/dual-frank-wolfe";
import { type Cell, csvChunks } from "@freightopt/tables";
import { planReport } from "../report/plan-report.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { groupsByLoad } from "./booking-limits.js";
import { describePlan } from "./describe-plan.js";
import { describeBasis, openLoadCount, shockFigures } from "./describe-risks.js";
import { policiesWithoutDays } from "./describe-savings.js";
import { replacePlan, type Turn } from "./plan-folder.js";
import type { ProblemBasis } from "./read-problem.js";

const PRICE_COLUMNS = ["load_id", "round", "price", "booking_probability", "shadow_price"];
const LIMIT_COLUMNS = ["group", "booking_limit"];

const rounded = (value: number, scale: number): number => Math.round(value * scale) / scale;

/** Cents, or finer where a cent would be a large part of the price. */
const roundedMoney = (amount: number): number =>
  amount < 1 ? Number(amount.toPrecision(5)) : rounded(amount, amount < 100 ? 1e4 : 100);

function* priceRows(plan: Plan): Iterable<Cell[]> {
  const groupOf = groupsByLoad(plan);
  for (const [position, { id }] of plan.problem.loads.entries()) {
    const shadowPrice = roundedMoney(plan.shadowPrices[position]!);
    const limit = plan.bookingLimits ? (groupOf.get(id) ?? [null, null]) : [];
    for (const { round, price, bookingProbability } of plan.offers(position)) {
      yield [
        id,
        round,
        price === null ? null : roundedMoney(price),
        rounded(bookingProbability, 1e6),
        shadowPrice,
        ...limit,
      ];
    }
  }
}

/** Writes a plan's three files together, and returns what to tell the user. */
export async function writePlan(
  plan: Plan,
  folder: string,
  basis: ProblemBasis,
  context: CommandContext,
  { played, turn }: { played?: PlayedPlan; turn?: Turn },
): Promise<Answer> {
  const { history } = basis;
  const { files, wrote } = await replacePlan(
    folder,
    {
      "prices.csv": csvChunks([...PRICE_COLUMNS, ...(plan.bookingLimits ? LIMIT_COLUMNS : [])], priceRows(plan)),
      "plan.json": savePlan(plan),
      "report.html": planReport(plan, basis, played),
    },
    context,
    turn,
  );
  const { convergence, ...summary } = summaryOf(plan);
  const fit = history && {
    kind: history.fit.kind,
    rowsUsed: history.fit.rowsUsed,
    skipped: history.fit.skipped,
    assumptions: history.fit.assumptions,
    shocks: history.fit.shocks,
  };
  return {
    json: {
      ...summary,
      firstRound: plan.firstRound,
      openLoads: openLoadCount(plan),
      ...shockFigures(plan.problem, basis),
      believedLevels: plan.firstRound > 1 && plan.problem.laneLevels ? believedLevels(plan.problem) : undefined,
      bookingLimits: plan.bookingLimits,
      played: played && { ...played, policies: policiesWithoutDays(played.policies) },
      fit,
      files,
    },
    summary: [...describeBasis(plan.problem, basis), "", ...describePlan(plan, played), "", wrote],
  };
}
