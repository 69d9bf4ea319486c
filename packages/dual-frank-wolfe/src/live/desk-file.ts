import { InputError } from "@freightopt/foundation";
import { openStored } from "../open-stored.js";
import { conditionsOf, withLists } from "../plan-file.js";
import type { DeskProblem } from "../problem.js";
import type { DeskEvent } from "./events.js";

const FORMAT = "freightopt-desk";
const FORMAT_VERSION = 1;

interface DeskFile {
  readonly problem: DeskProblem;
  readonly seed: number;
  readonly events: readonly DeskEvent[];
}

/** A curve of points is stored once and named by its number, so loads that shared it share it again when read. */
export function writeDeskFile({ problem, seed, events }: DeskFile): string {
  const numberOf = new Map<unknown, number>();
  const withCurveNumbers = (field: string, value: { kind?: string } | null): unknown => {
    if (value?.kind !== "points") return withLists(field, value);
    if (!numberOf.has(value)) numberOf.set(value, numberOf.size);
    return { kind: "points", number: numberOf.get(value) };
  };
  const { loads, contracts, pairs } = problem;
  const day = { seed, problem: { ...conditionsOf(problem), loads, contracts, pairs }, events };
  const fields = JSON.stringify(day, withCurveNumbers).slice(1, -1);
  const curves = JSON.stringify([...numberOf.keys()], withLists);
  return `{"format":"${FORMAT}","formatVersion":${FORMAT_VERSION},${fields},"curves":${curves}}\n`;
}

/** The desk checks the problem, the seed and each event when it is given them. */
export function readDeskFile(text: string): DeskFile {
  const { curves, ...day } = openStored(text, "desk", FORMAT, FORMAT_VERSION) as DeskFile & { curves: unknown[] };
  for (const [field, list] of Object.entries({ curves, events: day.events })) {
    if (!Array.isArray(list))
      throw new InputError(`desk.${field}`, "expected a list; the file is damaged, so restore it");
  }
  return JSON.parse(JSON.stringify(day), (_, value) => (value?.kind === "points" ? curves[value.number] : value));
}
