import type { ContractProblem, Load } from "@freightopt/contract-assignment";
import type { PostedLoad } from "@freightopt/mdp-pricing";

/** A load with its booking curve. The curve may be left out when you bring your own pricing oracle. */
export interface DeskLoad extends Load, Partial<PostedLoad> {
  /** Kept with the plan for reports; it changes no price. */
  readonly miles?: number;
}

/** A desk's loads for one day, and the contracts that can cover them. */
export type DeskProblem = ContractProblem<DeskLoad>;
