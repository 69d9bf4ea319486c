/** SMPS, after Birge and others, "A Standard Input Format for Multiperiod Stochastic Linear Programs". */
import { InputError, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { SMPS_OPTIONS } from "../../input-shapes.js";
import type { Factor, ProgramFile, StochasticProgram } from "../../model/program.js";
import { normalised } from "../../model/transform.js";
import { type Core, readCore } from "./core.js";
import { Layout } from "./layout.js";
import { continuousFactor, discreteFactor, nodesOf } from "./nodes.js";
import type { SectionReader } from "./section-reader.js";
import { type Stoch, StochReader } from "./stoch.js";
import { type Block, checkSeparate, independentParts, scenarioTable } from "./tables.js";
import { type Periods, TimeReader } from "./time.js";
import { blockTree, knownPeriods, scenarioTree } from "./tree.js";

/** One string for each of the three files. */
export interface SmpsFiles {
  readonly core: string;
  readonly time: string;
  readonly stoch: string;
}

export interface SmpsOptions {
  /** The files' names, for errors and warnings. */
  readonly sources?: Partial<SmpsFiles>;
  /** Scales probabilities to sum to 1. By default they are used as written. */
  readonly normalise?: boolean;
}

function programOf(
  core: Core,
  periods: Periods,
  stoch: Stoch,
  file: SectionReader,
  normalise: boolean,
): StochasticProgram {
  const { names } = periods;
  const table = scenarioTable(file, stoch.scenarios, normalise);
  const { blocks, continuous } = independentParts(file, stoch, names.length - 1, normalise);
  const parts = [...blocks, ...continuous.map((part) => ({ ...part, elements: [part.element] }))];
  checkSeparate(file, [table, ...parts]);
  const known = knownPeriods(stoch.scenarios, table);
  for (const { elements, period } of parts) for (const element of elements) known.set(element, period);
  for (const [{ kind, row, name, line, period: own }, period] of known) {
    if (period <= own || kind === "cost" || kind === "constant") continue;
    const late = `${name} belongs to ${names[own]} but is known only in ${names[period]}`;
    if (row < 0)
      file.failAt(line, `${late}; expected a bound to be known when its column is decided, so make it a row`);
    file.warnAt(line, "late", `${late}, so its row must hold in every outcome`);
  }

  const layout = new Layout(core, periods, known);
  const isEarly = ({ elements, period }: Pick<Block, "elements" | "period">): boolean =>
    elements.some((element) => layout.stageOf(element) > period);
  const early = blocks.filter(isEarly);
  for (const part of parts.filter(isEarly)) {
    const ahead = `${part.name} is known in ${names[part.period]}, before the period in which it takes effect`;
    if ("element" in part) file.failAt(part.line, `${ahead}; expected a DISCRETE distribution for that`);
    if (stoch.scenarios.length > 0) file.failAt(part.line, `${ahead}; expected it among the SCENARIOS`);
    file.warnAt(part.line, "early", `${ahead}, so the decisions in between can use it`);
  }
  const independent = names.map((): Factor[] => []);
  for (const block of blocks.filter((each) => !isEarly(each)))
    independent[block.period]!.push(
      discreteFactor(block.name, layout.settings(block.elements, block.period), block.outcomes),
    );
  for (const part of continuous)
    independent[part.period]!.push(continuousFactor(part, layout.settings([part.element], part.period)));
  const tree =
    stoch.scenarios.length > 0
      ? scenarioTree(stoch.scenarios, table, names.length, (element) => layout.stageOf(element) === 0)
      : blockTree(file, early, names.length);
  const { nodes, start } = nodesOf(layout, tree, independent);
  return { sense: core.sense, stages: layout.stages, nodes, start, initialState: new Float64Array() };
}

/** Reads a program from the texts of its core, time and stoch files, in the free or the fixed layout. */
export function parseSmps(texts: SmpsFiles, options?: SmpsOptions): ProgramFile {
  const reader = new InputReader();
  const { sources = {}, normalise = false } = reader.options(options, SMPS_OPTIONS);
  for (const part of ["core", "time", "stoch"] as const)
    if (typeof texts?.[part] !== "string")
      throw new InputError(part, `got ${showValue(texts?.[part])}, expected the text of the ${part} file`);
  const core = readCore(texts.core, sources.core ?? "core file");
  const time = new TimeReader(sources.time ?? "time file", core);
  const periods = time.read(texts.time);
  const file = new StochReader(sources.stoch ?? "stoch file", core, periods);
  const program = programOf(core, periods, file.read(texts.stoch), file, normalise);
  return {
    program: normalise ? normalised(program) : program,
    warnings: [...reader.warnings, ...core.warnings, ...time.warnings, ...file.warnings],
  };
}
