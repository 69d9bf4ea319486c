import { InputError, showValue } from "@freightopt/foundation";
import type { Conflict, Cut, NodeCuts } from "../engine/cuts.js";
import type { MeanCvar } from "../engine/risk.js";
import { targetsOf } from "../model/outcomes.js";
import type { StochasticProgram } from "../model/program.js";
import { NO_CUTS } from "./cut-policy.js";

const FORMAT = "freightopt-cuts";
const FORMAT_VERSION = 1;

interface SavedCut {
  readonly intercept: number;
  /** By the node's `states`. */
  readonly slopes: readonly number[];
}

/** Cuts as plain JSON. They are on the cost to minimise, which for a maximisation is minus the objective. */
export interface SavedCuts {
  readonly format: typeof FORMAT;
  readonly formatVersion: typeof FORMAT_VERSION;
  /** Of the program's data, apart from its initial state. */
  readonly fingerprint: string;
  readonly risk: MeanCvar | null;
  /** True if they come from a sample of the outcomes: they decide, but prove no bound. */
  readonly isSampled: boolean;
  readonly nodes: readonly {
    readonly name: string;
    /** What the node hands on. */
    readonly states: readonly string[];
    readonly optimality: readonly SavedCut[];
    readonly feasibility: readonly (SavedCut & { readonly conflict: Conflict })[];
  }[];
}

const bits = new DataView(new ArrayBuffer(8));

/**
 * A sum of hashes of every number with the names of its place. It is the same however a program orders its rows, columns
 * and nodes, so that stored cuts outlast a change in the readers. It guards against slips, not against forgery.
 */
function fingerprintOf({ nodes, stages, sense }: StochasticProgram): string {
  let total = 0;
  const hashOf = (text: string, seed = 0x811c9dc5): number => {
    let hash = seed;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    return hash;
  };
  const add = (place: number, value: number): void => {
    // Single precision lets sums that differ in their last digits agree.
    bits.setFloat32(0, value + 0);
    const mixed = Math.imul(place ^ Math.imul(bits.getInt32(0), 0x9e3779b1), 0x85ebca6b);
    total = (total + Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35)) >>> 0;
  };
  const names = stages.map(({ name, columns, rows }) => ({
    columns: columns.names.map((own) => hashOf(own, hashOf(`${sense} ${name} column`))),
    rows: rows.names.map((own) => hashOf(own, hashOf(`${name} row`))),
  }));
  for (const [at, { columns, rows, entries, offset }] of stages.entries()) {
    add(0, offset);
    for (const [field, list] of [columns.cost, columns.lower, columns.upper].entries())
      for (const [column, value] of list.entries()) add(names[at]!.columns[column]! + field, value);
    for (const [field, list] of [rows.lower, rows.upper].entries())
      for (const [row, value] of list.entries()) add(names[at]!.rows[row]! + field, value);
    for (const [entry, value] of entries.value.entries())
      add(names[at]!.rows[entries.row[entry]!]! ^ names[at]!.columns[entries.column[entry]!]!, value);
  }
  for (const node of nodes) {
    const { rows, columns } = names[node.stage]!;
    const places = targetsOf(node).map(
      (target) =>
        hashOf(target.kind, hashOf(node.name)) ^
        ("row" in target ? rows[target.row]! : 0) ^
        ("column" in target ? columns[target.column]! : 0),
    );
    for (const factor of node.factors) {
      const own = places.splice(0, factor.targets.length);
      for (const [at, place] of own.entries()) {
        if (factor.kind !== "discrete")
          for (const parameter of factor.parameters) add(place, parameter + factor.shifts[at]!);
        else
          for (const [pick, chance] of factor.probabilities.entries())
            add(place ^ Math.round(chance * 1e9), factor.values[pick * own.length + at]!);
      }
    }
    for (const { node: later, probability } of node.next)
      add(hashOf(nodes[later]!.name, hashOf(node.name)), probability);
  }
  return total.toString(16).padStart(8, "0");
}

export function statesAfter({ nodes, stages }: StochasticProgram, node: number): readonly string[] {
  const later = nodes[node]!.next[0];
  return later ? stages[nodes[later.node]!.stage]!.stateNames : [];
}

export function saveCuts(
  program: StochasticProgram,
  cuts: readonly NodeCuts[],
  risk: MeanCvar | undefined,
  isSampled: boolean,
): SavedCuts {
  const plain = <Own extends Cut>(cut: Own) => ({ ...cut, slopes: [...cut.slopes] });
  const nodes = program.nodes.flatMap(({ name, next }, node) => {
    const { optimality, feasibility } = cuts[node] ?? NO_CUTS;
    return next.length > 0
      ? [
          {
            name,
            states: statesAfter(program, node),
            optimality: optimality.map(plain),
            feasibility: feasibility.map(plain),
          },
        ]
      : [];
  });
  return {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    fingerprint: fingerprintOf(program),
    risk: risk ?? null,
    isSampled,
    nodes,
  };
}

/** Checks saved cuts against the program, and returns them by node. */
export async function restoreCuts(program: StochasticProgram, saved: SavedCuts): Promise<NodeCuts[]> {
  if (saved?.format !== FORMAT)
    throw new InputError("cuts", `has no "format": "${FORMAT}"; give the cuts of an earlier solve`);
  if (saved.formatVersion !== FORMAT_VERSION) {
    const found = `got ${showValue(saved.formatVersion)}, but this release reads version ${FORMAT_VERSION}`;
    throw new InputError("cuts.formatVersion", `${found}; upgrade freightopt, or train again`);
  }
  (await import("./saved-cuts-schema.js")).checkSavedCuts(saved);
  if (saved.fingerprint !== fingerprintOf(program))
    throw new InputError(
      "cuts",
      "were made for another program, or for this one with other data, where they need not hold; read the same files, normalised or not as they were then, or train again",
    );
  const names = new Set(program.nodes.map(({ name }) => name));
  const stray = saved.nodes.find(({ name }) => !names.has(name));
  if (stray) throw new InputError("cuts", `name a stage ${showValue(stray.name)} that the program lacks; train again`);
  const byName = new Map(saved.nodes.map((node) => [node.name, node]));
  return program.nodes.map(({ name }, node) => {
    const own = byName.get(name);
    if (!own) return NO_CUTS;
    const positions = statesAfter(program, node).map((state) => own.states.indexOf(state));
    if (positions.includes(-1) || positions.length !== own.states.length)
      throw new InputError("cuts", `name other states after ${showValue(name)} than the program has; train again`);
    const typed = <Own extends SavedCut>(cut: Own) => ({
      ...cut,
      slopes: Float64Array.from(positions, (at) => cut.slopes[at]!),
    });
    return { optimality: own.optimality.map(typed), feasibility: own.feasibility.map(typed) };
  });
}
