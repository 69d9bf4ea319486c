import type { Timing } from "../lay-out.js";
import type { FmcsaRules } from "../trip.js";

/** 49 CFR 395.3(a)(1), (a)(3)(ii) and (c). */
export const FULL_REST = 10 * 60;
export const BREAK = 30;
export const RESTART = 34 * 60;
/** 395.1(g)(1)(ii). Two of these make a pair exactly when they add up to a full rest. */
export const SPLIT_PARTS = [2 * 60, 3 * 60, 7 * 60, 8 * 60] as const;

export interface FmcsaLimits {
  readonly maxDriving: number;
  readonly drivingWindow: number;
  readonly drivingBeforeBreak: number;
  readonly cycleMinutes: number;
  readonly cycleDays: number;
  readonly sleeperSplit: boolean;
  /** Called often during a search, which it may break off by throwing. */
  readonly onStep?: () => void;
}

export const fmcsaLimits = ({ cycle = "70/8", sleeperSplit = false }: FmcsaRules): FmcsaLimits => ({
  maxDriving: 11 * 60,
  drivingWindow: 14 * 60,
  drivingBeforeBreak: 8 * 60,
  cycleMinutes: (cycle === "60/7" ? 60 : 70) * 60,
  cycleDays: cycle === "60/7" ? 7 : 8,
  sleeperSplit,
});

export const FMCSA_TIMING: Timing = { maxRest: Infinity, maxDuty: Infinity, minDuty: 0, restsDuringService: false };
