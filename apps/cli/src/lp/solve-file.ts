import { join } from "node:path";
import { parseLp, parseMps } from "@freightopt/lp-core";
import { STOPPED } from "../shell/describe.js";
import { alignColumns, counted, percent } from "../shell/format.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { readTextFile } from "../shell/text-file.js";
import type { LpFlags } from "./command.js";
import { detectFormat } from "./detect-format.js";
import type { Outcome } from "./outcome.js";
import { solveFlow } from "./solve-flow.js";
import { solveLinear } from "./solve-linear.js";

const KINDS = { lp: "Linear program", mip: "Mixed-integer program", "min-cost-flow": "Min-cost flow" };

const finiteOrNull = (value: number | undefined): number | null => (Number.isFinite(value) ? value! : null);
const figure = (value: number): string => String(Number(value.toPrecision(12)));

async function writeTables({ tables }: Outcome, folder: string): Promise<string[]> {
  const { csvChunks, writeFilesAtomically } = await import("@freightopt/tables");
  const files = tables.map(({ name, header, rows }) => ({
    path: join(folder, name),
    chunks: csvChunks(header, rows()),
  }));
  await writeFilesAtomically(files);
  return files.map(({ path }) => path);
}

function summarise(outcome: Outcome, files: readonly string[]): string[] {
  const { kind, sense, size, status, stoppedBy, objective, bound, gap, detail } = outcome;
  const counts = Object.entries(size).map(([noun, count]) => counted(count, noun));
  const lines = [
    ["Model", `${KINDS[kind]}, to ${sense}imise: ${counts.join(", ")}`],
    ["Status", stoppedBy === "completed" ? status : `${status}, ${STOPPED[stoppedBy]}`],
  ];
  if (detail) lines.push(["Because", detail]);
  if (objective !== undefined) lines.push(["Objective", figure(objective)]);
  if (Number.isFinite(bound) && (kind === "mip" || status !== "optimal")) {
    lines.push(["Bound", `${figure(bound!)}${gap === undefined ? "" : ` (gap ${percent(gap, 4)})`}`]);
  }
  if (files.length > 0) lines.push(["Wrote", `${files.join(", ")}${objective === undefined ? ", with no rows" : ""}`]);
  return alignColumns(lines, 2);
}

export async function solveFile(path: string, flags: LpFlags, context: CommandContext): Promise<Answer> {
  const text = await readTextFile(path, { expected: "an MPS, LP or DIMACS model", warn: context.warn });
  const format = flags.format ?? detectFormat(path, text);
  const outcome =
    format === "dimacs"
      ? solveFlow(text, path, context)
      : await solveLinear((format === "mps" ? parseMps : parseLp)(text, path), flags, context);
  const files = flags.out === undefined ? [] : await writeTables(outcome, flags.out);
  const { status, stoppedBy, kind, sense, detail, size } = outcome;
  const [objective, bound, gap] = [outcome.objective, outcome.bound, outcome.gap].map(finiteOrNull);
  const counts = Object.fromEntries(Object.entries(size).map(([noun, count]) => [`${noun}s`, count]));
  return {
    json: { status, objective, bound, gap, stoppedBy, detail, kind, sense, ...counts, files },
    summary: summarise(outcome, files),
  };
}
