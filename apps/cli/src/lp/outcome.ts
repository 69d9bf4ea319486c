import type { LinearResult, LinearStop } from "@freightopt/lp-core";
import type { Cell } from "@freightopt/tables";

export interface OutputTable {
  readonly name: string;
  readonly header: readonly string[];
  rows(): Iterable<readonly Cell[]>;
}

/** A solved file, whichever solver it went to. */
export interface Outcome {
  readonly kind: "lp" | "mip" | "min-cost-flow";
  readonly sense: "min" | "max";
  /** Counts by singular noun, such as `{ row: 27, column: 32 }`. */
  readonly size: Readonly<Record<string, number>>;
  readonly status: LinearResult["status"];
  readonly stoppedBy: LinearStop;
  readonly objective?: number;
  readonly bound?: number;
  readonly gap?: number;
  /** Why there is no optimum, where that is known. */
  readonly detail?: string;
  /** Without a solution they have no rows, so that an earlier run's files cannot pass for this one's. */
  readonly tables: readonly OutputTable[];
}
