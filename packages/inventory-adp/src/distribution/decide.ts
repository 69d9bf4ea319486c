import { InputCheck } from "@freightopt/foundation";
import { InputReader, sum } from "@freightopt/foundation/internal";
import { checkDistributionPolicy, type DistributionPolicy } from "./policy.js";
import { checkStock, type DistributionState, positionOf } from "./problem.js";
import { PROBLEM } from "./shapes.js";

export interface SiteOrder {
  readonly site: string;
  /** What the warehouse buys, or what a retailer is sent. */
  readonly quantity: number;
  readonly arrivalPeriod: number;
  /** Stock and open orders less backlog, before this order. The warehouse's includes the retailers'. */
  readonly position: number;
  /** The position that it would be raised to if stock allowed. Null if no order pays. */
  readonly orderUpTo: number | null;
}

export interface DistributionDecisions {
  readonly period: number;
  readonly purchase: SiteOrder;
  readonly shipments: readonly SiteOrder[];
  /** Units that the retailers should have, and that the warehouse lacks. */
  readonly shortfall: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

const wantOf = (level: number | null, position: number): number => (level === null ? 0 : Math.max(0, level - position));
const levelOf = (savings: readonly number[]): number | null => (savings.length > 0 ? savings.length - 1 : null);

/**
 * The paper's (23)-(26): each site's order from its echelon position, with the warehouse first. A shortfall is taken a unit at a
 * time from the retailer whose last unit saves least, and among equals from the best stocked.
 */
export function ordersOf(policy: DistributionPolicy, period: number, positions: readonly number[], onHand: number) {
  const at = period - policy.firstPeriod;
  const savings = policy.retailers.map((own) => own.savings[at]!);
  const shipments = savings.map((own, retailer) => wantOf(levelOf(own), positions[retailer + 1]!));
  const shortfall = Math.max(0, sum(shipments) - onHand);
  if (onHand === 0) shipments.fill(0);
  for (let excess = sum(shipments) - onHand; excess > 0; excess--) {
    let [loser, least, highest] = [0, Infinity, -Infinity];
    for (let retailer = 0; retailer < shipments.length; retailer++) {
      if (shipments[retailer] === 0) continue;
      const position = positions[retailer + 1]! + shipments[retailer]!;
      const saving = savings[retailer]![Math.max(0, position)]!;
      if (saving > least || (saving === least && position <= highest)) continue;
      loser = retailer;
      least = saving;
      highest = position;
    }
    shipments[loser]!--;
  }
  return { quantities: [wantOf(policy.warehouse.orderUpTo[at] ?? null, positions[0]!), ...shipments], shortfall };
}

/** From the sites' own positions, with the warehouse first. */
export const echelonPositions = (own: readonly number[]): number[] => own.with(0, sum(own));

/** What the warehouse buys today, and what it sends to each retailer. */
export function decideDistribution(policy: DistributionPolicy, state: DistributionState): DistributionDecisions {
  const input = new InputReader();
  state = input.read("", state, PROBLEM);
  checkDistributionPolicy(policy);
  const { firstPeriod, warehouse, retailers } = policy;
  const [check, period] = [new InputCheck(), state?.period ?? 1];
  const last = firstPeriod + warehouse.orderUpTo.length - 1;
  check.number("period", period, { whole: true, min: firstPeriod, max: last, hint: "the policy covers no others" });
  check.finish();
  const sites = [warehouse, ...retailers];
  const holdings = checkStock(sites, { period, stock: state?.stock });
  const positions = echelonPositions(holdings.map((own) => positionOf(own)));
  const { quantities, shortfall } = ordersOf(policy, period, positions, holdings[0]!.net);
  const today = period - firstPeriod;
  const levels = [warehouse.orderUpTo[today] ?? null, ...retailers.map(({ savings }) => levelOf(savings[today]!))];
  const [purchase, ...shipments] = sites.map(({ site, leadTime }, at) => ({
    site,
    quantity: quantities[at]!,
    arrivalPeriod: period + leadTime,
    position: positions[at]!,
    orderUpTo: levels[at] ?? null,
  }));
  return { period, purchase: purchase!, shipments, shortfall, warnings: input.warnings };
}
