import type { RandomStream, Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { type Branch, drawBranch, meanValues, outcomeAt, outcomeCount, targetsOf } from "./outcomes.js";
import type { Factor, ProgramNode, Stage, StochasticProgram, Target, Transition } from "./program.js";
import { laterNodes } from "./shape.js";

/** The solvers only minimise. */
export function asMinimisation(program: StochasticProgram): StochasticProgram {
  if (program.sense === "min") return program;
  const isMoney = ({ kind }: Target): boolean => kind === "cost" || kind === "offset";
  const negate = (factor: Factor): Factor => {
    const { targets } = factor;
    if (!targets.some(isMoney)) return factor;
    if (factor.kind === "discrete")
      return {
        ...factor,
        values: factor.values.map((value, at) => (isMoney(targets[at % targets.length]!) ? -value : value)),
      };
    // A continuous factor stands for one number of the model, so all its targets are money.
    const [first, second] = factor.parameters;
    const parameters = factor.kind === "uniform" ? ([-second, -first] as const) : ([-first, second] as const);
    return { ...factor, parameters, shifts: factor.shifts.map((shift) => -shift) };
  };
  return {
    ...program,
    sense: "min",
    stages: program.stages.map((stage) => ({
      ...stage,
      offset: -stage.offset,
      columns: { ...stage.columns, cost: stage.columns.cost.map((cost) => -cost) },
    })),
    nodes: program.nodes.map((node) => ({ ...node, factors: node.factors.map(negate) })),
  };
}

/** The program with integers kept only where no cut is needed: in nodes that follow no other. */
export function withContinuousRecourse(program: StochasticProgram): StochasticProgram {
  const later = laterNodes(program);
  const relaxed = program.stages.map((stage) => ({
    ...stage,
    columns: { ...stage.columns, integer: stage.columns.integer.map(() => 0) },
  }));
  return {
    ...program,
    stages: [...program.stages, ...relaxed],
    nodes: program.nodes.map((node, at) => (later.has(at) ? { ...node, stage: node.stage + relaxed.length } : node)),
  };
}

/** The program with every set of probabilities scaled to sum to 1. */
export function normalised(program: StochasticProgram): StochasticProgram {
  const scaled = (next: readonly Transition[]): Transition[] => {
    const total = sum(next.map(({ probability }) => probability));
    return next.map(({ node, probability }) => ({ node, probability: probability / total }));
  };
  const scale = (factor: Factor): Factor => {
    if (factor.kind !== "discrete") return factor;
    const total = sum(factor.probabilities);
    return { ...factor, probabilities: factor.probabilities.map((probability) => probability / total) };
  };
  const nodes = program.nodes.map((node) => ({ ...node, factors: node.factors.map(scale), next: scaled(node.next) }));
  return { ...program, nodes, start: scaled(program.start) };
}

/** A node whose only outcomes are these. */
export function withOutcomes(node: ProgramNode, outcomes: readonly Omit<Branch, "node">[]): ProgramNode {
  const targets = targetsOf(node);
  const values = new Float64Array(outcomes.length * targets.length);
  for (const [at, outcome] of outcomes.entries()) values.set(outcome.values, at * targets.length);
  const probabilities = Float64Array.from(outcomes, ({ probability }) => probability);
  const valueNames = node.factors.flatMap((factor) => factor.targets.map((_, at) => factor.valueNames?.[at]));
  return { ...node, factors: [{ kind: "discrete", name: node.name, targets, valueNames, probabilities, values }] };
}

/** Outcomes that are drawn between two looks at the clock. */
export const DRAWS_PER_LOOK = 5000;

/** The program with `count` drawn outcomes at each node that has more than `most`; with fewer if the run is interrupted. */
export function withSampledOutcomes(
  program: StochasticProgram,
  most: number,
  count: number,
  random: RandomStream,
  run?: Run,
): StochasticProgram {
  const nodes = program.nodes.map((node, at) => {
    if (outcomeCount(node) <= most) return node;
    const drawn: Branch[] = [];
    while (drawn.length < count) {
      drawn.push(drawBranch(program, [{ node: at, probability: 1 / count }], random));
      if (drawn.length % DRAWS_PER_LOOK !== 0) continue;
      run?.report({ stage: "drawing scenarios", iteration: drawn.length, fraction: drawn.length / count });
      if (run?.interruption) break;
    }
    return withOutcomes(node, drawn);
  });
  return { ...program, nodes };
}

/** The program in which this path is certain. Each branch's `probability` is the weight of its stage's cost. */
export function alongPath(program: StochasticProgram, path: readonly Branch[]): StochasticProgram {
  const step = (at: number): Transition[] =>
    at < path.length ? [{ node: at, probability: path[at]!.probability / (path[at - 1]?.probability ?? 1) }] : [];
  const nodes = path.map(({ node, values }, at) => ({
    ...withOutcomes(program.nodes[node]!, [{ probability: 1, values }]),
    next: step(at + 1),
  }));
  return { ...program, nodes, start: step(0) };
}

/** A stage as one outcome leaves it. */
export function stageAt({ nodes, stages }: StochasticProgram, node: number, values: Float64Array): Stage {
  const stage = stages[nodes[node]!.stage]!;
  const targets = targetsOf(nodes[node]!);
  if (targets.length === 0) return stage;
  const { cost, lower, upper } = stage.columns;
  const columns = { ...stage.columns, cost: cost.slice(), lower: lower.slice(), upper: upper.slice() };
  const rows = { ...stage.rows, lower: stage.rows.lower.slice(), upper: stage.rows.upper.slice() };
  const changed = new Map<number, number>();
  let { offset, entries } = stage;
  for (const [at, target] of targets.entries()) {
    if (target.kind === "offset") offset = values[at]!;
    else if (target.kind === "entry") changed.set(target.row * cost.length + target.column, values[at]!);
    else if ("row" in target) rows[target.kind === "rowLower" ? "lower" : "upper"][target.row] = values[at]!;
    else columns[target.kind][target.column] = values[at]!;
  }
  if (changed.size > 0) {
    const own = [...entries.value].map(
      (value, at) => [entries.row[at]! * cost.length + entries.column[at]!, value] as const,
    );
    const all = new Map([...own, ...changed]);
    entries = {
      row: Int32Array.from(all.keys(), (key) => Math.floor(key / cost.length)),
      column: Int32Array.from(all.keys(), (key) => key % cost.length),
      value: Float64Array.from(all.values()),
    };
  }
  return { ...stage, offset, columns, rows, entries };
}

/** The program with one start, whose columns are fixed at `decision`. */
export function withFirstStageFixed(program: StochasticProgram, decision: Float64Array): StochasticProgram {
  const first = program.start[0]!.node;
  const stage = stageAt(program, first, outcomeAt(program, first, 0).values);
  // The decision came from a solver, so it meets the stage's rows only to a tolerance, and they are dropped.
  const fixed: Stage = {
    ...stage,
    columns: { ...stage.columns, lower: decision, upper: decision, integer: stage.columns.integer.map(() => 0) },
    rows: { ...stage.rows, lower: stage.rows.lower.map(() => -Infinity), upper: stage.rows.upper.map(() => Infinity) },
  };
  const nodes = program.nodes.with(first, { ...program.nodes[first]!, stage: program.stages.length, factors: [] });
  return { ...program, nodes, stages: [...program.stages, fixed] };
}

/** The mean of some stages that have the same rows and columns. */
function meanStage(parts: readonly { stage: Stage; weight: number }[]): Stage {
  const first = parts[0]!.stage;
  const total = sum(parts.map(({ weight }) => weight));
  const mean = (listOf: (stage: Stage) => Float64Array): Float64Array =>
    listOf(first).map((own, at) =>
      parts.every(({ stage }) => listOf(stage)[at] === own)
        ? own
        : sum(parts.map(({ stage, weight }) => weight * listOf(stage)[at]!)) / total,
    );
  const width = first.columns.cost.length;
  const entries = new Map<number, number>();
  for (const { stage, weight } of parts) {
    for (const [at, value] of stage.entries.value.entries()) {
      const key = stage.entries.row[at]! * width + stage.entries.column[at]!;
      entries.set(key, (entries.get(key) ?? 0) + (value * weight) / total);
    }
  }
  return {
    ...first,
    offset: sum(parts.map(({ stage, weight }) => weight * stage.offset)) / total,
    columns: {
      ...first.columns,
      cost: mean(({ columns }) => columns.cost),
      lower: mean(({ columns }) => columns.lower),
      upper: mean(({ columns }) => columns.upper),
    },
    rows: { ...first.rows, lower: mean(({ rows }) => rows.lower), upper: mean(({ rows }) => rows.upper) },
    entries: {
      row: Int32Array.from(entries.keys(), (key) => Math.floor(key / width)),
      column: Int32Array.from(entries.keys(), (key) => key % width),
      value: Float64Array.from(entries.values()),
    },
  };
}

/** The program with every random number at its mean. Undefined if the nodes of some stage differ in their variables. */
export function meanProgram(program: StochasticProgram): StochasticProgram | undefined {
  const stages: Stage[] = [];
  const masses: number[] = [];
  const layoutOf = ({ columns, rows }: Stage): string => JSON.stringify([columns.names, rows.names]);
  for (let reached = new Map(program.start.map(({ node, probability }) => [node, probability])); reached.size > 0; ) {
    const models = new Set([...reached.keys()].map((node) => program.stages[program.nodes[node]!.stage]!));
    if (new Set([...models].map(layoutOf)).size > 1) return undefined;
    const parts = [...reached].map(([node, weight]) => ({
      weight,
      stage: stageAt(program, node, meanValues(program.nodes[node]!)),
    }));
    stages.push(meanStage(parts));
    masses.push(sum([...reached.values()]));
    const later = new Map<number, number>();
    for (const [from, weight] of reached)
      for (const { node, probability } of program.nodes[from]!.next)
        if (probability > 0) later.set(node, (later.get(node) ?? 0) + weight * probability);
    reached = later;
  }
  const step = (at: number): Transition[] =>
    at < stages.length ? [{ node: at, probability: masses[at]! / (masses[at - 1] ?? 1) }] : [];
  const nodes = stages.map(({ name }, stage) => ({ name, stage, factors: [], next: step(stage + 1) }));
  return { ...program, stages, nodes, start: step(0) };
}
