/** StochOptFormat, by Dowson and Garcia: a policy graph whose subproblems are MathOptFormat models. */

import { InputError, showValue } from "@freightopt/foundation";
import { InputReader, sum } from "@freightopt/foundation/internal";
import { INFINITE_SIZE } from "@freightopt/lp-core/internal";
import { SOF_OPTIONS } from "../../input-shapes.js";
import type { Factor, ProgramFile, StochasticProgram, Transition } from "../../model/program.js";
import { normalised } from "../../model/transform.js";
import { MOST_VALUES, sumWarning } from "../numbers.js";
import { JsonPart } from "./json-part.js";
import { type GraphNode, readGraph } from "./policy-graph.js";
import { Subproblem } from "./subproblem.js";

export interface SofOptions {
  /** The file's name, for errors and warnings. */
  readonly source?: string;
  /** Scales probabilities to sum to 1, which also removes any discount. By default they are used as written. */
  readonly normalise?: boolean;
}

const MOST_WARNINGS = 10;

function readInitialValue(state: JsonPart): number {
  const part = typeof state.value === "object" && state.isGiven ? state.get("initial_value") : state;
  return Math.abs(part.number()) < INFINITE_SIZE ? part.number() : part.expected("a number of a size below 1e20");
}

class SofReader {
  readonly warnings: string[] = [];
  readonly #file: JsonPart;
  readonly #normalise: boolean;
  readonly #stateNames: string[];
  /** By their own name, or in version 0.1 by their node. */
  readonly #subproblems = new Map<string | GraphNode, { stage: number; subproblem: Subproblem }>();
  #sense: "min" | "max" | undefined;

  constructor(file: JsonPart, normalise: boolean) {
    this.#file = file;
    this.#normalise = normalise;
    if (file.get("variables").isGiven && !file.get("root").isGiven)
      file.fail("holds a single MathOptFormat model; expected StochOptFormat, with a root and nodes");
    const major = file.get("version").get("major");
    if (major.value !== 0 && major.value !== 1)
      major.expected("0 or 1; later versions of the format are not supported");
    this.#stateNames = this.#states.map(([name]) => name);
  }

  get #states(): [string, JsonPart][] {
    return this.#file.get("root").get("state_variables").members();
  }

  read(): StochasticProgram {
    const graph = readGraph(this.#file);
    for (const { part } of graph.unreached) this.warnings.push(`${part.place}: nothing leads here, so it is ignored`);
    const position = new Map(graph.nodes.map((node, at) => [node, at]));
    const transitions = ({ successors, part }: GraphNode): Transition[] => {
      if (successors.size > 0) this.#checkSum(part, "its successors", sum([...successors.values()]));
      return [...successors].map(([to, probability]) => ({ node: position.get(to)!, probability }));
    };
    const start = transitions(graph.root);
    const nodes = graph.nodes.map((node) => {
      const { stage, subproblem } = this.#subproblemOf(node);
      return { name: node.name, stage, factors: this.#factorsOf(node, subproblem), next: transitions(node) };
    });
    return {
      sense: this.#sense ?? "min",
      stages: [...this.#subproblems.values()].map(({ subproblem }) => subproblem.stage),
      nodes,
      start,
      initialState: Float64Array.from(this.#states, ([, state]) => readInitialValue(state)),
    };
  }

  #checkSum(part: JsonPart, owner: string, total: number): void {
    const warning = sumWarning(owner, total, this.#normalise);
    if (warning) this.warnings.push(`${part.place}: ${warning}`);
  }

  #subproblemOf(node: GraphNode): { stage: number; subproblem: Subproblem } {
    const reference = node.part.get("subproblem");
    const name = typeof reference.value === "string" ? reference.value : undefined;
    const known = this.#subproblems.get(name ?? node);
    if (known) return known;
    const part = name === undefined ? node.part : this.#file.get("subproblems").get(name);
    if (!part.isGiven || !reference.isGiven) reference.expected("the name of one of the subproblems");
    const subproblem = new Subproblem(name ?? node.name, part, this.#stateNames);
    this.#sense ??= subproblem.sense;
    if (subproblem.sense && subproblem.sense !== this.#sense)
      part.get("subproblem").get("objective").get("sense").expected(`${this.#sense}, as in the nodes before`);
    for (const warning of subproblem.warnings) this.warnings.push(warning);
    const read = { stage: this.#subproblems.size, subproblem };
    this.#subproblems.set(name ?? node, read);
    return read;
  }

  #factorsOf({ name, part }: GraphNode, subproblem: Subproblem): Factor[] {
    const list = part.get("realizations");
    const realisations = list.optionalItems();
    const { targets, valueNames, randomNames } = subproblem;
    if (realisations.length === 0)
      return randomNames.length === 0 ? [] : list.fail(`expected the values of ${showValue(randomNames[0])}`);
    if (realisations.length * targets.length > MOST_VALUES) list.fail("has too many values to hold; use fewer");
    const probabilities = Float64Array.from(realisations, (each) => each.get("probability").probability());
    const total = sum(probabilities);
    if (total === 0) list.fail("the probabilities are all 0, expected them to sum to 1");
    this.#checkSum(part, "its realizations", total);
    const values = new Float64Array(realisations.length * targets.length);
    for (const [at, each] of realisations.entries())
      values.set(subproblem.valuesAt(each.get("support")), at * targets.length);
    if (targets.length > 0) return [{ kind: "discrete", name, targets, valueNames, probabilities, values }];
    // Realisations that change nothing are one outcome.
    return Math.abs(total - 1) < 1e-12
      ? []
      : [{ kind: "discrete", name, targets, probabilities: Float64Array.of(total), values }];
  }
}

/** Reads a program in StochOptFormat, version 1 or 0.x. Its policy graph must have no cycle. */
export function parseSof(text: string, options?: SofOptions): ProgramFile {
  const input = new InputReader();
  const { source = "StochOptFormat text", normalise = false } = input.options(options, SOF_OPTIONS);
  if (typeof text !== "string") throw new InputError(source, `got ${showValue(text)}, expected the file's text`);
  const reader = new SofReader(JsonPart.parse(text, source), normalise);
  const program = reader.read();
  const more = reader.warnings.length - MOST_WARNINGS;
  const warnings = reader.warnings.slice(0, MOST_WARNINGS).concat(more > 0 ? `${source}: ${more} more warnings` : []);
  return { program: normalise ? normalised(program) : program, warnings: [...input.warnings, ...warnings] };
}
