import { realpath } from "node:fs/promises";
import { type LaneRate, priceLanes } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { listFigures } from "../../shell/describe.js";
import { DEFAULT_OUT } from "../../shell/flags.js";
import { alignColumns, counted, fixed, percent } from "../../shell/format.js";
import { keepEarlier } from "../../shell/keep-earlier.js";
import { locatingFaults } from "../../shell/locate.js";
import { prepareOutFolder } from "../../shell/out-folder.js";
import { tableOf, writeOutputs } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { describeProblem } from "../describe.js";
import { readPolicy, withPolicy } from "../policies.js";
import type { PriceFlags } from "./command.js";
import { changeOf, describePeriods, largestFirst, pricingCautions, pricingFigures } from "./describe.js";
import { readMarket } from "./read-market.js";
import { pricingReport } from "./report.js";

const RATES_LISTED = 8;

const rounded = (figure: number): number => Number(figure.toFixed(4));

const ratesTable = (rates: readonly LaneRate[]): Iterable<string> =>
  tableOf(rates, {
    origin: (each) => each.origin,
    destination: (each) => each.destination,
    periods: (each) => describePeriods(each.periods),
    rate: (each) => rounded(each.rate),
    current_rate: (each) => each.currentRate,
    change: (each) => rounded(changeOf(each)),
    expected_loads: (each) => rounded(each.expectedLoads),
    loads_at_current_rate: (each) => rounded(each.currentLoads),
    hauled_loads: (each) => each.hauledLoads && rounded(each.hauledLoads),
  });

function listChanges(rates: readonly LaneRate[]): string[] {
  const rows = largestFirst(rates)
    .slice(0, RATES_LISTED)
    .map((each) => [
      `  ${each.origin} -> ${each.destination}`,
      describePeriods(each.periods),
      fixed(each.currentRate, 2),
      fixed(each.rate, 2),
      percent(changeOf(each)),
    ]);
  return alignColumns([["Largest changes", "Periods", "Now", "New", "Change"], ...rows], 2);
}

export async function runPrice(path: string, flags: PriceFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, method, passes, samples } = flags;
  const given = flags.policy === undefined ? undefined : await readPolicy(flags.policy);
  const { problem, locate } = await readMarket(path, flags, context);
  await prepareOutFolder(out);
  if ((await realpath(out)) === (await realpath(path)))
    throw new InputError("--out", "is the problem's own folder, where rates.csv is an input; name another folder");
  const pricing = await locatingFaults(withPolicy(locate, "policy", flags.policy ?? ""), () =>
    priceLanes(problem, { ...context.runOptions(), method, passes, samples, policy: given }),
  );
  const { policy, rates, evaluation, seed, stoppedBy, bound, hasSettled } = pricing;
  const text = `${JSON.stringify(policy)}\n`;
  const earlier = await keepEarlier(out, "policy", text);
  const { files, wrote } = await writeOutputs(
    out,
    { "rates.csv": ratesTable(rates), "policy.json": text, "report.html": pricingReport(problem, pricing) },
    earlier,
  );
  return {
    json: {
      seed,
      stoppedBy,
      gain: evaluation?.gain ?? null,
      profit: evaluation?.profit ?? null,
      currentProfit: evaluation?.currentProfit ?? null,
      samples: evaluation?.samples ?? 0,
      bound,
      passes: pricing.passes,
      hasSettled,
      rates,
      files: { ...files, earlierPolicy: earlier?.path ?? null },
    },
    summary: [
      `${counted(rates.length, "rate")} by the mile, for ${describeProblem(problem)}`,
      "",
      ...listFigures(pricingFigures(pricing)),
      ...pricingCautions(pricing),
      "",
      ...listChanges(rates),
      "",
      wrote,
    ],
  };
}
