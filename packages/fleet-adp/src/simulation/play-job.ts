import type { Job } from "@freightopt/foundation";
import type { KnownLoad, Network } from "../model/network.js";
import { createPolicy, type FleetPolicy } from "../policies.js";
import { hindsightBound } from "../time-space/hindsight.js";
import { type Sample, samplesOf } from "./samples.js";
import { type Played, simulate } from "./simulate.js";

export interface PlaySetup {
  readonly network: Network & { readonly histories: readonly (readonly KnownLoad[])[] };
  readonly policies: readonly FleetPolicy[];
  readonly withBound: boolean;
  readonly lastPeriod: number;
}

export interface PlayedSample {
  readonly loadsOffered: number;
  /** By policy. */
  readonly played: readonly Played[];
  readonly bound: number | undefined;
}

/** A task is a sample's number. Each policy is made anew for it, so no result depends on what a thread did before. */
export const playJob: Job<PlaySetup, number, PlayedSample | undefined> = {
  name: "fleet-adp/play",
  prepare: ({ network, policies, withBound, lastPeriod }) => {
    let drawn: ((number: number) => Sample) | undefined;
    return async (number, run) => {
      if (run.interruption) return undefined;
      const history = network.histories[number];
      if (!history) drawn ??= samplesOf(network, run.seed, "evaluation");
      const sample: Sample = history
        ? { seed: run.seed, purpose: "evaluation", number, loads: [...network.loads, ...history] }
        : drawn!(number);
      const played: Played[] = [];
      for (const spec of policies) {
        const policy = await createPolicy(network, spec);
        try {
          const result = await simulate(network, policy, sample, run.quiet(), lastPeriod);
          if (!result) return undefined;
          played.push(result);
        } finally {
          policy.dispose?.();
        }
      }
      const bound = withBound ? await hindsightBound(network, sample, run, lastPeriod) : undefined;
      if (withBound && run.interruption) return undefined;
      return {
        played,
        bound,
        loadsOffered: sample.loads.reduce((sum, { count, earliest }) => sum + (earliest <= lastPeriod ? count : 0), 0),
      };
    };
  },
};
