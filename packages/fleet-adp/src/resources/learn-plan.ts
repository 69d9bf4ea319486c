import { InputCheck, type Run } from "@freightopt/foundation";
import { CapControl, changeCap, STEPPED_PASSES } from "../queueing/caps.js";
import { smoothingIn } from "../queueing/smoothing.js";
import { type Trip, type TripPlan, withoutIdleEmpties } from "../queueing/trips.js";
import { ForwardPass } from "./forward-pass.js";
import type { Setting } from "./setting.js";
import { StateValues } from "./state-values.js";

const CAP_RULES = ["one", "adjusted"] as const;

export interface LearningOptions {
  /** Runs through the horizon, of which the best is kept. Default 150. */
  readonly passes?: number;
  /** Another name for `passes`. */
  readonly iterations?: number;
  /** On each empty move of like resources in a period: always 1, the default, or adjusted from 0 as the passes go. */
  readonly caps?: (typeof CAP_RULES)[number];
  /** How many of a place's cheapest empty moves are tried. Default 20. */
  readonly emptyMoves?: number;
}

interface LearnedPlan extends TripPlan {
  readonly profitByPass: readonly number[];
}

export function checkLearning({ passes, caps = "one", emptyMoves }: LearningOptions): void {
  const check = new InputCheck();
  check.number("passes", passes, { whole: true, min: 1, optional: true });
  check.oneOf("caps", caps, CAP_RULES);
  check.number("emptyMoves", emptyMoves, { whole: true, min: 0, optional: true });
  check.finish();
}

/** The method of Powell, Shapiro and Simão. It leaves what it has learned in `values`. */
export async function learnPlan<Attributes>(
  setting: Setting<Attributes>,
  { passes = 150, caps = "one", emptyMoves = 20 }: LearningOptions,
  run: Run,
  values = new StateValues(setting),
): Promise<LearnedPlan> {
  const control = caps === "adjusted" ? new CapControl() : undefined;
  const forward = new ForwardPass(setting, values, emptyMoves, control);
  const profitByPass: number[] = [];
  let best = { profit: -Infinity, trips: [] as Trip[] };
  for (let pass = 1; pass <= passes; pass++) {
    const plan = await forward.play(smoothingIn(pass), run);
    if (plan.profit > best.profit) best = plan;
    if (run.interruption) break;
    profitByPass.push(plan.profit);
    run.report({ stage: "planning", iteration: pass, fraction: pass / passes, objective: best.profit });
    if (pass <= STEPPED_PASSES) control?.step();
    else changeCap(control?.best());
  }
  return { ...withoutIdleEmpties(setting.network, best), profitByPass };
}
