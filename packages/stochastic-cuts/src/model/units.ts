/**
 * A program in units that suit the solvers. Cuts, boxes and gaps all have tolerances of their own, so it is not enough
 * that each stage's LP is scaled: the methods work on the scaled program, and only their answer is turned back.
 */
import { chooseScaling, complete, times } from "@freightopt/lp-core/internal";
import type { Cut, NodeCuts } from "../engine/cuts.js";
import { targetsOf } from "./outcomes.js";
import type { Factor, ProgramNode, Stage, StochasticProgram, Target } from "./program.js";
import { stageAt } from "./transform.js";

/** The powers of two by which a stage's rows, and its columns' values, are multiplied. */
interface StageUnits {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** For each of a node's targets, its largest finite value. */
function largestValues({ factors }: ProgramNode): Float64Array {
  const largestOf = (factor: Factor, target: number): number => {
    if (factor.kind !== "discrete") return Math.abs(factor.parameters[0]) + Math.abs(factor.parameters[1]);
    let largest = 0;
    for (let at = target; at < factor.values.length; at += factor.targets.length) {
      const value = factor.values[at]!;
      if (Number.isFinite(value) && Math.abs(value) > Math.abs(largest)) largest = value;
    }
    return largest;
  };
  return Float64Array.from(factors.flatMap((factor) => factor.targets.map((_, target) => largestOf(factor, target))));
}

/** By stage and column, a number that is the same for the columns through which a state is handed on. */
function quantitiesOf({ stages, nodes, start }: StochasticProgram): { quantities: Int32Array[]; count: number } {
  let count = 0;
  const own = stages.map(({ columns }) => Int32Array.from(columns.cost, () => count++));
  const parent = Int32Array.from({ length: count }, (_, at) => at);
  const rootOf = (at: number): number => {
    while (parent[at] !== at) at = parent[at] = parent[parent[at]!]!;
    return at;
  };
  const join = (from: number, columns: Int32Array, node: number): void => {
    const to = nodes[node]!.stage;
    for (const [at, column] of stages[to]!.stateIn.entries())
      parent[rootOf(own[to]![column]!)] = rootOf(own[from]![columns[at]!]!);
  };
  const first = nodes[start[0]!.node]!.stage;
  for (const { node } of start) join(first, stages[first]!.stateIn, node);
  for (const { stage, next } of nodes) for (const { node } of next) join(stage, stages[stage]!.stateOut, node);
  return { quantities: own.map((columns) => columns.map(rootOf)), count };
}

/** One scaling for all the stages side by side, if they need one. */
function chooseUnits(
  program: StochasticProgram,
  keepsAmounts: boolean,
): { money: number; stages: StageUnits[] } | undefined {
  const { quantities, count } = quantitiesOf(program);
  const [cost, lower, upper] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const integer = new Int32Array(count).fill(Number(keepsAmounts));
  const rows = { lower: [] as number[], upper: [] as number[] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const nodeOfStage = new Map(program.nodes.map(({ stage }, node) => [stage, node]));
  const firstRows = program.stages.map((plain, at) => {
    const node = nodeOfStage.get(at);
    const stage = node === undefined ? plain : stageAt(program, node, largestValues(program.nodes[node]!));
    const [firstRow, incoming] = [rows.lower.length, new Set(stage.stateIn)];
    for (const [column, quantity] of quantities[at]!.entries()) {
      cost[quantity] ||= stage.columns.cost[column]!;
      integer[quantity] ||= stage.columns.integer[column]!;
      if (!incoming.has(column))
        [lower[quantity], upper[quantity]] = [stage.columns.lower[column]!, stage.columns.upper[column]!];
    }
    for (const side of ["lower", "upper"] as const) for (const bound of stage.rows[side]) rows[side].push(bound);
    for (const [entry, value] of stage.entries.value.entries()) {
      entries.row.push(firstRow + stage.entries.row[entry]!);
      entries.column.push(quantities[at]![stage.entries.column[entry]!]!);
      entries.value.push(value);
    }
    return firstRow;
  });
  const first = program.nodes[program.start[0]!.node]!.stage;
  for (const [at, column] of program.stages[first]!.stateIn.entries()) {
    const quantity = quantities[first]![column]!;
    if (lower[quantity] === 0 && upper[quantity] === 0) lower[quantity] = upper[quantity] = program.initialState[at]!;
  }

  const problem = complete({ columns: { cost, lower, upper, integer }, rows, entries });
  const scaling = chooseScaling(problem, !keepsAmounts && integer.includes(1));
  if (!scaling) return undefined;
  const stages = program.stages.map(({ rows: own }, at) => ({
    row: own.lower.map((_, row) => (keepsAmounts ? 1 : scaling.row[firstRows[at]! + row]!)),
    column: Float64Array.from(quantities[at]!, (quantity) => scaling.column[quantity]!),
  }));
  return { money: scaling.money, stages };
}

function factorOf(target: Target, { row, column }: StageUnits, money: number): number {
  if (target.kind === "offset") return money;
  if (target.kind === "entry") return row[target.row]! / column[target.column]!;
  if ("row" in target) return row[target.row]!;
  return target.kind === "cost" ? money / column[target.column]! : column[target.column]!;
}

function scaledStage(stage: Stage, { row, column }: StageUnits, money: number): Stage {
  const { columns, rows, entries } = stage;
  return {
    ...stage,
    offset: stage.offset * money,
    columns: {
      ...columns,
      cost: columns.cost.map((cost, at) => (cost * money) / column[at]!),
      lower: times(columns.lower, column),
      upper: times(columns.upper, column),
    },
    rows: { ...rows, lower: times(rows.lower, row), upper: times(rows.upper, row) },
    entries: {
      ...entries,
      value: entries.value.map((value, at) => (value * row[entries.row[at]!]!) / column[entries.column[at]!]!),
    },
  };
}

function scaledNode(node: ProgramNode, units: StageUnits, money: number): ProgramNode {
  const factorsOf = (targets: readonly Target[]): number[] => targets.map((target) => factorOf(target, units, money));
  const factors = node.factors.map((factor): Factor => {
    const own = factorsOf(factor.targets);
    if (factor.kind === "discrete")
      return { ...factor, values: factor.values.map((value, at) => value * own[at % own.length]!) };
    // A continuous factor stands for one number of the model, so its targets have one unit.
    const [first, second] = factor.parameters;
    return { ...factor, parameters: [first * own[0]!, second * own[0]!], shifts: times(factor.shifts, own) };
  });
  return { ...node, factors, valueScales: Float64Array.from(factorsOf(targetsOf(node))) };
}

/** A program as the solvers see it, with the way there and back. A program of moderate numbers is left as it is. */
export class ScaledProgram {
  readonly program: StochasticProgram;
  /** What costs have been multiplied by. */
  readonly money: number;
  readonly #stages: readonly StageUnits[] | undefined;

  /** With `keepsAmounts`, only the unit of money may change. */
  constructor(stated: StochasticProgram, keepsAmounts = false) {
    const units = chooseUnits(stated, keepsAmounts);
    this.money = units?.money ?? 1;
    this.#stages = units?.stages;
    this.program = stated;
    if (!units) return;
    this.program = {
      ...stated,
      stages: stated.stages.map((stage, at) => scaledStage(stage, units.stages[at]!, units.money)),
      nodes: stated.nodes.map((node) => scaledNode(node, units.stages[node.stage]!, units.money)),
      initialState: this.scaledState(stated.start[0]!.node, stated.initialState),
    };
  }

  /** The state that a node starts from. */
  scaledState(node: number, state: Float64Array): Float64Array {
    return times(state, this.#factorsOf(node, "stateIn"));
  }

  scaledOutcome(node: number, values: Float64Array): Float64Array {
    const { valueScales } = this.program.nodes[node]!;
    return valueScales ? times(values, valueScales) : values;
  }

  /** The state that a node hands on. */
  statedState(node: number, state: Float64Array): Float64Array {
    const factors = this.#factorsOf(node, "stateOut");
    return state.map((value, at) => value / factors[at]!);
  }

  statedValues(node: number, values: Float64Array): Float64Array {
    const factors = this.#stages?.[this.program.nodes[node]!.stage]?.column;
    return factors ? values.map((value, at) => value / factors[at]!) : values;
  }

  scaledCuts(cuts: readonly NodeCuts[]): readonly NodeCuts[] {
    return this.#converted(cuts, (factor) => factor);
  }

  statedCuts(cuts: readonly NodeCuts[]): readonly NodeCuts[] {
    return this.#converted(cuts, (factor) => 1 / factor);
  }

  #factorsOf(node: number, side: "stateIn" | "stateOut"): Float64Array {
    const { stage } = this.program.nodes[node]!;
    return Float64Array.from(this.program.stages[stage]![side], (column) => this.#stages?.[stage]?.column[column] ?? 1);
  }

  #converted(cuts: readonly NodeCuts[], way: (factor: number) => number): readonly NodeCuts[] {
    if (!this.#stages) return cuts;
    return cuts.map(({ optimality, feasibility }, node) => {
      const perUnit = this.#factorsOf(node, "stateOut").map((factor) => 1 / way(factor));
      const convert = <Own extends Cut>(cut: Own, factor: number): Own => ({
        ...cut,
        intercept: cut.intercept * factor,
        slopes: cut.slopes.map((slope, at) => slope * perUnit[at]! * factor),
      });
      // A feasibility cut has no unit of its own, and keeps its steepest slope near 1.
      const steepest = ({ slopes }: Cut): number =>
        times(slopes, perUnit).reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
      return {
        optimality: optimality.map((cut) => convert(cut, way(this.money))),
        feasibility: feasibility.map((cut) => convert(cut, 2 ** -Math.round(Math.log2(steepest(cut) || 1)))),
      };
    });
  }
}
