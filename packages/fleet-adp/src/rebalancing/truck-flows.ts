// The trucks' side of the integer programs: flows of trucks with flows of bikes nested in them, the paper's (1c) to (1e).
// Trucks are alike, so the size does not grow with their number, and only their flows need be whole (§3.3).

import type { Run } from "@freightopt/foundation";
import { createModel } from "@freightopt/lp-core";
import type { Plan, Stop } from "./plan.js";
import { nodeCountOf, type System } from "./system.js";
import { type Search, searchWhole, withWholeBikes } from "./whole-trucks.js";

export interface SolvedFlows {
  readonly cost: number;
  /** Proved. */
  readonly bound: number;
  /** By node, the bikes that the trucks add. */
  readonly changes: Float64Array;
  /** Given if all trucks are whole. */
  readonly plan?: Plan;
}

/** Its columns are `trucks`, and then the bikes on them. */
interface Arc {
  /** Past the last node for a truck that ends its work. */
  readonly head: number;
  readonly trucks: number;
}

/** A minimisation to which the caller adds what loading and dropping are worth. */
export class TruckFlows {
  readonly #system: System;
  readonly #columns = { cost: [] as number[], upper: [] as number[], integer: [] as boolean[] };
  readonly #rows = { lower: [] as number[], upper: [] as number[] };
  readonly #entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  /** By node, those that leave it. Empty where no truck can be. */
  readonly #arcs: Arc[][];
  readonly #handling: { readonly node: number; readonly column: number; readonly sign: number }[] = [];

  /** Trucks cannot be split in the first `wholeSteps` steps. Row `2 * node` balances trucks, and the next their bikes. */
  constructor(system: System, wholeSteps: number) {
    this.#system = system;
    const { stations, trucks, steps } = system;
    const nodeCount = nodeCountOf(system);
    const starting = new Float64Array(2 * nodeCount);
    const isReached = new Uint8Array(nodeCount);
    for (const { firstStep, station, onBoard } of trucks.filter((truck) => truck.firstStep < steps)) {
      const node = firstStep * stations.length + station;
      starting[2 * node]!++;
      starting[2 * node + 1]! += onBoard;
      isReached[node] = 1;
    }
    for (const supply of starting) this.addRow(supply, supply);
    this.#arcs = Array.from({ length: nodeCount }, () => []);
    for (let tail = 0; tail < nodeCount; tail++) {
      if (!isReached[tail]) continue;
      const step = Math.floor(tail / stations.length);
      for (const [way, road] of system.roads[tail % stations.length]!.entries()) {
        const head = (step + road.steps) * stations.length + road.to;
        if (head < nodeCount) isReached[head] = 1;
        else if (way > 0) continue;
        const column = this.addColumn(way === 0 ? 0 : system.moveCost * road.steps, trucks.length, step < wholeSteps);
        this.addColumn(0, Infinity);
        const nesting = this.addRow(-Infinity, 0);
        for (const layer of [0, 1]) {
          this.addEntry(2 * tail + layer, column + layer, 1);
          if (head < nodeCount) this.addEntry(2 * head + layer, column + layer, -1);
          this.addEntry(nesting, column + layer, layer === 0 ? -trucks[0]!.capacity : 1);
        }
        this.#arcs[tail]!.push({ head, trucks: column });
      }
    }
  }

  addColumn(cost: number, upper: number, isWhole = false): number {
    this.#columns.upper.push(upper);
    this.#columns.integer.push(isWhole);
    return this.#columns.cost.push(cost) - 1;
  }

  addRow(lower: number, upper: number): number {
    this.#rows.lower.push(lower);
    return this.#rows.upper.push(upper) - 1;
  }

  addEntry(row: number, column: number, value: number): void {
    this.#entries.row.push(row);
    this.#entries.column.push(column);
    this.#entries.value.push(value);
  }

  canReach(node: number): boolean {
    return this.#arcs[node]!.length > 0;
  }

  /**
   * A column for up to `bikes` dropped (`sign` 1) or loaded (-1) at a node, each worth `gain`.
   * Where trucks are whole it is also tied to their presence, which cuts off no plan and shortens the search.
   */
  addHandling(node: number, sign: 1 | -1, bikes: number, gain: number): number {
    const column = this.addColumn(this.#system.handlingCost - gain, bikes);
    this.addEntry(2 * node + 1, column, sign);
    this.#handling.push({ node, column, sign });
    const arcs = this.#arcs[node]!;
    if (this.#columns.integer[arcs[0]!.trucks] && gain > 0 && bikes < this.#system.trucks[0]!.capacity) {
      const presence = this.addRow(-Infinity, 0);
      this.addEntry(presence, column, 1);
      for (const arc of arcs) this.addEntry(presence, arc.trucks, -bikes);
    }
    return column;
  }

  /** Undefined if the run was stopped before there was a solution. */
  async solve(run: Run, search: Search, offset = 0): Promise<SolvedFlows | undefined> {
    const model = await createModel({ offset, columns: this.#columns, rows: this.#rows, entries: this.#entries });
    try {
      const whole = this.#arcs.map((arcs) =>
        arcs.map((arc) => arc.trucks).filter((column) => this.#columns.integer[column]),
      );
      const found = await searchWhole(model, whole, this.#system.trucks.length, search, run);
      if (!found) return undefined;
      const isWhole = whole.flat().length === this.#arcs.flat().length;
      const { values, objective } = isWhole ? withWholeBikes(model, whole.flat(), found.values) : found;
      const changes = new Float64Array(this.#arcs.length);
      for (const { node, column, sign } of this.#handling) changes[node]! += sign * values[column]!;
      // Multiples of a power of two add up exactly, as a flow's supplies must.
      const tidy = changes.map((change) => Math.round(change * 1024) / 1024);
      return { cost: objective, bound: found.bound, changes: tidy, plan: isWhole ? this.#split(values) : undefined };
    } finally {
      model.dispose();
    }
  }

  /** Splits the flows into itineraries. Where trucks meet, the fullest takes the fullest way out, so few bikes change hands. */
  #split(values: Float64Array): Plan {
    const { trucks, stations } = this.#system;
    const states = trucks.map(({ firstStep, station, onBoard }) => ({
      node: firstStep * stations.length + station,
      onBoard,
      stops: [] as Stop[],
    }));
    for (const [node, arcs] of this.#arcs.entries()) {
      const ways = arcs.flatMap(({ head, trucks: column }) => {
        const [count, bikes] = [values[column]!, values[column + 1]!];
        return Array.from({ length: count }, (_, at) => ({ head, bikes: Math.floor((bikes + at) / count) }));
      });
      ways.sort((a, b) => b.bikes - a.bikes);
      const present = states.filter((state) => state.node === node).sort((a, b) => b.onBoard - a.onBoard);
      for (const [at, state] of present.entries()) {
        const { head, bikes } = ways[at]!;
        const [step, station] = [Math.floor(node / stations.length), node % stations.length];
        state.stops.push({ step, station, change: state.onBoard - bikes });
        Object.assign(state, { node: head, onBoard: bikes });
      }
    }
    return states.map(({ stops }) => stops);
  }
}
