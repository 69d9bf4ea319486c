import { poissonChances, randomStream } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { DistributionProblem } from "@freightopt/inventory-adp";

/** The mean demands are from 5 to 15 under D0; 0 or 10 under D1; and 0 or from 5 to 15 under D2. */
type DemandProfile = "D0" | "D1" | "D2";

export interface NetworkShape {
  readonly profile: DemandProfile;
  readonly retailers?: number;
  readonly periods?: number;
  readonly warehouseHolding?: number;
  readonly backlogCost?: number;
  readonly idleChance?: number;
  /** Of every site. The paper's is one more. */
  readonly leadTime?: number;
}

function quantile(mean: number, share: number): number {
  let below = 0;
  return poissonChances(mean).findIndex((chance) => {
    below += chance;
    return below >= share;
  });
}

/**
 * The synthetic networks of Kunnumkal and Topaloglu (2010, §6.2), by default their base case. They give no unit costs or opening
 * stock. Here units are free, and the warehouse starts with just what the empty retailers would want under "free-returns".
 */
export function distributionNetwork(shape: NetworkShape, seed: number, instance = 0): DistributionProblem {
  const { profile, retailers = 3, periods = 50, leadTime = 0 } = shape;
  const { warehouseHolding = 0.6, backlogCost = 19, idleChance = 0.5 } = shape;
  const random = randomStream(seed, `distribution ${profile}`, instance);
  const drawMean = (): number =>
    profile !== "D0" && random.next() < idleChance ? 0 : profile === "D1" ? 10 : random.between(5, 15);
  const means = Array.from({ length: retailers }, () => Array.from({ length: periods }, drawMean));
  const share = (backlogCost + warehouseHolding) / (backlogCost + 1);
  const onHand = sum(means.map((own) => quantile(sum(own.slice(0, leadTime + 1)), share)));
  return {
    periods,
    warehouse: { site: "warehouse", holdingCost: warehouseHolding, leadTime },
    retailers: means.map((own, at) => ({
      site: `retailer ${at + 1}`,
      holdingCost: 1,
      backlogCost,
      leadTime,
      demand: own.map((mean) => ({ kind: "poisson", mean })),
    })),
    stock: [{ site: "warehouse", onHand }],
  };
}
