import type { RandomStream } from "@freightopt/foundation";
import { pickByWeight, sum } from "@freightopt/foundation/internal";
import type { Factor, ProgramNode, Stage, StochasticProgram, Target, Transition } from "./program.js";

/** One way that chance can fall at a node. */
export interface Outcome {
  readonly node: number;
  /** For each of the node's targets, factor after factor. */
  readonly values: Float64Array;
}

/** An outcome that may come next, with the chance of its node times its own. */
export interface Branch extends Outcome {
  readonly probability: number;
}

const knownTargets = new WeakMap<ProgramNode, readonly Target[]>();

/** The same list every time, so that it can be compared by identity. */
export function targetsOf(node: ProgramNode): readonly Target[] {
  if (!knownTargets.has(node))
    knownTargets.set(
      node,
      node.factors.flatMap(({ targets }) => targets),
    );
  return knownTargets.get(node)!;
}

/** Infinite if a factor is continuous. */
export const outcomeCount = ({ factors }: ProgramNode): number =>
  factors.reduce((count, factor) => count * (factor.kind === "discrete" ? factor.probabilities.length : Infinity), 1);

/** The sum of a node's outcomes' chances: 1, unless its file says otherwise. */
export const massOf = ({ factors }: ProgramNode): number =>
  factors.reduce((mass, factor) => mass * (factor.kind === "discrete" ? sum(factor.probabilities) : 1), 1);

/** Outcome number `index` of a node with finitely many. The last factor turns fastest. */
export function outcomeAt({ nodes }: StochasticProgram, node: number, index: number): Branch {
  const values = new Float64Array(targetsOf(nodes[node]!).length);
  let [probability, end, rest] = [1, values.length, index];
  for (const factor of nodes[node]!.factors.toReversed()) {
    if (factor.kind !== "discrete") throw new RangeError(`${factor.name} has no list of outcomes`);
    const [pick, width] = [rest % factor.probabilities.length, factor.targets.length];
    rest = Math.floor(rest / factor.probabilities.length);
    end -= width;
    values.set(factor.values.subarray(pick * width, (pick + 1) * width), end);
    probability *= factor.probabilities[pick]!;
  }
  return { node, probability, values };
}

export const branchCount = ({ nodes }: StochasticProgram, next: readonly Transition[]): number =>
  sum(next.map(({ node }) => outcomeCount(nodes[node]!)));

/** Every outcome that can follow, less those that have no chance. */
export function branchesOf(program: StochasticProgram, next: readonly Transition[]): Branch[] {
  return next
    .flatMap(({ node, probability }) =>
      Array.from({ length: outcomeCount(program.nodes[node]!) }, (_, index) => {
        const branch = outcomeAt(program, node, index);
        return { ...branch, probability: probability * branch.probability };
      }),
    )
    .filter(({ probability }) => probability > 0);
}

function drawFactor(factor: Factor, random: RandomStream, level: number): Float64Array {
  if (factor.kind === "discrete") {
    const pick = pickByWeight(factor.probabilities, level);
    return factor.values.subarray(pick * factor.targets.length, (pick + 1) * factor.targets.length);
  }
  const [first, second] = factor.parameters;
  const drawn = factor.kind === "uniform" ? first + level * (second - first) : random.normal(first, second);
  return factor.shifts.map((shift) => drawn + shift);
}

/**
 * Draws what follows. Its `probability` is the sum of all the branches' chances, by which its cost must be weighed.
 * `levelOf` gives the uniform number behind the node (-1) and each factor, for stratified samples; normals ignore it.
 */
export function drawBranch(
  { nodes }: StochasticProgram,
  next: readonly Transition[],
  random: RandomStream,
  levelOf: (factor: number) => number = random.next,
): Branch {
  const weights = next.map(({ node, probability }) => probability * massOf(nodes[node]!));
  const { node } = next[pickByWeight(weights, levelOf(-1))]!;
  const values = new Float64Array(targetsOf(nodes[node]!).length);
  let end = 0;
  for (const [at, factor] of nodes[node]!.factors.entries()) {
    // A certain factor uses no random number, so a program meets the same paths with its own data written into the stage.
    const isCertain = factor.kind === "discrete" && factor.probabilities.length === 1;
    values.set(isCertain ? factor.values : drawFactor(factor, random, levelOf(at)), end);
    end += factor.targets.length;
  }
  return { node, probability: sum(weights), values };
}

/** One outcome for each stage to the end. Each `probability` is the weight of that stage's cost in the whole. */
export function drawPath(program: StochasticProgram, random: RandomStream): Branch[] {
  const path: Branch[] = [];
  for (let next = program.start; next.length > 0; next = program.nodes[path.at(-1)!.node]!.next) {
    const branch = drawBranch(program, next, random);
    path.push({ ...branch, probability: branch.probability * (path.at(-1)?.probability ?? 1) });
  }
  return path;
}

/** The mean of each of a node's targets. */
export function meanValues({ factors }: ProgramNode): Float64Array {
  return Float64Array.from(
    factors.flatMap((factor) => {
      if (factor.kind !== "discrete") {
        const [first, second] = factor.parameters;
        return [...factor.shifts].map((shift) => shift + (factor.kind === "uniform" ? (first + second) / 2 : first));
      }
      const { probabilities, values, targets } = factor;
      const term = (chance: number, at: number): number => (chance > 0 ? chance * values[at]! : 0);
      return targets.map(
        (_, at) =>
          sum(probabilities.map((chance, pick) => term(chance, pick * targets.length + at))) / sum(probabilities),
      );
    }),
  );
}

/** A target in the user's names. */
export function targetName({ columns, rows }: Stage, target: Target): string {
  switch (target.kind) {
    case "offset":
      return "the objective's constant";
    case "rowLower":
    case "rowUpper":
      return rows.names[target.row]!;
    case "entry":
      return `${columns.names[target.column]} in ${rows.names[target.row]}`;
    case "cost":
      return `cost of ${columns.names[target.column]}`;
    default:
      return `${target.kind} bound of ${columns.names[target.column]}`;
  }
}

const NAMED_VALUES = 8;

/** An outcome in words, such as "demand = 300". Empty where nothing is random. */
export function describeOutcome({ nodes, stages }: StochasticProgram, { node, values }: Outcome): string {
  const stage = stages[nodes[node]!.stage]!;
  const names = nodes[node]!.factors.flatMap(({ targets, valueNames }) =>
    targets.map((target, at) => valueNames?.[at] ?? targetName(stage, target)),
  );
  const stated = values.map((value, at) => value / (nodes[node]!.valueScales?.[at] ?? 1));
  const parts = [...new Set(names.map((name, at) => `${name} = ${Number(stated[at]!.toPrecision(10))}`))];
  const more = parts.length > NAMED_VALUES ? ` and ${parts.length - NAMED_VALUES} more` : "";
  return parts.slice(0, NAMED_VALUES).join(", ") + more;
}
