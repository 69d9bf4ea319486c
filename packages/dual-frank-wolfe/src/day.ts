import { type Cluster, splitIntoClusters } from "@freightopt/contract-assignment/internal";
import { InputError, type InputIssue } from "@freightopt/foundation";
import { type PostedLoad, type PricingOracle, postedPriceOracle } from "@freightopt/mdp-pricing";
import { checkedOracle, Market } from "./market.js";
import type { DeskProblem } from "./problem.js";

/** The part of a day that is still to be planned, checked and ready for the solvers. */
export interface Day {
  readonly problem: DeskProblem;
  readonly clusters: readonly Cluster[];
  /** One for each cluster. */
  readonly markets: readonly Market[];
  readonly oracle: PricingOracle;
  /** What the oracle was built from; absent when it is the user's own. */
  readonly posted: readonly PostedLoad[] | undefined;
}

export interface DayState {
  readonly oracle?: PricingOracle;
  readonly bookedLoadIds?: readonly string[];
  /** The loads' curves for the rounds that are left. Default: the problem's own. */
  readonly posted?: readonly PostedLoad[];
}

/** Gives equal text for loads that price alike. A curve of points may be long, so it counts as itself, not its content. */
function marketKeys(posted: readonly PostedLoad[]): (load: number) => string {
  const numberOf = new Map<unknown, number>();
  const shorten = (_: string, value: { kind?: string } | null): unknown => {
    if (value?.kind !== "points") return value;
    if (!numberOf.has(value)) numberOf.set(value, numberOf.size);
    return `points ${numberOf.get(value)}`;
  };
  return (load) => {
    const { curve, rounds, arrivalProbability, priceRules } = posted[load]!;
    return JSON.stringify([curve, rounds, arrivalProbability, priceRules], shorten);
  };
}

/** Loads are pooled if all of these agree. The first is quick, and tells most unequal curves apart. */
function marketTraits(posted: readonly PostedLoad[]): ((load: number) => unknown)[] {
  const spread = (load: number): unknown => (posted[load]!.curve as { priceSpread?: number }).priceSpread;
  return [spread, marketKeys(posted)];
}

export function prepareDay(problem: DeskProblem, state: DayState = {}): Day {
  if (typeof problem !== "object" || problem === null) throw new InputError("problem", "expected { loads, contracts }");
  const posted = state.oracle ? undefined : (state.posted ?? (problem.loads as readonly PostedLoad[]));

  // The curves and the contracts are checked by different packages; the user should hear from both at once.
  const issues: InputIssue[] = [];
  let issueCount = 0;
  const checking = <Built>(build: () => Built): Built | undefined => {
    try {
      return build();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      issues.push(...error.issues);
      issueCount += error.issueCount;
      return undefined;
    }
  };
  const { bookedLoadIds } = state;
  const oracle = checking(() => (posted ? postedPriceOracle(posted) : checkedOracle(state.oracle!)));
  const clusters = checking(() =>
    splitIntoClusters(problem, { bookedLoadIds, marketTraits: oracle && posted && marketTraits(posted) }),
  );
  if (!oracle || !clusters) throw new InputError(issues, issueCount);
  return { problem, clusters, markets: clusters.map((cluster) => new Market(cluster, oracle, posted)), oracle, posted };
}
