import { InputError, type Run } from "@freightopt/foundation";
import { curvesFor, MOST_CURVES } from "../learning/choose-values.js";
import { learned, policyOf, valuesFor } from "../learning/learned-policy.js";
import { Learner } from "../learning/learner.js";
import { type LearnedPolicy, openPolicy, savePolicy } from "../learning/saved-policy.js";
import { straightValues } from "../learning/train.js";
import type { Values } from "../learning/values.js";
import type { Network } from "../model/network.js";
import { asKnown, type Policy } from "../model/policy.js";
import { type Played, simulate } from "../simulation/simulate.js";
import type { Market } from "./market.js";
import { drawSample, type Offer, type SampleName } from "./offer.js";

function objectionTo(network: Network, policy: LearnedPolicy): string | undefined {
  if (policy.values !== "piecewise") return `it has ${policy.values} values; train one with piecewise values`;
  if (policy.periods !== network.periods)
    return `it was trained for ${policy.periods} periods and this problem has ${network.periods}; train it again`;
  return learned.objection(network, policy);
}

function givenValues(network: Network, policy: LearnedPolicy): Values {
  const saved = openPolicy(policy);
  const objection = objectionTo(network, policy);
  if (objection) throw new InputError("policy", `cannot be used here, since ${objection}`);
  return valuesFor(network, saved);
}

/** A policy with piecewise values that plays a market's samples. It learns from them, unless it was given. */
export class Dispatcher {
  /** The two make the same moves. The learner also finds the marginal values, which takes longer. */
  readonly learner: Learner;
  readonly policy: Policy;
  readonly #market: Market;
  readonly #given: LearnedPolicy | undefined;
  #passes = 0;

  constructor(market: Market, given?: LearnedPolicy) {
    const { network } = market;
    const size = curvesFor(network, "piecewise");
    if (size > MOST_CURVES)
      throw new InputError(
        "periods",
        `the policy would need ${size} curves, and ${MOST_CURVES} is the most; use fewer periods, places or types`,
      );
    const worth = new Float64Array(network.periods * network.waitingCost.length);
    const values = given === undefined ? straightValues(network, "piecewise", worth) : givenValues(network, given);
    this.learner = new Learner(network, values, worth, { update: "accelerated", sides: "both" });
    this.policy = policyOf(asKnown(network), values);
    this.#market = market;
    this.#given = given;
  }

  /** From the sample that the learner has just played. */
  learn(): void {
    if (!this.#given) this.learner.learn(++this.#passes);
  }

  /** Goes on until it has learned from so many samples in all, or the run is interrupted. */
  async trainUpTo(passes: number, offer: Offer, run: Run): Promise<void> {
    while (!this.#given && this.#passes < passes && !run.interruption) {
      const sample = drawSample(this.#market, offer, { seed: run.seed, purpose: "training", number: this.#passes });
      if (!(await simulate(this.#market.network, this.learner, sample, run))) return;
      this.learn();
    }
  }

  play(offer: Offer, name: SampleName, run: Run): Promise<Played | undefined> {
    return simulate(this.#market.network, this.policy, drawSample(this.#market, offer, name), run);
  }

  /** By sample. Undefined if the run is interrupted first. */
  async profits(
    offer: Offer,
    purpose: SampleName["purpose"],
    samples: number,
    run: Run,
  ): Promise<number[] | undefined> {
    const profits: number[] = [];
    for (let number = 0; number < samples; number++) {
      const played = await this.play(offer, { seed: run.seed, purpose, number }, run);
      if (!played) return undefined;
      profits.push(played.profit);
    }
    return profits;
  }

  save(): LearnedPolicy {
    return this.#given ?? savePolicy(this.#market.network, this.learner.values, this.learner.worth, this.#passes);
  }
}
