import { InputCheck, InputError, type NumberRule, showValue } from "@freightopt/foundation";
import { checkList } from "@freightopt/foundation/internal";
import type { AcquisitionProblem, Amount, PastOutcome, PriceProcess } from "./problem.js";

export const MONEY = { min: 0, max: 1e9 };
const PRICE = { above: 0, max: 1e9 };
const MOST_PERIODS = 1000;
export const LEAST_PATHS = 3;

export const endsOf = (amount: Amount): [min: number, max: number] =>
  typeof amount === "number" ? [amount, amount] : [amount.min, amount.max];

function checkAmount(check: InputCheck, field: string, amount: Amount, rule: NumberRule): void {
  if (typeof amount !== "object" || amount === null) check.number(field, amount, rule);
  else if (check.number(`${field}.min`, amount.min, rule))
    check.number(`${field}.max`, amount.max, { ...MONEY, min: amount.min });
}

function checkOutcome(check: InputCheck, field: string, outcome: PastOutcome | undefined): void {
  check.number(`${field}.demand`, outcome?.demand, { whole: true, min: 0, max: 100_000 });
  check.number(`${field}.unitRevenue`, outcome?.unitRevenue, MONEY);
}

function checkProcess(check: InputCheck, process: PriceProcess): void {
  const { max, hint } =
    process.kind === "geometric" ? { max: 1, hint: "write 5% as 0.05" } : { max: MONEY.max, hint: undefined };
  checkAmount(check, "prices.start", process.start, PRICE);
  check.number("prices.drift", process.drift, { min: -max, max, hint, optional: true });
  check.number("prices.volatility", process.volatility, { min: 0, max, hint });
  check.oneOf("prices.shock", process.shock ?? "normal", ["normal", "uniform"]);
  if (process.kind !== "mean-reverting") return;
  check.number("prices.target", process.target, PRICE);
  check.number("prices.pull", process.pull, { min: 0, max: 1 });
  check.number("prices.targetGrowth", process.targetGrowth, { min: -1, max: 1, optional: true });
}

/** All but a forecast's demand, which is checked as its chances are worked out. */
export function checkProblem(problem: AcquisitionProblem): void {
  const { limits, prices, outcomes } = problem ?? {};
  if (!Array.isArray(limits) || limits.length === 0 || limits.length > MOST_PERIODS)
    throw new InputError(
      "limits",
      `got ${showValue(limits)}, expected a limit for each of 1 to ${MOST_PERIODS} periods`,
    );
  const check = new InputCheck();
  for (const [at, limit] of limits.entries()) check.number(`limits[${at}]`, limit, { whole: true, min: 0, max: 1e9 });
  check.oneOf("prices.kind", prices?.kind, ["random-walk", "geometric", "mean-reverting", "transitions", "paths"]);
  check.finish();
  if (prices.kind === "transitions") {
    checkList("prices.transitions", prices.transitions);
    check.number("prices.start", prices.start, PRICE);
    for (const [at, { from, to, probability }] of prices.transitions.entries()) {
      check.number(`prices.transitions[${at}].from`, from, PRICE);
      check.number(`prices.transitions[${at}].to`, to, PRICE);
      check.number(`prices.transitions[${at}].probability`, probability, { min: 0, max: 1 });
    }
  } else {
    for (const field of ["step", "min"] as const)
      check.number(`prices.${field}`, prices[field], { ...PRICE, optional: true });
    check.number("prices.max", prices.max, { ...PRICE, above: prices.min ?? 0, optional: true });
    if (prices.kind !== "paths") checkProcess(check, prices);
  }
  if (prices.kind === "paths") {
    checkList("prices.paths", prices.paths);
    if (prices.paths.length < LEAST_PATHS)
      check.fail(
        "prices.paths",
        `got ${prices.paths.length}, expected ${LEAST_PATHS} paths or more; or name a price process`,
      );
    for (const [at, path] of prices.paths.entries()) {
      const field = `prices.paths[${at}]`;
      if (!Array.isArray(path.prices) || path.prices.length !== limits.length)
        check.fail(`${field}.prices`, `expected a price for each of the ${limits.length} periods`);
      else
        for (const [period, price] of path.prices.entries()) check.number(`${field}.prices[${period}]`, price, PRICE);
      if (outcomes === undefined) checkOutcome(check, `${field}.outcome`, path.outcome);
    }
  }
  if (Array.isArray(outcomes) && outcomes.length > 0)
    for (const [at, outcome] of outcomes.entries()) checkOutcome(check, `outcomes[${at}]`, outcome);
  else if (typeof outcomes === "object" && outcomes !== null && "demand" in outcomes)
    checkAmount(check, "outcomes.unitRevenue", outcomes.unitRevenue, MONEY);
  else if (outcomes !== undefined || prices.kind !== "paths")
    check.fail(
      "outcomes",
      `got ${showValue(outcomes)}, expected a demand and a unit revenue, or a list of one or more`,
    );
  check.finish();
}
