import { sum } from "@freightopt/foundation/internal";
import { branchCount, outcomeCount, targetsOf } from "./outcomes.js";
import type { Stage, StochasticProgram, Transition } from "./program.js";

/** What the choice of a method rests on. Counts may be infinite. */
export interface Shape {
  readonly stages: number;
  readonly scenarios: number;
  /** Stage problems in the whole scenario tree. */
  readonly treeSize: number;
  /** Entries and columns in the whole scenario tree, and along its largest path. */
  readonly treeWork: number;
  readonly pathWork: number;
  /** The most outcomes that can follow one node. */
  readonly mostBranches: number;
  /** Whether there is one first stage, with nothing random in it. */
  readonly hasOneStart: boolean;
  /** Whether what follows a stage never depends on what came before. */
  readonly isChain: boolean;
  /** Whether chance changes only the bounds of rows and columns. */
  readonly hasRandomBoundsOnly: boolean;
  readonly hasIntegerStart: boolean;
  readonly hasIntegerRecourse: boolean;
}

const workOf = ({ entries, columns }: Stage): number => entries.value.length + columns.cost.length;

/** The nodes that can follow another. */
export const laterNodes = ({ nodes }: StochasticProgram): Set<number> =>
  new Set(nodes.flatMap(({ next }) => next.map(({ node }) => node)));

export function shapeOf(program: StochasticProgram): Shape {
  const { nodes, stages, start } = program;
  /** Folds a figure from the last nodes back to the start. */
  const fold = (own: (stage: Stage, isLast: boolean) => number, over: "all" | "largest"): number => {
    const figure = new Float64Array(nodes.length);
    const after = (next: readonly Transition[]): number =>
      over === "all"
        ? sum(next.map(({ node }) => outcomeCount(nodes[node]!) * figure[node]!))
        : next.reduce((most, { node }) => Math.max(most, figure[node]!), 0);
    for (const [at, { stage, next }] of [...nodes.entries()].reverse())
      figure[at] = own(stages[stage]!, next.length === 0) + after(next);
    return after(start);
  };
  const hasIntegers = (node: number): boolean => stages[nodes[node]!.stage]!.columns.integer.includes(1);
  return {
    stages: fold(() => 1, "largest"),
    scenarios: fold((_, isLast) => Number(isLast), "all"),
    treeSize: fold(() => 1, "all"),
    treeWork: fold(workOf, "all"),
    pathWork: fold(workOf, "largest"),
    mostBranches: nodes.reduce(
      (most, { next }) => Math.max(most, branchCount(program, next)),
      branchCount(program, start),
    ),
    hasOneStart: branchCount(program, start) === 1 && start[0]!.probability === 1,
    isChain: start.length === 1 && nodes.every(({ next }) => next.length <= 1),
    hasRandomBoundsOnly: nodes.every(
      (node) => outcomeCount(node) === 1 || targetsOf(node).every(({ kind }) => kind !== "cost" && kind !== "entry"),
    ),
    hasIntegerStart: start.some(({ node }) => hasIntegers(node)),
    hasIntegerRecourse: [...laterNodes(program)].some(hasIntegers),
  };
}
