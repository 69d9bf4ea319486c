import {
  type AllocationDecisions,
  type AllocationFit,
  type AllocationPolicy,
  decideAllocation,
  evaluateAllocation,
  fitAllocation,
} from "@freightopt/inventory-adp";
import { allocation } from "@freightopt/inventory-adp/internal";
import { allocationSections } from "../../report/allocation-sections.js";
import { listSome } from "../../shell/describe.js";
import { counted, fixed, money } from "../../shell/format.js";
import { tableOf, tidy } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { type Decided, runModel } from "../run-model.js";
import type { AllocationFlags } from "./command.js";
import { readAllocation } from "./read-allocation.js";

function describe(
  policy: AllocationPolicy,
  decisions: AllocationDecisions,
  fitted: AllocationFit | undefined,
): Decided {
  const { period, shipments, plants, expectedProfit } = decisions;
  const shipped = shipments.reduce((total, { quantity }) => total + quantity, 0);
  const kept = plants.reduce((total, own) => total + own.kept, 0);
  const rows = [
    ...shipments.map((own) => ({ ...own, action: "ship" })),
    ...plants
      .filter((own) => own.kept > 0)
      .map((own) => ({ plant: own.plant, market: "", quantity: own.kept, action: "keep" })),
  ];
  const ahead = policy.periods.slice(period - policy.firstPeriod);
  const values = ahead.flatMap(({ keepValues }, later) =>
    policy.plants.flatMap((plant, at) =>
      keepValues[at]!.map((value, units) => ({ period: period + later, plant, units, value })),
    ),
  );
  const last = period + ahead.length - 1;
  return {
    lead: `${counted(plants.length, "plant")} and ${counted(policy.markets.length, "market")}, in period ${period} of ${last}.`,
    figures: [
      { label: "Ship", figure: fixed(shipped), note: `on ${counted(shipments.length, "lane")}`, isGood: true },
      { label: "Keep", figure: fixed(kept), note: `of ${fixed(shipped + kept)} on hand, with today's production` },
      { label: "Expected profit today", figure: money(expectedProfit), note: "after freight, holding and penalties" },
    ],
    cautions: decisions.warnings,
    lines: listSome([
      ["Plant", "On hand", "Ship", "Keep"],
      ...plants.map((own) => [own.plant, fixed(own.stock), fixed(own.stock - own.kept), fixed(own.kept)]),
    ]),
    json: { ...decisions, method: policy.method, bound: fitted?.bound ?? null, iterations: fitted?.iterations ?? null },
    tables: {
      "decisions.csv": tableOf(rows, {
        period: () => period,
        plant: (own) => own.plant,
        action: (own) => own.action,
        market: (own) => own.market,
        quantity: (own) => own.quantity,
      }),
      "values.csv": tableOf(values, {
        period: (own) => own.period,
        plant: (own) => own.plant,
        kept: (own) => own.units,
        value_of_one_more: (own) => tidy(own.value),
      }),
    },
    sections: allocationSections(decisions, ahead[0]!.keepValues),
  };
}

export async function runAllocation(path: string, flags: AllocationFlags, context: CommandContext): Promise<Answer> {
  const { problem, locate } = await readAllocation(path, flags, context);
  const { method, iterations, gap } = flags;
  if (gap !== undefined && (method ?? "subgradient") === "subgradient")
    context.warn("--gap was ignored, since subgradient takes all its iterations");
  return runModel(
    {
      title: "What to ship and what to keep",
      locate,
      fit: (options) => fitAllocation(problem, { ...options, method, iterations, gap }),
      decide(policy, fitted) {
        const horizon = allocation.horizonOf(problem);
        // A saved policy decides by its own prices, so tables that have changed must not pass unnoticed.
        allocation.periodsFor(horizon, policy);
        const stock = horizon.plants.map((plant, at) => ({ plant, quantity: horizon.stages[0]!.mostStock[at]! }));
        return describe(policy, decideAllocation(policy, { period: horizon.firstPeriod, stock }), fitted);
      },
      evaluate: (policy, options) => evaluateAllocation(problem, policy, options),
    },
    flags,
    context,
  );
}
