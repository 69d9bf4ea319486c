import { NONE } from "../model/network.js";
import type { CapControl } from "./caps.js";
import type { OnChange } from "./local/assignment.js";
import type { QueueNetwork, Stop } from "./queue-network.js";

/** By node, what one vehicle more would add to the profit, and what one fewer would take from it. */
export interface Slopes {
  readonly more: Float64Array;
  readonly fewer: Float64Array;
}

/** The backward pass: it prices each change at a stop with the slopes of the later nodes that it touches. */
export class Gradients implements Slopes {
  readonly more: Float64Array;
  readonly fewer: Float64Array;
  readonly #queues: QueueNetwork;
  /** By stop and task: what follows later from taking one more truckload now, and from leaving one. */
  readonly #ofPulling: number[][];
  readonly #ofPushing: number[][];
  /** By load, the first of those, for the period that the pass has come to. */
  readonly #pulling: Float64Array;
  readonly #isServedLater: Uint8Array;
  /** By node, the value of the worst option that some vehicle takes. */
  readonly #leastUsed: Float64Array;
  /** The changes that are being priced. */
  readonly #options: number[] = [];
  readonly #counts: number[] = [];
  #changeCount = 0;

  constructor(queues: QueueNetwork) {
    const loads = queues.horizon.loads.length;
    this.#queues = queues;
    this.more = new Float64Array(queues.end + 1);
    this.fewer = new Float64Array(queues.end + 1);
    this.#ofPulling = queues.stops.map(() => []);
    this.#ofPushing = queues.stops.map(() => []);
    this.#pulling = new Float64Array(loads);
    this.#leastUsed = new Float64Array(queues.end);
    this.#isServedLater = new Uint8Array(loads);
  }

