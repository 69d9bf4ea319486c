import type { Run } from "@freightopt/foundation";
import { type Offered, offeredLoads } from "../exact/lone-vehicle.js";
import { type Network, NONE, slotOf } from "../model/network.js";
import type { CapControl } from "../queueing/caps.js";
import { Assignment } from "../queueing/local/assignment.js";
import { ExactSolver } from "../queueing/local/exact.js";
import type { Trip } from "../queueing/trips.js";
import { Prospects } from "./prospects.js";
import { delayCostOf, earningsOf, profitOfNoLoads, type Setting } from "./setting.js";
import type { Bucket, Marginals, StateValues } from "./state-values.js";

/** Resources of one type with the very same attributes. One without members is a prospect. */
interface Group<Attributes> {
  readonly node: number;
  readonly type: number;
  readonly attributes: Attributes;
  readonly members: number[];
  readonly regret: number;
}

/** By place, its cheapest empty moves. */
function nearestLanes({ lanes, locations, types, emptyCost }: Network, most: number): number[][] {
  const costOf = (lane: number): number => Math.min(...types.map((_, type) => emptyCost[type * lanes.count + lane]!));
  return locations.map((_, location) =>
    Array.from({ length: lanes.first[location + 1]! - lanes.first[location]! }, (_, at) => lanes.first[location]! + at)
      .map((lane) => ({ lane, cost: costOf(lane) }))
      .filter(({ cost }) => cost < Infinity)
      .sort((a, b) => a.cost - b.cost || lanes.periods[a.lane]! - lanes.periods[b.lane]!)
      .slice(0, most)
      .map(({ lane }) => lane),
  );
}

/** Runs through the horizon, solving each place and period exactly, and learns from the marginals as it goes. */
export class ForwardPass<Attributes> {
  readonly #setting: Setting<Attributes>;
  readonly #values: StateValues<Attributes>;
  /** Undefined if every cap is 1. */
  readonly #control: CapControl | undefined;
  readonly #prospects: Prospects<Attributes>;
  readonly #offered: Offered;
  readonly #empties: number[][];
  readonly #solver = new ExactSolver();
  readonly #problem = new Assignment();
  /** By option. */
  readonly #earnings: number[] = [];
  readonly #head: number[] = [];
  readonly #lane: number[] = [];
  readonly #load: number[] = [];
  readonly #after: Attributes[] = [];
  /** By resource, and by load. */
  #attributes: Attributes[] = [];
  #loadsLeft: number[] = [];
  /** By node, the resources that come free there. */
  #arriving: (number[] | undefined)[] = [];

  constructor(setting: Setting<Attributes>, values: StateValues<Attributes>, emptyMoves: number, control?: CapControl) {
    this.#setting = setting;
    this.#values = values;
    this.#control = control;
    this.#prospects = new Prospects(values.end, (attributes) => values.keyOf(attributes));
    this.#offered = offeredLoads({ ...setting.network, loads: setting.loads });
    this.#empties = nearestLanes(setting.network, emptyMoves);
  }

