import { groupBy } from "@freightopt/foundation/internal";
import { chanceInRound, type PostedLoad } from "@freightopt/mdp-pricing";
import { type Evidence, LEAST_CHANCE } from "../levels/evidence.js";
import { lanesOf } from "../levels/lanes.js";
import type { DeskProblem } from "../problem.js";

const NEWTON_STEPS = 50;

/** A time that a load was up at one price. Times count the round's bookings, since events carry no clock. */
interface Spell {
  readonly position: number;
  readonly price: number;
  readonly from: number;
  until?: number;
}

/**
 * Bookings come at `rates[0]` until the first, at `rates[1]` until the second, and so on. This is the logarithm of the
 * chance that a round of length 1 ends in the last of these stages, divided by the rates of the others. It is the
 * saddle-point approximation to a sum of exponential waits, and is off only by a constant where the rates are equal.
 */
function logOfWaits(rates: Float64Array): number {
  let tilt = 1 - rates.reduce((least, rate) => Math.min(least, rate));
  for (let step = 0; ; step++) {
    let [waits, squares] = [0, 0];
    for (const rate of rates) {
      waits += 1 / (rate + tilt);
      squares += 1 / (rate + tilt) ** 2;
    }
    if (waits < 1 + 1e-6 || step === NEWTON_STEPS)
      return rates.reduce((sum, rate) => sum - Math.log(rate + tilt), tilt - Math.log(squares) / 2);
    tilt += (waits * (waits - 1)) / squares;
  }
}

/** What was up in one round and what was booked, from which the levels are learnt. */
export class RoundLog {
  readonly #spells: Spell[] = [];
  readonly #lastSpell = new Map<number, Spell>();
  readonly #bookings: Pick<Spell, "position" | "price">[] = [];

  /** What is up now. */
  price(position: number): number | null {
    const spell = this.#lastSpell.get(position);
    return spell && spell.until === undefined ? spell.price : null;
  }

  /** Returns whether the posting changed. */
  post(position: number, price: number | null): boolean {
    if (price === this.price(position)) return false;
    const [last, now] = [this.#lastSpell.get(position), this.#bookings.length];
    if (last) last.until ??= now;
    if (price !== null) {
      this.#spells.push({ position, price, from: now });
      this.#lastSpell.set(position, this.#spells.at(-1)!);
    }
    return true;
  }

  /** A load that was not up in this round was booked by other means, which says nothing of the board. */
  book(position: number, price: number): void {
    if (this.#lastSpell.has(position)) this.#bookings.push({ position, price });
  }

  /** A lane's round is cut into stages at its own bookings. Other lanes' bookings are taken to be spread evenly over each. */
  evidence(problem: DeskProblem, round: number): Evidence[] {
    const { laneOf } = lanesOf(problem);
    const bookingsOf = groupBy(this.#bookings.keys(), (at) => laneOf[this.#bookings[at]!.position]);
    const rateOf = ({ position, price }: Pick<Spell, "position" | "price">, priceLevel: number): number =>
      -Math.log1p(
        -Math.min(1 - LEAST_CHANCE, chanceInRound(problem.loads[position] as PostedLoad, round, price / priceLevel)),
      );

    return [...groupBy(this.#spells.keys(), (at) => laneOf[this.#spells[at]!.position])].map(([lane, own]) => {
      const booked = bookingsOf.get(lane) ?? [];
      const cuts = [0, ...booked.map((at) => at + 1), this.#bookings.length + 1];
      const stageAt = (time: number): number => {
        const stage = cuts.findLastIndex((cut) => cut <= time);
        return stage + (time - cuts[stage]!) / (cuts[stage + 1]! - cuts[stage]!);
      };
      const spells = own.map((at) => this.#spells[at]!);
      const times = new Set(spells.flatMap(({ from, until = from }) => [from, until]));
      const stageOf = new Map<number | undefined, number>([...times].map((time) => [time, stageAt(time)]));
      const starts = Float64Array.from(spells, ({ from }) => stageOf.get(from)!);
      const ends = Float64Array.from(spells, ({ until }) => stageOf.get(until) ?? booked.length + 1);
      const changes = new Float64Array(cuts.length + 1);
      const change = (stage: number, rate: number): void => {
        const whole = Math.floor(stage);
        changes[whole]! += rate * (whole + 1 - stage);
        changes[whole + 1]! += rate * (stage - whole);
      };
      const logLikelihood = (priceLevel: number): number => {
        changes.fill(0);
        for (let at = 0; at < spells.length; at++) {
          const rate = rateOf(spells[at]!, priceLevel);
          change(starts[at]!, rate);
          change(ends[at]!, -rate);
        }
        for (let stage = 1; stage <= booked.length; stage++) changes[stage]! += changes[stage - 1]!;
        return booked.reduce(
          (sum, at) => sum + Math.log(Math.max(LEAST_CHANCE, rateOf(this.#bookings[at]!, priceLevel))),
          logOfWaits(changes.subarray(0, booked.length + 1)),
        );
      };
      return { lane: lane!, logLikelihood };
    });
  }
}
