import { InputCheck, InputError } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { OUTLINE } from "../input-shapes.js";
import type { ProgramNode, Stage, StochasticProgram, Transition } from "./program.js";
import { checkProbabilities, type StageBuilder, StageDraft } from "./stage-builder.js";

export interface ProgramOutline<State extends string> {
  /** Default "min". */
  readonly sense?: "min" | "max";
  readonly stages: number;
  /** Names all that one stage hands to the next, with the values before the first. */
  readonly initialState: Readonly<Record<State, number>>;
  /**
   * Makes the stages depend on each other through regimes, such as a tight or a loose market. The first stage has one
   * regime, and `transitions[t][i][j]` is the chance that regime i of stage t + 1 is followed by regime j.
   */
  readonly transitions?: readonly (readonly (readonly number[])[])[];
}

/** By stage, how many regimes it has. */
function regimeCounts({ stages, transitions }: ProgramOutline<string>): number[] {
  if (!transitions) return Array.from({ length: stages }, () => 1);
  if (!Array.isArray(transitions) || transitions.length !== stages - 1)
    throw new InputError("transitions", `expected ${stages - 1} matrices, one after each stage but the last`);
  const counts = [1];
  for (const [at, matrix] of transitions.entries()) {
    if (!Array.isArray(matrix) || matrix.length !== counts[at])
      throw new InputError(`transitions[${at}]`, `expected ${counts[at]} rows, one for each regime of stage ${at + 1}`);
    counts.push(matrix[0]?.length ?? 0);
    for (const [regime, row] of matrix.entries())
      checkProbabilities(`transitions[${at}][${regime}]`, row, counts[at + 1]!);
  }
  return counts;
}

/** A multistage program written in code. `writeStage` is called for each stage, and for each of its regimes. */
export function defineProgram<State extends string>(
  outline: ProgramOutline<State>,
  writeStage: (stage: StageBuilder<State>) => void,
): StochasticProgram {
  const reader = new InputReader();
  outline = reader.read("outline", outline, OUTLINE);
  const { sense = "min", initialState = {} as Record<State, number>, transitions } = outline ?? {};
  const check = new InputCheck();
  check.oneOf("sense", sense, ["min", "max"]);
  check.number("stages", outline?.stages, { whole: true, min: 1, max: 10_000 });
  const stateNames = Object.keys(initialState) as State[];
  for (const name of stateNames) check.within("initialState").number(name, initialState[name]);
  check.finish();

  const counts = regimeCounts(outline);
  const stages: Stage[] = [];
  const nodes: ProgramNode[] = [];
  for (const [at, count] of counts.entries()) {
    const firstLater = nodes.length + count;
    for (let regime = 0; regime < count; regime++) {
      const name = count === 1 ? `${at + 1}` : `${at + 1}/${regime}`;
      const draft = new StageDraft(name, at + 1, regime, stateNames, reader);
      writeStage(draft);
      const { stage, factors } = draft.finish();
      const chances = at + 1 === counts.length ? [] : (transitions?.[at]?.[regime] ?? [1]);
      const next = chances.flatMap((probability, later): Transition[] =>
        probability > 0 ? [{ node: firstLater + later, probability }] : [],
      );
      nodes.push({ name, stage: stages.push(stage) - 1, factors, next });
    }
  }
  return {
    sense,
    stages,
    nodes,
    start: [{ node: 0, probability: 1 }],
    initialState: Float64Array.from(stateNames, (name) => initialState[name]),
    warnings: reader.warnings,
  };
}