  /** If the run is interrupted, the resources wait from then on, so the plan is still legal. */
  async play(smoothing: number, run: Run): Promise<{ profit: number; trips: Trip[] }> {
    const { network, first, resources, loads } = this.#setting;
    this.#attributes = resources.map(({ attributes }) => attributes);
    this.#loadsLeft = loads.map(({ count }) => count);
    this.#arriving = Array.from({ length: this.#values.end + 1 }, () => undefined);
    for (const [resource, { type, location, period }] of resources.entries())
      this.#arrive(this.#values.nodeOf(type, location, period), resource);
    const plan = { profit: profitOfNoLoads(this.#setting), trips: [] as Trip[] };
    for (let period = first; period <= network.periods; period++) {
      await run.breathe();
      if (run.interruption) return { ...plan, profit: plan.profit - this.#costOfWaitingFrom(period) };
      for (let location = 0; location < network.locations.length; location++) {
        const groups = this.#groupsAt(location, period);
        if (groups.length === 0) continue;
        this.#pose(groups, location, period);
        this.#solver.solve(this.#problem);
        this.#learn(groups, location, smoothing);
        this.#dispatch(groups, period, plan);
      }
    }
    return plan;
  }

  #costOfWaitingFrom(first: number): number {
    const { network } = this.#setting;
    let cost = 0;
    for (let period = first; period <= network.periods; period++)
      for (const [slot, waitingCost] of network.waitingCost.entries()) {
        const [type, location] = [Math.floor(slot / network.locations.length), slot % network.locations.length];
        const count = this.#arriving[this.#values.nodeOf(type, location, period)]?.length;
        if (count) cost += count * waitingCost * (network.periods + 1 - period);
      }
    return cost;
  }

  #arrive(node: number, resource: number): void {
    if (!this.#arriving[node]?.push(resource)) this.#arriving[node] = [resource];
  }

  #groupsAt(location: number, period: number): Group<Attributes>[] {
    const groups: Group<Attributes>[] = [];
    for (let type = 0; type < this.#setting.network.types.length; type++) {
      const node = this.#values.nodeOf(type, location, period);
      const held: Group<Attributes>[] = [];
      for (const resource of this.#arriving[node] ?? []) {
        const attributes = this.#attributes[resource]!;
        if (!held.find((group) => group.attributes === attributes)?.members.push(resource))
          held.push({ node, type, attributes, members: [resource], regret: 0 });
      }
      for (const group of held) groups.push(group);
      for (const { attributes, key, regret } of this.#prospects.take(node))
        if (!held.some((group) => this.#values.keyOf(group.attributes) === key))
          groups.push({ node, type, attributes, members: [], regret });
    }
    return groups;
  }

  #pose(groups: readonly Group<Attributes>[], location: number, period: number): void {
    const [setting, values, problem] = [this.#setting, this.#values, this.#problem];
    const { network, rules, loads } = setting;
    const { lanes } = network;
    const loadsHere = (this.#offered[(period - 1) * network.locations.length + location] ?? []).filter(
      (load) => this.#loadsLeft[load]! > 0,
    );
    const empties = this.#empties[location]!;
    const describe = (earnings: number, head: number, lane: number, load: number, after: Attributes): number => {
      const option = problem.optionCount;
      this.#earnings[option] = earnings;
      this.#head[option] = head;
      this.#lane[option] = lane;
      this.#load[option] = load;
      this.#after[option] = after;
      return earnings + values.valueOf(head, after);
    };
    problem.clear();
    for (const load of loadsHere) problem.addTask(this.#loadsLeft[load]!);
    const firstTaskOf = new Map<Bucket, number>();
    for (const [group, { node, type, attributes, members, regret }] of groups.entries()) {
      const add = (task: number, lane: number, load: number): void => {
        const earnings = earningsOf(setting, type, period, lane, load);
        // Most moves lose to waiting even in the best state at their end. The rules are not asked about those.
        const soonest = values.nodeOf(type, lanes.destination[lane]!, period + lanes.periods[lane]!);
        const loss = problem.value[problem.waitOption[group]!]! - earnings - values.bestByNode[soonest]!;
        if (loss > 0 && !this.#prospects.wants(soonest, regret + loss)) return;
        const outcome = rules.move(attributes, period, lane, load);
        if (!outcome) return;
        const periods = outcome.periods ?? lanes.periods[lane]!;
        const cost = (outcome.cost ?? 0) + delayCostOf(network, type, period, lane, periods);
        const head = values.nodeOf(type, lanes.destination[lane]!, period + periods);
        problem.addOption(group, task, describe(earnings - cost, head, lane, load, outcome.attributes));
      };
      const waitingCost = network.waitingCost[slotOf(network, type, location)]!;
      const rested = rules.wait(attributes, period, location);
      problem.addGroup(
        members.length,
        describe(-waitingCost, values.nodeOf(type, location, period + 1), NONE, NONE, rested),
      );
      for (let task = 0; task < loadsHere.length; task++) add(task, loads[loadsHere[task]!]!.lane, loadsHere[task]!);
      const bucket = values.open(node, attributes);
      if (!firstTaskOf.has(bucket)) {
        firstTaskOf.set(bucket, problem.taskCount);
        for (let at = 0; at < empties.length; at++)
          problem.addTask(this.#control ? Math.round(bucket.caps?.[at] ?? 0) : 1);
      }
      const firstTask = firstTaskOf.get(bucket)!;
      for (let at = 0; at < empties.length; at++) add(firstTask + at, empties[at]!, NONE);
    }
  }

  #learn(groups: readonly Group<Attributes>[], location: number, smoothing: number): void {
    const [problem, solver] = [this.#problem, this.#solver];
    const { value, flow, group: groupOf, optionCount } = problem;
    solver.study(problem);
    const gainOf = (group: number, direction: 1 | -1): number => {
      let gain = 0;
      solver.changes(group, direction, (option, change) => {
        gain += change * value[option]!;
      });
      return gain;
    };
    const marginals = groups.map(({ attributes, members }, group): Marginals<Attributes> => {
      const more = gainOf(group, 1);
      return { attributes, more, fewer: members.length > 0 ? -gainOf(group, -1) : more };
    });
    for (let from = 0, to = 1; from < groups.length; to++) {
      if (groups[to]?.node === groups[from]!.node) continue;
      this.#values.learn(groups[from]!.node, marginals.slice(from, to), smoothing);
      from = to;
    }
    for (let option = 0; option < optionCount; option++) {
      if (flow[option]! > 0) continue;
      const regret =
        groups[groupOf[option]!]!.regret + Math.max(0, marginals[groupOf[option]!]!.fewer - value[option]!);
      this.#prospects.offer(this.#head[option]!, this.#after[option]!, regret);
    }
    if (this.#control) this.#noteCaps(groups, this.#empties[location]!, this.#control);
  }

  /** A cap is shared by a bucket, whose first group speaks for it. */
  #noteCaps(groups: readonly Group<Attributes>[], empties: readonly number[], control: CapControl): void {
    const { value, flow, task, group, optionCount, taskCount } = this.#problem;
    const values = this.#values;
    const taken = new Int32Array(taskCount);
    for (let option = 0; option < optionCount; option++)
      if (task[option] !== NONE) taken[task[option]!]! += flow[option]!;
    for (let option = 0; option < optionCount; option++) {
      const { node, attributes, members } = groups[group[option]!]!;
      if (this.#load[option] !== NONE || task[option] === NONE || members.length === 0 || taken[task[option]!]! < 0)
        continue;
      const bucket = values.open(node, attributes);
      bucket.caps ??= new Float32Array(empties.length);
      const gain = value[option]! - values.valueOf(node, attributes);
      const spreadThere = values.find(this.#head[option]!, this.#after[option]!)?.spread ?? 0;
      control.note(
        bucket.caps,
        empties.indexOf(this.#lane[option]!),
        taken[task[option]!]!,
        gain - bucket.spread,
        -gain - spreadThere,
      );
      taken[task[option]!] = -1;
    }
  }

  #dispatch(groups: readonly Group<Attributes>[], period: number, plan: { profit: number; trips: Trip[] }): void {
    const { flow, group, optionCount } = this.#problem;
    for (let option = 0; option < optionCount; option++) {
      if (flow[option] === 0) continue;
      const [lane, load] = [this.#lane[option]!, this.#load[option]!];
      for (const resource of groups[group[option]!]!.members.splice(0, flow[option])) {
        plan.profit += this.#earnings[option]!;
        this.#attributes[resource] = this.#after[option]!;
        this.#arrive(this.#head[option]!, resource);
        if (lane !== NONE)
          plan.trips.push({
            resource,
            type: groups[group[option]!]!.type,
            period,
            arrival: this.#values.periodOf(this.#head[option]!),
            lane,
            load,
            earnings: this.#earnings[option]!,
          });
        if (load !== NONE) this.#loadsLeft[load]!--;
      }
    }
  }
}
