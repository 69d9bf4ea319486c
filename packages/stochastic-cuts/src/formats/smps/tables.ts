/** The stoch file's distributions and scenarios with every inherited value filled in. */
import { sum } from "@freightopt/foundation/internal";
import { MOST_VALUES, sumWarning } from "../numbers.js";
import type { Element } from "./elements.js";
import type { SectionReader } from "./section-reader.js";
import type { Distribution, Scenario, Stoch } from "./stoch.js";

/** Elements that move together, and their values in each outcome. */
export interface Table {
  readonly name: string;
  readonly line: number;
  readonly elements: readonly Element[];
  readonly outcomes: readonly { readonly probability: number; readonly values: Float64Array }[];
}

/** A table, and the period in which its outcome becomes known. */
export type Block = Table & { readonly period: number };

export type Continuous = Extract<Distribution, { kind: "uniform" | "normal" }> & { readonly period: number };

export function checkSize(file: SectionReader, line: number, outcomes: number, width: number): void {
  if (outcomes * (width + 50) > MOST_VALUES)
    file.failAt(line, `this makes ${outcomes} outcomes of ${width} values, which is too many to hold; use fewer`);
}

function checkSum(file: SectionReader, { name, line, outcomes }: Table, normalise: boolean): void {
  const total = sum(outcomes.map(({ probability }) => probability));
  if (total === 0) file.failAt(line, `the probabilities of ${name} are all 0, expected them to sum to 1`);
  const warning = sumWarning(name, total, normalise);
  if (warning) file.failIfCutShort(`the probabilities of ${name} do not sum to 1`);
  file.warnAt(line, "sum", warning);
}

/** A scenario takes from its parent what it does not state. The outcomes are in the scenarios' order. */
export function scenarioTable(file: SectionReader, scenarios: readonly Scenario[], normalise: boolean): Table {
  const elements = new Map<Element, number>();
  for (const { changes } of scenarios)
    for (const element of changes.keys()) if (!elements.has(element)) elements.set(element, elements.size);
  const line = scenarios[0]?.line ?? 0;
  checkSize(file, line, scenarios.length, elements.size);
  const known = new Map<Scenario | undefined, Float64Array>();
  known.set(
    undefined,
    Float64Array.from(elements.keys(), ({ coreValue }) => coreValue),
  );
  const outcomes = scenarios.map((scenario) => {
    const values = known.get(scenario.parent)!.slice();
    for (const [element, value] of scenario.changes) values[elements.get(element)!] = value;
    known.set(scenario, values);
    return { probability: scenario.probability, values };
  });
  const table = { name: "the scenarios", line, elements: [...elements.keys()], outcomes };
  if (scenarios.length > 0) checkSum(file, table, normalise);
  return table;
}

/** A block's later realisations take from its first what they do not state. */
function blockOf(file: SectionReader, distribution: Distribution & { kind: "discrete" }): Block {
  const { name, line, realisations } = distribution;
  const elements = [...new Set(realisations.flatMap(({ changes }) => [...changes.keys()]))];
  checkSize(file, line, realisations.length, elements.length);
  const first = realisations[0]!.changes;
  const outcomes = realisations.map(({ probability, changes }) => ({
    probability,
    values: Float64Array.from(elements, (element) => changes.get(element) ?? first.get(element) ?? element.coreValue),
  }));
  const earliest = elements.reduce((least, element) => Math.min(least, usualPeriod(element)), Infinity);
  return { name, line, elements, outcomes, period: distribution.period ?? earliest };
}

/** With no period stated, the objective's constant is taken to be known after the first decision. */
const usualPeriod = ({ kind, period }: Element): number => (kind === "constant" ? 1 : period);

/** Every pair of outcomes of two blocks. */
function product(file: SectionReader, first: Block, second: Block): Block {
  const elements = [...first.elements, ...second.elements];
  checkSize(file, second.line, first.outcomes.length * second.outcomes.length, elements.length);
  const outcomes = first.outcomes.flatMap((one) =>
    second.outcomes.map((other) => ({
      probability: one.probability * other.probability,
      values: Float64Array.from([...one.values, ...other.values]),
    })),
  );
  return { ...first, name: `${first.name} and ${second.name}`, elements, outcomes };
}

/** A row's right-hand side and its range both move its limits, so they must be in one block. */
function joinRanges(file: SectionReader, separate: readonly Block[]): Block[] {
  let blocks = [...separate];
  for (const { row } of separate.flatMap(({ elements }) => elements.filter(({ kind }) => kind === "range"))) {
    const [first, second] = blocks.filter(({ elements }) => elements.some((own) => own.row === row && own.column < 0));
    if (second && second.period === first!.period)
      blocks = blocks.flatMap((block) =>
        block === second ? [] : block === first ? product(file, first, second) : block,
      );
  }
  return blocks;
}

export function independentParts(
  file: SectionReader,
  { distributions }: Stoch,
  lastPeriod: number,
  normalise: boolean,
): { blocks: Block[]; continuous: Continuous[] } {
  const blocks: Block[] = [];
  const continuous: Continuous[] = [];
  for (const distribution of distributions) {
    if (distribution.kind === "discrete") {
      const block = blockOf(file, distribution);
      checkSum(file, block, normalise);
      blocks.push({ ...block, period: Math.min(block.period, lastPeriod) });
    } else {
      const period = Math.min(distribution.period ?? usualPeriod(distribution.element), lastPeriod);
      continuous.push({ ...distribution, period });
    }
  }
  return { blocks: joinRanges(file, blocks), continuous };
}

/** The numbers of a stage that an element sets. */
function claimsOf({ kind, row, column }: Element): string[] {
  if (kind === "fixed") return [`lower ${column}`, `upper ${column}`];
  if (kind === "range" || kind === "rightSide") return [`limits ${row}`];
  return [kind === "entry" ? `entry ${row} ${column}` : `${kind} ${column}`];
}

/** No number may be set by two independent parts, or twice by one. */
export function checkSeparate(file: SectionReader, parts: readonly Omit<Table, "outcomes">[]): void {
  const owners = new Map<string, { part: Omit<Table, "outcomes">; element: Element }>();
  for (const part of parts)
    for (const element of part.elements)
      for (const claim of claimsOf(element)) {
        const owner = owners.get(claim);
        if (owner && (owner.part !== part || owner.element === element || element.column >= 0))
          file.failAt(
            Math.max(part.line, element.line),
            `${element.name} is already set through ${owner.element.name} from line ${owner.part.line} on; expected one distribution for it`,
          );
        owners.set(claim, { part, element });
      }
}
