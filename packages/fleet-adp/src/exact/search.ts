import type { Run } from "@freightopt/foundation";
import { gapIn } from "../model/money-unit.js";

/** A gap this small is rounding. */
export const CLOSED_GAP = 1e-9;
/** A number of vehicles this near a whole one is whole. */
const WHOLE = 1e-6;

export const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) <= WHOLE;

/** A departure. A vehicle waits whenever it is free and has none. */
export interface Step {
  readonly period: number;
  readonly lane: number;
  /** A position in the network's loads, or `NONE`. */
  readonly load: number;
}

export interface Plan {
  readonly profit: number;
  /** Together they hold every vehicle of every pool. */
  readonly itineraries: readonly { readonly pool: number; readonly count: number; readonly steps: readonly Step[] }[];
}

/** What is known so far. Every method writes here as it goes, so stopping it loses nothing. */
export class Search {
  plan: Plan | undefined;
  /** Proved; minus infinity once no plan can exist. */
  bound = Infinity;
  /** The most profit if vehicles can be split, and by load the shadow prices there. */
  relaxation: { readonly profit: number; readonly loadValues: Float64Array } | undefined;
  /** Whether the method ran to its end, so that the plan is within the gap or there is none. */
  isFinished = false;
  readonly run: Run;
  readonly gap: number;
  readonly moneyUnit: number;

  constructor(run: Run, gap: number, moneyUnit: number) {
    this.run = run;
    this.gap = gap;
    this.moneyUnit = moneyUnit;
  }

  get profit(): number {
    return this.plan?.profit ?? -Infinity;
  }

  offer(plan: Plan | undefined): void {
    if (plan && plan.profit > this.profit) this.plan = plan;
  }

  tighten(bound: number): void {
    this.bound = Math.min(this.bound, bound);
  }

  finish(bound: number): void {
    this.tighten(bound);
    this.isFinished = true;
  }

  gapBetween(profit: number, bound: number): number {
    return gapIn(this.moneyUnit, profit, bound);
  }

  /** Whether plans under this bound cannot beat the best one by more than the gap. */
  settles(bound: number): boolean {
    return bound <= this.profit || this.gapBetween(this.profit, bound) <= Math.max(this.gap, CLOSED_GAP);
  }

  report(stage: string, iteration: number): void {
    const bound = Math.max(this.bound, this.profit);
    this.run.report({
      stage,
      iteration,
      bound,
      ...(this.plan && { objective: this.profit, gap: this.gapBetween(this.profit, bound) }),
    });
  }
}
