import type { Run } from "@freightopt/foundation";
import { limitsOf, sum } from "@freightopt/foundation/internal";
import { createModel, type LinearModel } from "@freightopt/lp-core";
import type { Grid } from "./grid.js";
import type { Placement } from "./scenarios.js";

const NODE_LIMIT = 500;
const TOLERANCE = 1e-6;

/** The banks with the largest chance × congestion. */
export function riskiestBanks({ chances, congestionCosts }: Grid, count: number): Placement {
  const risks = chances.map((chance, bank) => chance * congestionCosts[bank]!);
  return [...risks.keys()].sort((one, other) => risks[other]! - risks[one]!).slice(0, count);
}

/** Adds, for each bank whose saving `values` overstate, the row that is tight there. Whether there was one. */
function addCuts(
  model: LinearModel,
  offers: readonly (readonly { spare: number; saving: number }[])[],
  values: Float64Array,
): boolean {
  const upper: number[] = [];
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  for (const [bank, own] of offers.entries()) {
    let covered = 0;
    const last = own.find(({ spare }) => {
      covered += values[spare]!;
      return covered >= 1 - TOLERANCE;
    });
    const level = last?.saving ?? 0;
    const better = own.filter(({ saving }) => saving > level);
    const reached = level + sum(better.map(({ spare, saving }) => (saving - level) * values[spare]!));
    if (values[offers.length + bank]! <= reached + 10 * TOLERANCE) continue;
    entries.row.push(upper.length, ...better.map(() => upper.length));
    entries.column.push(offers.length + bank, ...better.map(({ spare }) => spare));
    entries.value.push(1, ...better.map(({ saving }) => level - saving));
    upper.push(level);
  }
  if (upper.length > 0) model.addRows({ upper }, entries);
  return upper.length > 0;
}

/**
 * The best placement if every failure could have its best spare, and a proved limit on what any placement saves.
 * The MIP has a column for each spare and one for each bank's saving, and Benders rows in place of a column for each pair.
 */
export async function placeByMedian(
  grid: Grid,
  count: number,
  run: Run,
): Promise<{ placement: Placement; mostSaving: number }> {
  if (run.interruption) return { placement: riskiestBanks(grid, count), mostSaving: Infinity };
  const { chances, savings } = grid;
  const banks = [...chances.keys()];
  const scale = Math.max(...savings.map((row) => Math.max(...row))) / 1000 || 1;
  const likeliest = Math.max(...chances) || 1;
  const offers = banks.map((bank) =>
    savings
      .map((row, spare) => ({ spare, saving: row[bank]! / scale }))
      .sort((one, other) => other.saving - one.saving),
  );
  const model = await createModel({
    sense: "max",
    columns: {
      cost: [...banks.map(() => 0), ...chances.map((chance) => chance / likeliest)],
      upper: [...banks.map(() => 1), ...offers.map((own) => own[0]!.saving)],
      integer: [...banks.map(() => true), ...banks.map(() => false)],
    },
    rows: { lower: [count], upper: [count] },
    entries: { row: banks.map(() => 0), column: banks, value: banks.map(() => 1) },
  });
  let [placement, mostSaving] = [riskiestBanks(grid, count), Infinity];
  try {
    for (let relax = true; !run.interruption; await run.breathe()) {
      const result = model.solve({ ...limitsOf(run), relax, nodeLimit: NODE_LIMIT });
      if (!("values" in result)) break;
      const { values, bound } = result;
      mostSaving = Math.min(mostSaving, bound * scale * likeliest);
      const isWhole = banks.every((bank) => Math.abs(values[bank]! - Math.round(values[bank]!)) < 1e-9);
      if (isWhole) placement = banks.filter((bank) => values[bank]! > 0.5);
      run.report({ stage: "solving the p-median", iteration: model.rowCount });
      if (addCuts(model, offers, values)) continue;
      if (isWhole) break;
      relax = false;
    }
  } finally {
    model.dispose();
  }
  return { placement, mostSaving };
}
