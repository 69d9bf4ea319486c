/*
 * Prices that step down within a round as a group's bookings mount. A ladder can start high enough to get bookings on a
 * dear day, since on a cheap day only its first few are paid at that price. It is chosen by policy iteration: a pass
 * forward over the round's carriers finds how long each count of bookings lasts at each level, a pass back finds what
 * one more booking is then worth, and each count gets the price that is best against both.
 */
import { sum } from "@freightopt/foundation/internal";
import type { Terms } from "../limits/count-program.js";
import { type GroupModel, modelOf, terminalCostOf } from "../limits/group-model.js";
import { type Outlook, termsOf } from "../limits/group-sample.js";
import type { Group } from "../limits/groups.js";
import { affordable } from "../sampling/workload.js";

/** Prices are tried at this many steps from each of the model's shifts to the next. */
const STEPS_BETWEEN = 3;
const ITERATIONS = 8;
/** A larger group is played by fewer carriers, who each stand for several. The squares add up to `inAll` over a day. */
const CARRIERS = { inAll: 3e5, fewest: 24, most: 500 };
/** So that the board does not change at every booking, a rung lies this share of the price below the last, or more. */
const LEAST_DROP = 0.02;
const MOST_RUNGS = 6;

/** The shift of a group's shadow prices from the round's `bookings`-th booking on. */
export interface Rung {
  readonly bookings: number;
  readonly shift: number;
}

interface Choice {
  readonly shift: number;
  /** The mean of the sample's prices that are posted; 0 if none is. */
  readonly meanPrice: number;
  /** By scenario. */
  readonly terms: readonly Terms[];
}

/** From the lowest prices to the highest. */
function choicesOf(outlook: Outlook, { sample, shifts, scenarios }: GroupModel): Choice[] {
  const atShifts = shifts.map((shift) =>
    sample.map(({ load }) => outlook.believed.offers(load, terminalCostOf(outlook, load, shift))[0]?.price ?? null),
  );
  return Array.from({ length: (shifts.length - 1) * STEPS_BETWEEN + 1 }, (_, step) => {
    const [below, above] = [Math.floor(step / STEPS_BETWEEN), Math.ceil(step / STEPS_BETWEEN)];
    const between = (low: number, high: number): number => low + (step / STEPS_BETWEEN - below) * (high - low);
    const prices = atShifts[below]!.map((low, at) => (low === null ? null : between(low, atShifts[above]![at] ?? low)));
    const posted = prices.filter((price) => price !== null);
    return {
      shift: between(shifts[below]!, shifts[above]!),
      meanPrice: sum(posted) / Math.max(1, posted.length),
      terms: scenarios.map(({ curves }) => termsOf(sample, 1, prices, curves)),
    };
  });
}

/** A round of one group, carrier by carrier. Counts and costs are in carriers, who each stand for `scale` loads. */
class GroupRound {
  readonly scale: number;
  /** The most bookings that can pay. */
  readonly most: number;
  readonly #carriers: number;
  readonly #model: GroupModel;
  readonly #choices: readonly Choice[];
  readonly #savings: Float64Array;
  /** By carrier and count, the cost to come. */
  readonly #cost: Float64Array;
  /** By scenario and count: how many carriers come while it lasts, and that times what a booking adds to later costs. */
  readonly #visits: Float64Array[];
  readonly #laterCost: Float64Array[];

  constructor(model: GroupModel, choices: readonly Choice[], { savings }: Group, carriers: number) {
    this.#carriers = carriers;
    this.#model = model;
    this.#choices = choices;
    this.scale = savings.length / carriers;
    this.most = Math.ceil((model.program.closingCost.length - 1) / this.scale - 1e-9);
    this.#savings = Float64Array.from({ length: this.most }, (_, count) => savings[Math.floor(count * this.scale)]!);
    this.#cost = new Float64Array((carriers + 1) * (this.most + 1));
    this.#visits = model.scenarios.map(() => new Float64Array(this.most));
    this.#laterCost = model.scenarios.map(() => new Float64Array(this.most));
  }

