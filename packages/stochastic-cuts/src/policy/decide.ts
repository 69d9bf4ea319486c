import { InputCheck, InputError, Run, type RunOptions, showValue } from "@freightopt/foundation";
import { InputReader, RUN_OPTIONS } from "@freightopt/foundation/internal";
import type { Conflict } from "../engine/cuts.js";
import { SITUATION } from "../input-shapes.js";
import { meanValues, outcomeCount, targetName, targetsOf } from "../model/outcomes.js";
import type { Stage, StochasticProgram } from "../model/program.js";
import { asMinimisation } from "../model/transform.js";
import { ScaledProgram } from "../model/units.js";
import type { NamedValue } from "../result.js";
import { CutPolicy } from "./cut-policy.js";
import { restoreCuts, type SavedCuts, statesAfter } from "./saved-cuts.js";

/** How things stand at one stage. */
export interface Situation {
  /** The name of the node. Default: the first. */
  readonly stage?: string;
  /** What the stage before handed on, by name. At the first stage, those left out keep their initial values. */
  readonly state?: Readonly<Record<string, number>>;
  /** What chance did in this stage, by the name of the random value or of the constraint that it sets. */
  readonly outcome?: Readonly<Record<string, number>>;
}

export type Decision =
  | {
      readonly status: "optimal";
      readonly stage: string;
      readonly decisions: readonly NamedValue[];
      /** What is handed on. */
      readonly state: readonly NamedValue[];
      /** Of this stage alone. */
      readonly objective: number;
      /** Of all later stages, by the cuts, which never overstate a cost or understate a gain. `null` if they say nothing. */
      readonly futureObjective: number | null;
    }
  | { readonly status: "infeasible"; readonly stage: string; readonly conflict: Conflict }
  | { readonly status: "unbounded" | "no-solution"; readonly stage: string };

/** A stage's own columns with their values. */
export function namedDecisions({ columns, stateIn }: Stage, values: Float64Array): NamedValue[] {
  const incoming = new Set(stateIn);
  return columns.names.flatMap((name, column) => (incoming.has(column) ? [] : [{ name, value: values[column]! + 0 }]));
}

/** What a node hands on, given the values of its columns. */
export function namedState(program: StochasticProgram, node: number, values: Float64Array): NamedValue[] {
  const { stateOut } = program.stages[program.nodes[node]!.stage]!;
  return statesAfter(program, node).map((name, at) => ({ name, value: values[stateOut[at]!]! + 0 }));
}

const SHOWN_NAMES = 10;
const some = (names: readonly string[]): string =>
  names.length === 0
    ? "there are none"
    : `there are ${names.slice(0, SHOWN_NAMES).join(", ")}${names.length > SHOWN_NAMES ? " and more" : ""}`;

/** One value for each entry of `aliases`, given under any of its names, or else its fallback. */
function readValues(
  check: InputCheck,
  field: string,
  given: Situation["state"] = {},
  aliases: readonly string[][],
  fallback: readonly (number | undefined)[],
): Float64Array {
  const values = new Map(Object.entries(given).filter(([, value]) => value !== null));
  const known = new Set(aliases.flat());
  check.within(field);
  for (const [name, value] of values) {
    if (known.has(name)) check.number(name, value);
    else check.fail(name, `the stage has no such name; ${some([...new Set(aliases.map(([first]) => first!))])}`);
  }
  const found = aliases.map(
    (names, at) => names.map((name) => values.get(name)).find((value) => value !== undefined) ?? fallback[at],
  );
  for (const name of new Set(aliases.filter((_, at) => found[at] === undefined).map(([first]) => first!)))
    check.fail(name, "is missing; give its value");
  return Float64Array.from(found, (value) => value ?? 0);
}

/** What to do at one stage, in any state, by the cuts of an earlier solve. */
export async function decide(
  program: StochasticProgram,
  cuts: SavedCuts,
  situation?: Situation,
  options?: RunOptions,
): Promise<Decision & { readonly warnings: string[] }> {
  const reader = new InputReader();
  const run = new Run(reader.options(options, RUN_OPTIONS));
  const decision = await decideIn(program, cuts, reader.read("situation", situation ?? {}, SITUATION), run);
  return { ...decision, warnings: [...(program.warnings ?? []), ...reader.warnings] };
}

async function decideIn(
  program: StochasticProgram,
  cuts: SavedCuts,
  situation: Situation,
  run: Run,
): Promise<Decision> {
  const { nodes, stages, start, initialState } = program;
  const node = situation.stage === undefined ? start[0]!.node : nodes.findIndex(({ name }) => name === situation.stage);
  if (node === -1)
    throw new InputError(
      "stage",
      `no stage is named ${showValue(situation.stage)}; ${some(nodes.map(({ name }) => name))}`,
    );
  const { name, factors } = nodes[node]!;
  const stage = stages[nodes[node]!.stage]!;

  const check = new InputCheck();
  const isFirst = start.some((first) => first.node === node);
  const state = readValues(
    check,
    "state",
    situation.state,
    stage.stateNames.map((own) => [own]),
    isFirst ? [...initialState] : [],
  );
  const means = meanValues(nodes[node]!);
  const slots = factors.flatMap((factor) =>
    factor.targets.map((target, at) => ({
      aliases: [...(factor.valueNames?.[at] ? [factor.valueNames[at]] : []), targetName(stage, target)],
      isCertain: outcomeCount({ ...nodes[node]!, factors: [factor] }) === 1,
    })),
  );
  const given = readValues(
    check,
    "outcome",
    situation.outcome,
    slots.map(({ aliases }) => aliases),
    slots.map(({ isCertain }, at) => (isCertain ? means[at] : undefined)),
  );
  check.finish();

  const sign = program.sense === "min" ? 1 : -1;
  const values = given.map((value, at) =>
    ["cost", "offset"].includes(targetsOf(nodes[node]!)[at]!.kind) ? sign * value : value,
  );
  const scaled = new ScaledProgram(asMinimisation(program));
  const policy = new CutPolicy(scaled.program, scaled.scaledCuts(await restoreCuts(program, cuts)));
  try {
    const result = await policy.decide(
      scaled.scaledState(node, state),
      { node, values: scaled.scaledOutcome(node, values) },
      run,
    );
    if (result.status === "infeasible") return { status: "infeasible", stage: name, conflict: result.conflict };
    if (result.status !== "solved")
      return { status: result.status === "stopped" ? "no-solution" : "unbounded", stage: name };
    const handedOn = scaled.statedState(node, result.state);
    return {
      status: "optimal",
      stage: name,
      decisions: namedDecisions(stage, scaled.statedValues(node, result.values)),
      state: statesAfter(program, node).map((own, at) => ({ name: own, value: handedOn[at]! + 0 })),
      objective: (sign * result.cost) / scaled.money + 0,
      futureObjective: result.bound === -Infinity ? null : (sign * (result.bound - result.cost)) / scaled.money + 0,
    };
  } finally {
    policy.dispose();
  }
}
