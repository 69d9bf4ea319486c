import { type Run, SolverError } from "@freightopt/foundation";
import { limitsOf, sum } from "@freightopt/foundation/internal";
import { createModel, type LinearProblem } from "@freightopt/lp-core";
import type { Echelons } from "./echelons.js";
import type { ReturnPrices } from "./relaxation.js";

/** By retailer and period. */
export type DemandPath = readonly (readonly number[])[];

/** In cost units. Neighbouring units whose slopes differ by less share a column. */
const SAME_SLOPE = 1e-9;
const STEPS_PER_COLUMN = 50;

/**
 * The first columns are the positions, by site and period with the warehouse last, and the first rows keep the orders behind them
 * from being negative. Then come a row for each period's supply, and the rows that cut a retailer's position into straight pieces.
 */
function planningProblem({
  network: { periods },
  retailers,
  slopes,
  opening,
  constant,
  costUnit,
  pace,
}: Echelons): LinearProblem {
  const central = retailers.length * periods;
  const positions = central + periods;
  const columns = { cost: [] as number[], lower: [] as number[], upper: [] as number[] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const addColumn = (cost: number, lower: number, upper: number): number => {
    columns.lower.push(lower);
    columns.upper.push(upper);
    return columns.cost.push(cost / costUnit) - 1;
  };
  const put = (row: number, column: number, value: number): void => {
    entries.row.push(row);
    entries.column.push(column);
    entries.value.push(value);
  };
  for (let at = 0; at < positions; at++) {
    const period = at % periods;
    put(at, addColumn(at < central ? 0 : slopes[period]!, -Infinity, Infinity), 1);
    if (period > 0) put(at, at - 1, -1);
    if (at < central) put(positions + period, at, -1);
    else if (period + opening.length < periods) put(positions + period + opening.length, at, 1);
  }
  let offset = constant;
  for (const [at, curve] of retailers.flatMap(({ curves }) => curves).entries()) {
    const row = positions + periods + at;
    pace.spend(STEPS_PER_COLUMN * curve.length);
    offset += curve[1]!;
    put(row, at, -1);
    put(row, addColumn(curve[1]! - curve[0]!, -Infinity, 0), 1);
    for (let unit = 2; unit < curve.length; unit++) {
      const slope = curve[unit]! - curve[unit - 1]!;
      if (unit > 2 && slope / costUnit - columns.cost.at(-1)! < SAME_SLOPE) columns.upper[columns.upper.length - 1]!++;
      else put(row, addColumn(slope, 0, 1), 1);
    }
  }
  const lower = new Float64Array(positions + periods + central);
  return { offset: offset / costUnit, columns, entries, rows: { lower, upper: lower } };
}

/** Of the rows of the orders and the supplies. */
function lowerSides({ retailers, position, slopes, opening }: Echelons, path: DemandPath): number[] {
  const total = slopes.map((_, period) => sum(path.map((own) => own[period]!)));
  const orders = (start: number, demand: readonly number[]): number[] => [
    start,
    ...demand.slice(0, -1).map((units) => -units),
  ];
  return [
    ...retailers.flatMap((own, at) => orders(own.position, path[at]!)),
    ...orders(position, total),
    ...total.map(
      (_, period) => sum(total.slice(Math.max(0, period - opening.length), period)) - (opening[period]?.supply ?? 0),
    ),
  ];
}

/**
 * The paper's (13)-(16): the best positions if stock were drawn down along a known path, yet costed by the expected curves. Gives
 * each path's cost, and the mean duals of "shipments ≥ 0". Each solve starts from the last. An interruption leaves paths out.
 */
export async function planAlong(
  echelons: Echelons,
  count: number,
  pathOf: (sample: number) => DemandPath,
  run: Run,
): Promise<{ costs: number[]; prices: ReturnPrices }> {
  const { retailers, network, costUnit } = echelons;
  const [costs, duals] = [[] as number[], new Float64Array(retailers.length * network.periods)];
  const model = await createModel(planningProblem(echelons));
  try {
    while (costs.length < count && !run.interruption) {
      const lower = lowerSides(echelons, pathOf(costs.length));
      model.setRowBounds(lower, new Float64Array(lower.length).fill(Infinity), [...lower.keys()]);
      const result = model.solve(limitsOf(run));
      if (result.stoppedBy !== "completed") continue;
      if (result.status !== "optimal") throw new SolverError(`the planning LP ended as ${result.status}`);
      costs.push(result.objective * costUnit);
      for (let at = 0; at < duals.length; at++) duals[at]! += Math.max(0, result.rowDuals![at]!);
      run.report({ stage: "pricing shipments", iteration: costs.length, fraction: costs.length / count });
      await run.breathe();
    }
  } finally {
    model.dispose();
  }
  return { costs, prices: duals.map((dual) => (dual * costUnit) / Math.max(1, costs.length)) };
}
