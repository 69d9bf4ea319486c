import { CapControl, changeCap } from "./caps.js";
import { type Gradients, noteCaps } from "./gradients.js";
import { flowsAfter, smallestChange } from "./local/threshold.js";
import type { QueueNetwork } from "./queue-network.js";

/** Changes of potential whose thresholds are worked out in one pass. */
const SHORTLIST = 12;
/** How far the potentials move toward the slopes when a change does not help. */
const PERTURBATION = 0.01;
/** Of the largest value in play. */
const TOLERANCE = 1e-6;

/** A rise of a node's potential is `2 * node`, and a fall `2 * node + 1`. */
type Shift = number;
const directionOf = (shift: Shift): 1 | -1 => (shift % 2 === 0 ? 1 : -1);

/** Linear approximation with multiplier adjustment: one potential or one cap changes in a pass, and is kept if it gains. */
export class Adjuster {
  readonly #queues: QueueNetwork;
  readonly #gradients: Gradients;
  readonly #control = new CapControl();
  /** What has been tried. It is forgotten once nothing else is left. */
  readonly #failedShifts = new Set<Shift>();
  readonly #failedCaps = new Set<number>();
  #last: { readonly profit: number; undo(): void } | undefined;

  constructor(queues: QueueNetwork, gradients: Gradients) {
    this.#queues = queues;
    this.#gradients = gradients;
  }

  /** To be called after each forward pass, with its profit. */
  adjust(profit: number): void {
    const queues = this.#queues;
    const { potential, caps } = queues;
    if (this.#last && profit <= this.#last.profit) {
      this.#last.undo();
      this.#perturb();
      return;
    }
    this.#gradients.backward();
    noteCaps(queues, this.#gradients, this.#control);
    const cap = this.#control.best(({ at }) => !this.#failedCaps.has(at));
    const shift = this.#bestShift();
    if (shift && shift.gain >= Math.abs(cap?.slope ?? 0)) {
      const node = shift.shift >> 1;
      const before = potential[node]!;
      potential[node]! += directionOf(shift.shift) * shift.size;
      this.#failedShifts.add(shift.shift);
      this.#last = { profit, undo: () => potential.set([before], node) };
    } else if (cap) {
      const before = caps[cap.at]!;
      changeCap(cap);
      this.#failedCaps.add(cap.at);
      this.#last = { profit, undo: () => caps.set([before], cap.at) };
    } else {
      this.#perturb();
      this.#failedShifts.clear();
      this.#failedCaps.clear();
    }
  }

  #perturb(): void {
    const { potential } = this.#queues;
    for (const [node, slope] of this.#gradients.more.entries())
      potential[node]! += PERTURBATION * (slope - potential[node]!);
    this.#last = undefined;
  }

  /** The shifts toward which some one move promises most. */
  #shortlist(): Shift[] {
    const { stops, end } = this.#queues;
    const { more, fewer } = this.#gradients;
    const promise = new Map<Shift, number>();
    const offer = (shift: Shift, gain: number): void => {
      if (gain > (promise.get(shift) ?? 0) && !this.#failedShifts.has(shift)) promise.set(shift, gain);
    };
    for (const [at, stop] of stops.entries()) {
      for (let option = 0; option < stop.optionCount; option++) {
        const [type, head] = [stop.group[option]!, stop.head[option]!];
        if (head === end || stop.supply[type] === 0) continue;
        const node = at * stop.groupCount + type;
        const gainOf = (change: number): number => this.#gradients.gainOf(at, (onChange) => onChange(option, change));
        if (stop.flow[option] === 0) offer(2 * head, gainOf(1) - fewer[node]!);
        else offer(2 * head + 1, gainOf(-1) + more[node]!);
      }
    }
    return [...promise]
      .sort((a, b) => b[1] - a[1])
      .slice(0, SHORTLIST)
      .map(([shift]) => shift);
  }

  #bestShift(): { shift: Shift; size: number; gain: number } | undefined {
    const { stops, solver } = this.#queues;
    const shifts = this.#shortlist();
    // By node and then by stop, the options that lead there.
    const inbound = new Map(shifts.map((shift) => [shift >> 1, new Map<number, number[]>()]));
    let largest = 1;
    for (const [at, { optionCount, head, value, supply, group }] of stops.entries()) {
      for (let option = 0; option < optionCount; option++) {
        largest = Math.max(largest, Math.abs(value[option]!));
        const byStop = supply[group[option]!]! > 0 ? inbound.get(head[option]!) : undefined;
        if (byStop && !byStop.get(at)?.push(option)) byStop.set(at, [option]);
      }
    }
    let best: { shift: Shift; size: number; gain: number } | undefined;
    for (const shift of shifts) {
      let [size, gain] = [largest, 0];
      for (const [at, options] of inbound.get(shift >> 1)!) {
        const stop = stops[at]!;
        const own = smallestChange(stop, solver, options, directionOf(shift), {
          tolerance: TOLERANCE * largest,
          most: size,
        });
        if (own > size) continue;
        size = own;
        const after = flowsAfter(stop, solver, options, directionOf(shift) * size);
        gain = this.#gradients.gainOf(at, (onChange) => {
          for (const [option, flow] of after.entries())
            if (flow !== stop.flow[option]) onChange(option, flow - stop.flow[option]!);
        });
      }
      if (gain <= TOLERANCE * largest) this.#failedShifts.add(shift);
      else if (gain > (best?.gain ?? 0)) best = { shift, size, gain };
    }
    return best;
  }
}
