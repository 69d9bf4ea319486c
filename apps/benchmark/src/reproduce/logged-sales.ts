import { estimateMean } from "@freightopt/foundation";
import { evaluateNewsvendor, fitNewsvendor } from "@freightopt/inventory-adp";
import { censoredSales } from "../instances/censored-sales.js";
import { beyond, type Finding, type ReproduceOptions } from "./finding.js";

/** Not in the paper: the advice from a log of quantities that someone else chose, scored exactly on the true demand. */
export async function loggedSalesFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const unitCost of [150, 100]) {
    const terms = { unitCost, unitRevenue: 200, salvage: 50 };
    const truth = { items: [{ ...terms, demand: { kind: "poisson", mean: 20 } as const }] };
    for (const method of ["kaplan-meier", "cave"] as const) {
      const losses: number[] = [];
      for (let at = 0; at < (quick ? 30 : 200); at++) {
        const { policy } = await fitNewsvendor(
          { items: [{ ...terms, history: censoredSales(1500, seed + at) }] },
          { method },
        );
        const { bound, policies } = await evaluateNewsvendor(truth, policy);
        losses.push(100 * (1 - policies[0]!.value.mean / bound!));
      }
      const name = `A log of 1,500 days, Poisson, cost ${unitCost}: % of profit lost by ${method}`;
      findings.push({
        name,
        decimals: 2,
        ...(method === "cave" ? { ours: estimateMean(losses) } : beyond(estimateMean(losses), "below", 0.5)),
      });
    }
  }
  return findings;
}
