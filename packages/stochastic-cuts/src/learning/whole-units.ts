import type { Factor, Stage, StochasticProgram } from "../model/program.js";
import type { TwoStages } from "./two-stages.js";

const isWhole = (value: number): boolean => Math.round(value) === value;
const isUnit = (value: number): boolean => value === 0 || Math.abs(value) === 1;

const hasWholeData = ({ columns, rows, entries }: Stage): boolean =>
  entries.value.every(isUnit) &&
  [columns.lower, columns.upper, rows.lower, rows.upper].every((all) => all.every(isWhole));

function keepsDataWhole(factor: Factor): boolean {
  const { targets } = factor;
  const isPrice = ({ kind }: Factor["targets"][number]): boolean => kind === "cost" || kind === "offset";
  if (factor.kind !== "discrete") return targets.every(isPrice);
  return factor.values.every((value, at) => {
    const target = targets[at % targets.length]!;
    return isPrice(target) || (target.kind === "entry" ? isUnit : isWhole)(value);
  });
}

/** Whether some rows can be negated so that each column, whose entries are all ±1, leaves one row and enters another. */
function isNetwork({ entries, rows, stateIn }: Stage): boolean {
  const fixed = new Set(stateIn);
  const byColumn = new Map<number, number[]>();
  for (const [at, column] of entries.column.entries())
    if (entries.value[at] !== 0 && !fixed.has(column)) byColumn.set(column, [...(byColumn.get(column) ?? []), at]);
  const links = rows.names.map((): { row: number; flip: number }[] => []);
  for (const [one, other, third] of byColumn.values()) {
    if (third !== undefined) return false;
    if (other === undefined) continue;
    const flip = -entries.value[one!]! * entries.value[other]!;
    links[entries.row[one!]!]!.push({ row: entries.row[other]!, flip });
    links[entries.row[other]!]!.push({ row: entries.row[one!]!, flip });
  }
  const signs = new Int8Array(links.length);
  for (const root of signs.keys()) {
    if (signs[root] !== 0) continue;
    signs[root] = 1;
    const reached = [root];
    for (const from of reached) {
      for (const { row, flip } of links[from]!) {
        if (signs[row] === -flip * signs[from]!) return false;
        if (signs[row] === 0) reached.push(row);
        signs[row] = flip * signs[from]!;
      }
    }
  }
  return true;
}

export const countsWholeUnits = ({ stages, nodes, initialState }: StochasticProgram): boolean =>
  initialState.every(isWhole) &&
  stages.every(hasWholeData) &&
  nodes.every(({ factors }) => factors.every(keepsDataWhole));

/**
 * Whether the first stage is a network, in a program whose limits are all whole and whose coefficients are all ±1.
 * Curves that bend only at whole numbers then give whole plans, without branching.
 */
export const isWholeNetwork = ({ program, stage }: TwoStages): boolean => countsWholeUnits(program) && isNetwork(stage);
