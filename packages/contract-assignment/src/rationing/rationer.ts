// Algorithm 1 of Balseiro, Kroer and Kumar, "Online Resource Allocation under Horizon Uncertainty". Each capacity has a
// price. A request gets the option whose reward beats its price by most, and prices then move to keep use on pace.
// One departure: if that option no longer fits, the best that does is taken, where the paper declines. The proof counts
// nothing after a capacity runs short, so the guarantee stands. Prices follow the wanted option, as in the paper.

import { InputError, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { type Allowance, CapacityPrices } from "./capacity-prices.js";
import { checkRequest, checkSetUp, isObject } from "./check.js";
import { Ledger } from "./ledger.js";
import { guaranteedShare, paceAt, pacingPlan } from "./pacing.js";
import type {
  AnsweredRequest,
  Decision,
  ListedRequest,
  PacingStep,
  RationingOptions,
  RationingProblem,
  RequestOption,
  SearchedRequest,
} from "./problem.js";
import { readState, writeState } from "./saved-state.js";
import { OPTIONS, PROBLEM } from "./shapes.js";

export interface Guarantee extends Allowance {
  /** Of the hindsight optimum, at any count of the forecast. It holds on average, never for one day. */
  readonly share: number;
}

export interface CapacityStatus {
  readonly id: string;
  readonly amount: number;
  readonly used: number;
  /** For one unit. */
  readonly price: number;
}

export interface RationingAnswer extends Decision {
  /** Set if the id was answered before. That answer stands, even if the options have changed, and nothing is used. */
  readonly repeat?: "same" | "changed";
}

/** Equal for the same options in any order. */
const fingerprint = (options: readonly RequestOption[]): string =>
  options
    .map(({ id, reward, uses }) => JSON.stringify([id, reward, Object.entries(uses).sort()]))
    .sort()
    .join();

/** Answers requests one at a time from a fixed capacity, knowing only a range for how many will come. */
export class Rationer {
  readonly problem: RationingProblem;
  readonly steps: readonly PacingStep[];
  /** Names in the problem and the options that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
  #options: RationingOptions;
  readonly #ledger: Ledger;
  readonly #prices: CapacityPrices;
  readonly #answered = new Map<string, AnsweredRequest>();

  constructor(problem: RationingProblem, options: RationingOptions = {}) {
    const input = new InputReader();
    problem = input.read("", problem, PROBLEM);
    options = input.options(options, OPTIONS);
    this.warnings = input.warnings;
    checkSetUp(problem, options);
    const { capacity, forecast, maxReward } = problem;
    const { pacing = "optimal", update = "subgradient", startPrice, priceStep } = options;
    this.problem = {
      capacity: capacity.map(({ id, amount, maxUse }) => ({ id, amount, maxUse })),
      forecast: { minRequests: forecast.minRequests, maxRequests: forecast.maxRequests },
      maxReward,
    };
    this.steps =
      typeof pacing === "string"
        ? pacingPlan(forecast, pacing)
        : pacing.map(({ lastRequest, share }) => ({ lastRequest, share }));
    this.#options = { pacing: typeof pacing === "string" ? pacing : this.steps, update, startPrice, priceStep };
    this.#ledger = new Ledger(capacity);
    this.#prices = new CapacityPrices(problem, options, this.#ledger);
  }

  /** Goes on exactly where `save` left off. */
  static restore(text: string): Rationer {
    const { problem, options, steps, prices, answered } = readState(text);
    const rationer = new Rationer(problem, { ...options, pacing: steps });
    rationer.#options = { ...rationer.#options, pacing: options.pacing };
    for (const request of answered) {
      rationer.#observe(request.options);
      rationer.#record(request);
    }
    rationer.#prices.values.set(prices);
    return rationer;
  }

  /** The whole state as JSON text, with every request answered so far. */
  save(): string {
    const { problem, options, steps, answered } = this;
    return writeState({ problem, options, steps, prices: [...this.#prices.values], answered });
  }

  get options(): RationingOptions {
    return this.#options;
  }

  /** In the order of arrival. */
  get answered(): AnsweredRequest[] {
    return [...this.#answered.values()];
  }

  /** Earned so far. */
  get reward(): number {
    return this.#ledger.reward;
  }

  get capacity(): CapacityStatus[] {
    return this.problem.capacity.map(({ id, amount }, at) => ({
      id,
      amount,
      used: Math.min(amount, this.#ledger.used[at]!),
      price: this.#prices.values[at]!,
    }));
  }

  /** Theorem 2, for requests that are drawn independently from one distribution. */
  guarantee(): Guarantee {
    const { forecast } = this.problem;
    return {
      share: guaranteedShare(this.steps, forecast),
      ...this.#prices.allowance(this.steps, forecast.maxRequests),
    };
  }

  /** Bad input throws and changes nothing. */
  decide(request: ListedRequest | SearchedRequest): RationingAnswer {
    if (!isObject(request)) throw new InputError("request", `got ${showValue(request)}, expected { id, options }`);
    const { id } = request;
    const earlier = this.#answered.get(id);
    const wasSearched = "bestOption" in request;
    if (earlier && wasSearched) return { ...earlier.decision, repeat: "same" };
    const given = wasSearched ? this.#search(request) : request.options;
    checkRequest("request", { id, options: given }, this.#ledger.positionOf);
    if (earlier)
      return { ...earlier.decision, repeat: fingerprint(earlier.options) === fingerprint(given) ? "same" : "changed" };

    const options = given.map(({ id, reward, uses }) => ({ id, reward, uses: { ...uses } }));
    const decision = this.#choose(id, options);
    this.#record(wasSearched ? { id, options, wasSearched, decision } : { id, options, decision });
    return { ...decision };
  }

  #search(request: SearchedRequest): RequestOption[] {
    const best = request.bestOption((id) => {
      const at = this.#ledger.positionOf.get(id);
      if (at === undefined) throw new InputError("request.bestOption", `no capacity has the id ${showValue(id)}`);
      return this.#prices.values[at]!;
    });
    return best ? [best] : [];
  }

  /** Returns the options that the whole capacity could serve. The others must not sway any price. */
  #observe(options: readonly RequestOption[]): RequestOption[] {
    const possible = options.filter((option) => this.#ledger.couldFit(option));
    this.#prices.observe(possible);
    return possible;
  }

  #choose(requestId: string, options: readonly RequestOption[]): Decision {
    const ledger = this.#ledger;
    const prices = this.#prices.values;
    const pays = (option: RequestOption | undefined): boolean =>
      option !== undefined && option.reward > ledger.priceOf(option, prices);
    const possible = this.#observe(options);
    const wanted = ledger.best(possible, prices);
    const fitting = ledger.best(
      possible.filter((option) => ledger.fits(option)),
      prices,
    );
    const closest = fitting ?? wanted ?? ledger.best(options, prices);
    const refusal = fitting ? "below-price" : closest ? "no-capacity" : "no-option";
    const decision: Decision = {
      requestId,
      position: this.#answered.size + 1,
      outcome: pays(fitting) ? "taken" : refusal,
      optionId: pays(fitting) ? fitting!.id : null,
      reward: closest?.reward ?? null,
      price: closest ? ledger.priceOf(closest, prices) : null,
    };
    const pace = decision.position > this.problem.forecast.maxRequests ? 0 : paceAt(this.steps, decision.position);
    this.#prices.move(pace, pays(wanted) ? wanted : undefined);
    return decision;
  }

  #record(request: AnsweredRequest): void {
    const taken = request.options.find(({ id }) => id === request.decision.optionId);
    if (taken) this.#ledger.take(taken);
    this.#answered.set(request.id, request);
  }
}