  backward(): void {
    const { stops, solver, types, loadsLeft, horizon } = this.#queues;
    for (const list of [this.#pulling, this.#isServedLater]) list.fill(0);
    for (let at = stops.length - 1; at >= 0; at--) {
      const stop = stops[at]!;
      const [ofPulling, ofPushing] = [this.#ofPulling[at]!, this.#ofPushing[at]!];
      for (let option = 0, seen = NONE; option < stop.optionCount; option++) {
        const task = stop.task[option]!;
        if (task === seen) continue;
        seen = task;
        const load = stop.load[option]!;
        // With truckloads to spare, one more or fewer in the queue changes nothing later.
        const isScarce = load !== NONE && loadsLeft[load] === 0;
        ofPulling[task] = isScarce ? this.#pulling[load]! : 0;
        ofPushing[task] =
          isScarce && horizon.loads[load]!.latest > this.#queues.periodOf(at) ? this.#laterPickup(load, at) : 0;
      }
      solver.study(stop);
      for (let type = 0, node = at * types.length; type < types.length; type++, node++) {
        this.more[node] = this.gainOf(at, (onChange) => solver.changes(type, 1, onChange));
        this.fewer[node] =
          stop.supply[type] === 0
            ? this.more[node]!
            : -this.gainOf(at, (onChange) => solver.changes(type, -1, onChange));
      }
      this.#notePickups(at, stop);
    }
  }

  /** What some changes of flow at a stop would add to the profit, if each had its effect alone. */
  gainOf(stop: number, change: (onChange: OnChange) => void): number {
    const [options, counts] = [this.#options, this.#counts];
    const { earnings, head, load, task } = this.#queues.stops[stop]!;
    this.#changeCount = 0;
    change(this.#onChange);
    let gain = 0;
    for (let at = 0; at < this.#changeCount; at++) {
      const [option, count] = [options[at]!, counts[at]!];
      let [net, isFirst] = [0, true];
      for (let other = 0; other < this.#changeCount; other++) {
        if (task[options[other]!] !== task[option]) continue;
        net += counts[other]!;
        if (other < at) isFirst = false;
      }
      // A load that only passes between types still brings one vehicle to its end. To price that as one gained and another
      // lost would charge every swap the spread between the two slopes, and make types that are much alike look worthless.
      const isSwap = net === 0 && load[option] !== NONE;
      const worth = isSwap ? this.#queues.potential : count > 0 ? this.more : this.fewer;
      gain += count * (earnings[option]! + worth[head[option]!]!);
      if (isFirst && load[option] !== NONE)
        gain += net * (net > 0 ? this.#ofPulling[stop]![task[option]!]! : -this.#ofPushing[stop]![task[option]!]!);
    }
    return gain;
  }

  readonly #onChange: OnChange = (option, count) => {
    this.#options[this.#changeCount] = option;
    this.#counts[this.#changeCount++] = count;
  };

  /** A load that is left leaves in the first later period in which it beats the marginal use of some vehicle. */
  #laterPickup(load: number, stop: number): number {
    const queues = this.#queues;
    const { types, profits, vehicles, potential, horizon, network } = queues;
    const { lane, latest } = horizon.loads[load]!;
    for (let period = queues.periodOf(stop) + 1; period <= Math.min(latest, horizon.last); period++) {
      const first = queues.nodeAt(network.lanes.origin[lane]!, period);
      let [lead, gain] = [0, 0];
      for (let type = 0; type < types.length; type++) {
        const profit = profits[load * types.length + type]!;
        if (profit === -Infinity || vehicles[first + type] === 0) continue;
        const head = queues.headOf(lane, period, type);
        const own = profit + potential[head]! - this.#leastUsed[first + type]!;
        if (own > lead) [lead, gain] = [own, profit + this.more[head]! - this.fewer[first + type]!];
      }
      if (lead > 0) return gain;
    }
    return 0;
  }

  #notePickups(at: number, stop: Stop): void {
    const first = at * stop.groupCount;
    this.#leastUsed.fill(Infinity, first, first + stop.groupCount);
    for (let option = 0; option < stop.optionCount; option++) {
      if (stop.flow[option] === 0) continue;
      const [node, load] = [first + stop.group[option]!, stop.load[option]!];
      this.#leastUsed[node] = Math.min(this.#leastUsed[node]!, stop.value[option]!);
      // It is the last pickup of a load that an earlier one displaces.
      if (load === NONE || this.#isServedLater[load]) continue;
      this.#isServedLater[load] = 1;
      this.#pulling[load] = this.more[node]! - stop.earnings[option]! - this.fewer[stop.head[option]!]!;
    }
  }
}

/** Tells `control` what each empty move's cap is worth under some slopes. */
export function noteCaps(queues: QueueNetwork, { more, fewer }: Slopes, control: CapControl): void {
  const { network, stops, types, caps, vehicles, end } = queues;
  const { lanes, emptyCost, locations } = network;
  const flows = new Int32Array(lanes.count * types.length);
  for (const [at, stop] of stops.entries()) {
    const period = queues.periodOf(at);
    const [from, to] = [lanes.first[at % locations.length]!, lanes.first[(at % locations.length) + 1]!];
    flows.fill(0, from * types.length, to * types.length);
    for (const option of stop.contenders)
      if (stop.load[option] === NONE)
        flows[stop.lane[option]! * types.length + stop.group[option]!] = stop.flow[option]!;
    for (let type = 0, node = at * types.length; type < types.length; type++, node++) {
      if (vehicles[node] === 0) continue;
      for (let lane = from; lane < to; lane++) {
        const cost = emptyCost[types[type]! * lanes.count + lane]!;
        const head = queues.headOf(lane, period, type);
        if (cost === Infinity || head === end) continue;
        const flow = flows[lane * types.length + type]!;
        control.note(
          caps,
          queues.capAt(lane, period) + type,
          flow,
          more[head]! - cost - fewer[node]!,
          more[node]! + cost - fewer[head]!,
        );
      }
    }
  }
}
