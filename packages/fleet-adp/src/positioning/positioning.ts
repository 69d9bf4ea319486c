import { InputCheck, randomStream } from "@freightopt/foundation";
import { barsWaiting, hasRandomTravel, hasWindows } from "../model/network.js";
import type { PolicyKind } from "../model/policy.js";
import { caveFlow, linearisedFlow } from "./sampled.js";
import { bestFlow, exactCurves, movesOf, twoStageOf } from "./two-stage.js";

const RECOURSES = ["exact", "cave", "linear"] as const;

/**
 * Earns the most today plus what each vehicle can expect in the period when it is next free. It looks no further, and needs
 * no training.
 */
export interface PositioningPolicy {
  readonly kind: "positioning";
  /**
   * How the expectation is found. "exact", the default, computes it from the forecast, and is both quickest and best. "cave"
   * learns concave curves from samples, and "linear" one slope for each place.
   */
  readonly recourse?: (typeof RECOURSES)[number];
  /** Samples for each decision, for "cave" and "linear". Default 100. */
  readonly iterations?: number;
}

export const positioning: PolicyKind<PositioningPolicy> = {
  objection(network, { recourse = "exact", iterations }) {
    const check = new InputCheck().within("policy");
    check.oneOf("recourse", recourse, RECOURSES);
    check.number("iterations", iterations, { whole: true, min: 1, max: 1e6, optional: true });
    check.finish();
    if (network.types.length > 1) return "it needs one vehicle type";
    if (hasRandomTravel(network)) return "it needs fixed travel times";
    if (hasWindows(network)) return "it needs each load to have one pickup period, not a window";
    return barsWaiting(network) ? "waiting is barred somewhere, and it could strand a vehicle there" : undefined;
  },
  create: (network, { recourse = "exact", iterations = 100 }) => ({
    async decide(state, run, sample) {
      const stage = twoStageOf(network, state);
      if (stage.choices.length === 0) return [];
      if (recourse === "exact") return movesOf(stage, bestFlow(stage, exactCurves(stage, run)));
      const random = randomStream(run.seed, "positioning", sample, state.period);
      return movesOf(stage, await (recourse === "cave" ? caveFlow : linearisedFlow)(stage, iterations, random, run));
    },
  }),
};