  /** The mean cost of a ladder, which gives a choice for each count. */
  play(ladder: readonly number[]): number {
    const [most, carriers, cost, width] = [this.most, this.#carriers, this.#cost, this.most + 1];
    const [chance, price, share] = [new Float64Array(width), new Float64Array(width), new Float64Array(width)];
    let mean = 0;
    for (const [scenario, { probability, costAfter }] of this.#model.scenarios.entries()) {
      const later = costAfter[0]!;
      for (let count = 0; count <= most; count++) {
        const terms = this.#choices[ladder[count] ?? 0]!.terms[scenario]!;
        chance[count] = count < most && terms.price < this.#savings[count]! ? terms.chance : 0;
        price[count] = chance[count]! > 0 ? terms.price : 0;
        const loads = Math.min(later.length - 1, count * this.scale);
        const [below, above] = [later[Math.floor(loads)]!, later[Math.ceil(loads)]!];
        cost[carriers * width + count] = (below + (loads % 1) * (above - below)) / this.scale;
      }
      for (let carrier = carriers - 1; carrier >= 0; carrier--) {
        for (let count = Math.min(most, carrier), next = (carrier + 1) * width + count; count >= 0; count--, next--)
          cost[next - width] =
            cost[next]! + (count < most ? chance[count]! * (price[count]! + cost[next + 1]! - cost[next]!) : 0);
      }
      mean += probability * cost[0]!;

      const [visits, laterCost] = [this.#visits[scenario]!.fill(0), this.#laterCost[scenario]!.fill(0)];
      share.fill(0)[0] = probability;
      for (let carrier = 0; carrier < carriers; carrier++) {
        for (
          let count = Math.min(most - 1, carrier), next = (carrier + 1) * width + count;
          count >= 0;
          count--, next--
        ) {
          visits[count]! += share[count]!;
          laterCost[count]! += share[count]! * (cost[next + 1]! - cost[next]!);
          share[count + 1]! += share[count]! * chance[count]!;
          share[count]! *= 1 - chance[count]!;
        }
      }
    }
    return mean;
  }

  /** Under the ladder played last. */
  visits(count: number): number {
    return sum(this.#visits.map((visits) => visits[count]!));
  }

  /** The best choice for a count, up to `highest`, if the rest of the ladder played last stays as it is. */
  bestChoice(count: number, highest: number): number {
    let [best, least] = [0, 0];
    for (let choice = 0; choice <= highest; choice++) {
      const { terms } = this.#choices[choice]!;
      let cost = 0;
      for (let scenario = 0; scenario < terms.length; scenario++) {
        const { chance, price } = terms[scenario]!;
        if (price < this.#savings[count]!)
          cost += chance * (this.#visits[scenario]![count]! * price + this.#laterCost[scenario]![count]!);
      }
      if (cost < least) [best, least] = [choice, cost];
    }
    return best;
  }
}

function improve(round: GroupRound, start: readonly number[], top: number): readonly number[] {
  let [best, least, ladder] = [start, Infinity, start];
  for (let iteration = 0; iteration <= ITERATIONS; iteration++) {
    const cost = round.play(ladder);
    if (cost < least) [best, least] = [ladder, cost];
    let highest = top;
    const moved = ladder.map((choice, count) => {
      // Whole steps overshoot, since a count's own price changes how long it lasts.
      const step = (round.bestChoice(count, top) - choice) / 2;
      highest = Math.min(highest, choice + Math.sign(step) * Math.ceil(Math.abs(step)));
      return highest;
    });
    if (moved.every((choice, count) => choice === ladder[count])) break;
    ladder = moved;
  }
  return best;
}

/** Counts whose prices are close share a rung, at their mean shift. */
function rungsOf(round: GroupRound, ladder: readonly number[], choices: readonly Choice[]): Rung[] {
  round.play(ladder);
  const prices = ladder.map((choice) => choices[choice]!.meanPrice);
  const rungs: { bookings: number; shift: number; price: number; visits: number }[] = [];
  for (const [count, price] of prices.entries()) {
    const [visits, shift] = [round.visits(count) + 1e-12, choices[ladder[count]!]!.shift];
    const drop = LEAST_DROP * (rungs.length < MOST_RUNGS ? 1 : Infinity);
    const last = rungs.at(-1);
    if (!last || price < last.price * (1 - drop))
      rungs.push({ bookings: Math.round(count * round.scale), shift, price, visits });
    else {
      last.visits += visits;
      last.shift += ((shift - last.shift) * visits) / last.visits;
    }
  }
  return rungs;
}

/** A group's rungs for the coming round, highest first. Where prices may never fall there is one. */
export function ladderFor(outlook: Outlook, group: Group): Rung[] {
  const model = modelOf(outlook, group);
  const choices = choicesOf(outlook, model);
  const size = group.savings.length;
  const allowance = Math.sqrt((CARRIERS.inAll * size) / outlook.openLoads);
  const round = new GroupRound(
    model,
    choices,
    group,
    Math.min(size, affordable(allowance, 1, CARRIERS.fewest, CARRIERS.most)),
  );
  const flatCosts = choices.map(({ terms }) =>
    sum(
      model.scenarios.map(
        ({ probability, costAfter }, at) =>
          probability * model.program.costOfRound(0, terms[at]!.chance, terms[at]!.price, costAfter[0]!),
      ),
    ),
  );
  const flat = flatCosts.indexOf(Math.min(...flatCosts));
  if (round.most === 0 || group.loads.some((load) => outlook.market.postedLoad(load).priceRules?.neverFall))
    return [{ bookings: 0, shift: choices[flat]!.shift }];
  return rungsOf(round, improve(round, Array<number>(round.most).fill(flat), choices.length - 1), choices);
}
