import { createModel, type LinearResult, type ModelFile } from "@freightopt/lp-core";
import type { CommandContext } from "../shell/run-command.js";
import type { LpFlags } from "./command.js";
import type { Outcome, OutputTable } from "./outcome.js";

type NamedProblem = ModelFile["problem"];

const NAMES_SHOWN = 10;
const NEGLIGIBLE_WEIGHT = 1e-9;

function listNames(names: readonly string[]): string {
  const rest = names.length - NAMES_SHOWN;
  return `${names.slice(0, NAMES_SHOWN).join(", ")}${rest > 0 ? ` and ${rest} more` : ""}`;
}

function explain({ rows, columns }: NamedProblem, result: LinearResult): string | undefined {
  if (result.status !== "infeasible" && result.status !== "unbounded") return undefined;
  const crossed = columns.names.filter((_, at) => columns.lower![at]! > columns.upper![at]!);
  if (crossed.length > 0) return `these columns have a lower bound above their upper bound: ${listNames(crossed)}`;
  const { ray, status } = result;
  if (!ray) return undefined;
  const largest = ray.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  const { names } = status === "infeasible" ? rows : columns;
  const involved = listNames(names.filter((_, at) => Math.abs(ray[at]!) > NEGLIGIBLE_WEIGHT * largest));
  return status === "infeasible"
    ? `these rows cannot all hold within the columns' bounds: ${involved}`
    : `the objective improves without end by moving these columns: ${involved}`;
}

function tablesOf({ rows, columns, entries }: NamedProblem, result: LinearResult): OutputTable[] {
  const solution = "values" in result ? result : undefined;
  return [
    {
      name: "solution.csv",
      header: ["column", "value", "reduced_cost"],
      rows: () =>
        Array.from(solution?.values ?? [], (value, at) => [columns.names[at], value, solution?.reducedCosts?.[at]]),
    },
    {
      name: "duals.csv",
      header: ["row", "activity", "dual"],
      rows() {
        if (!solution) return [];
        const activity = new Float64Array(rows.names.length);
        for (let at = 0; at < entries.value.length; at++) {
          activity[entries.row[at]!]! += entries.value[at]! * solution.values[entries.column[at]!]!;
        }
        return rows.names.map((name, at) => [name, activity[at], solution.rowDuals?.[at]]);
      },
    },
  ];
}

export async function solveLinear(file: ModelFile, flags: LpFlags, context: CommandContext): Promise<Outcome> {
  const { problem, warnings } = file;
  for (const warning of warnings) context.warn(warning);
  const integerCount = flags.relax ? 0 : Array.from(problem.columns.integer ?? []).filter(Boolean).length;
  const model = await createModel(problem);
  try {
    const result = model.solve({ ...context.runOptions(), relax: flags.relax, gap: flags.gap, ray: true });
    if (result.detail) context.warn(`the answer is not proved: ${result.detail}`);
    const size = { row: model.rowCount, column: model.columnCount };
    return {
      ...result,
      kind: integerCount > 0 ? "mip" : "lp",
      sense: problem.sense ?? "min",
      size: integerCount > 0 ? { ...size, integer: integerCount } : size,
      detail: result.detail ?? explain(problem, result),
      tables: tablesOf(problem, result),
    };
  } finally {
    model.dispose();
  }
}
