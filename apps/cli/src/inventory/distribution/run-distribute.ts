import {
  type DistributionDecisions,
  type DistributionFit,
  type DistributionPolicy,
  decideDistribution,
  evaluateDistribution,
  fitDistribution,
} from "@freightopt/inventory-adp";
import { distributionSections } from "../../report/distribution-sections.js";
import type { Tile } from "../../report/parts/page.js";
import { listSome } from "../../shell/describe.js";
import { counted, fixed, money } from "../../shell/format.js";
import { tableOf } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { wantsEvaluation } from "../flags.js";
import { type Decided, runModel } from "../run-model.js";
import type { DistributeFlags } from "./command.js";
import { readNetwork } from "./read-network.js";

function describe(
  policy: DistributionPolicy,
  decisions: DistributionDecisions,
  fitted: DistributionFit | undefined,
  isEvaluated: boolean,
): Decided {
  const { period, purchase, shipments, shortfall } = decisions;
  const levels = policy.warehouse.orderUpTo
    .map((orderUpTo, at) => ({ period: policy.firstPeriod + at, orderUpTo }))
    .filter((own) => own.period >= period);
  const figures: Tile[] = [
    {
      label: "Buy",
      figure: fixed(purchase.quantity),
      note: purchase.quantity > 0 ? `to arrive in period ${purchase.arrivalPeriod}` : "no purchase pays today",
      isGood: true,
    },
    {
      label: "Ship",
      figure: fixed(shipments.reduce((total, { quantity }) => total + quantity, 0)),
      note:
        shortfall > 0
          ? `all that is on hand; the retailers could use ${fixed(shortfall)} more`
          : "all that the retailers should have",
    },
  ];
  // An evaluation shows the best bound of all the methods.
  if (fitted && !isEvaluated)
    figures.push({
      label: "Lower bound",
      figure: money(fitted.bound),
      note: "on the expected cost, proved by this method",
    });
  return {
    lead: `${purchase.site} and ${counted(shipments.length, "retailer")}, in period ${period} of ${levels.at(-1)!.period}.`,
    figures,
    lines: listSome([
      ["Retailer", "Ship", "Arrives in period"],
      ...shipments.map((own) => [own.site, fixed(own.quantity), own.quantity > 0 ? `${own.arrivalPeriod}` : ""]),
    ]),
    json: {
      ...decisions,
      method: policy.method,
      levels,
      bound: fitted?.bound ?? null,
      planningCost: fitted?.planningCost ?? null,
      iterations: fitted?.iterations ?? null,
    },
    tables: {
      "decisions.csv": tableOf([purchase, ...shipments], {
        site: (own) => own.site,
        action: (own) => (own === purchase ? "buy" : "ship"),
        quantity: (own) => own.quantity,
        arrival_period: (own) => own.arrivalPeriod,
        position: (own) => own.position,
        order_up_to: (own) => own.orderUpTo,
      }),
      "levels.csv": tableOf(levels, { period: (own) => own.period, order_up_to: (own) => own.orderUpTo }),
    },
    sections: distributionSections(decisions, levels),
  };
}

export async function runDistribute(path: string, flags: DistributeFlags, context: CommandContext): Promise<Answer> {
  const { problem, digest, locate } = await readNetwork(path, flags, context);
  const { method, iterations } = flags;
  return runModel<DistributionFit>(
    {
      title: "What to buy and where to send it",
      digest,
      locate,
      fit: (options) => fitDistribution(problem, { ...options, method, iterations }),
      decide: (policy, fitted) => describe(policy, decideDistribution(policy, problem), fitted, wantsEvaluation(flags)),
      evaluate: (policy, options) => evaluateDistribution(problem, policy, options),
    },
    flags,
    context,
  );
}
