import { type Run, randomStream } from "@freightopt/foundation";
import { limitsOf, unlessOverdue } from "@freightopt/foundation/internal";
import { createModel } from "@freightopt/lp-core";
import { Pace } from "../model/pace.js";
import { Dispatch, stepsToDispatch } from "./dispatch.js";
import type { Grid } from "./grid.js";
import { drawFailures, expectedOutcome, type Placement, type Scenarios } from "./scenarios.js";
import { swapSpares } from "./swaps.js";

const SCORED_EVERY = 50;
/** The linearised program has a weak relaxation, and beyond this its root alone outlasts all the learning. */
const MOST_MIP_BANKS = 25;
const NODE_LIMIT = 200;

/** What spares save: a term for each, and one for each pair, which stands at both `[a × banks + b]` and `[b × banks + a]`. */
export interface Quadratic {
  readonly singles: Float64Array;
  readonly pairs: Float64Array;
}

export const zeroQuadratic = (banks: number): Quadratic => ({
  singles: new Float64Array(banks),
  pairs: new Float64Array(banks ** 2),
});

/**
 * Equations (37)-(40) of Enders, Powell and Egan. `worthsAt` gives every bank's first difference at a placement, so flipping
 * one bank yields a whole row of second differences, and (37) reduces to the first difference less the placed pairs.
 */
export function smoothQuadratic(
  { singles, pairs }: Quadratic,
  placement: Placement,
  worthsAt: (placement: Placement) => Float64Array,
  step: number,
): void {
  const [base, banks] = [worthsAt(placement), singles.length];
  for (let bank = 0; bank < banks; bank++) {
    const sign = placement.includes(bank) ? -1 : 1;
    const flipped = worthsAt(sign < 0 ? placement.filter((other) => other !== bank) : [...placement, bank]);
    flipped[bank] = base[bank]!;
    for (let other = 0, at = bank * banks; other < banks; other++, at++)
      pairs[at]! += step * (sign * (flipped[other]! - base[other]!) - pairs[at]!);
    let single = base[bank]!;
    for (const other of placement) single -= sign * (flipped[other]! - base[other]!);
    singles[bank]! += step * (single - singles[bank]!);
  }
}

/** The program (31)-(36), with only the rows that a pair's sign lets bind. It gives `start` if it finds nothing. */
export async function placeByMip({ singles, pairs }: Quadratic, start: Placement, run: Run): Promise<Placement> {
  const banks = singles.length;
  const cost = [...singles];
  const values = cost.map((_, bank) => Number(start.includes(bank)));
  const rows = { lower: [start.length], upper: [start.length] };
  const entries = { row: cost.map(() => 0), column: [...cost.keys()], value: cost.map(() => 1) };
  const addRow = (most: number, columns: number[], weights: number[]): void => {
    entries.row.push(...columns.map(() => rows.upper.length));
    entries.column.push(...columns);
    entries.value.push(...weights);
    rows.lower.push(-Infinity);
    rows.upper.push(most);
  };
  for (let bank = 0; bank < banks; bank++)
    for (let other = 0; other < bank; other++) {
      const both = cost.push(pairs[bank * banks + other]!) - 1;
      values.push(values[bank]! * values[other]!);
      if (cost[both]! < 0) addRow(1, [bank, other, both], [1, 1, -1]);
      else for (const each of [bank, other]) addRow(0, [both, each], [1, -1]);
    }
  const scale = Math.max(...cost.map(Math.abs)) || 1;
  const columns = {
    cost: cost.map((own) => own / scale),
    upper: cost.map(() => 1),
    integer: cost.map((_, at) => at < banks),
  };
  const model = await createModel({ sense: "max", columns, rows, entries });
  try {
    const result = model.solve({ ...limitsOf(run), nodeLimit: NODE_LIMIT, start: values });
    return "values" in result ? [...singles.keys()].filter((bank) => result.values[bank] === 1) : start;
  } finally {
    model.dispose();
  }
}

/** Figure 4, keeping the placement that does best on `scenarios`. Swaps place the spares between samples. */
export async function learnQuadratic(
  grid: Grid,
  count: number,
  iterations: number,
  scenarios: Scenarios,
  run: Run,
): Promise<Placement> {
  const banks = grid.chances.length;
  const [values, random] = [zeroQuadratic(banks), randomStream(run.seed, "training")];
  const worthsBeside = (others: Placement): Float64Array =>
    values.singles.map((single, bank) =>
      others.reduce((worth, other) => worth + values.pairs[other * banks + bank]!, single),
    );
  let placement: Placement = Array.from({ length: count }, (_, bank) => bank);
  let best = { placement, cost: Infinity };
  const pace = new Pace(run, `placing ${count}`);
  const score = (candidate: Placement): void => {
    const cost = expectedOutcome(grid, candidate, scenarios, pace).cost.mean;
    if (cost < best.cost) best = { placement: candidate, cost };
  };
  await unlessOverdue(async () => {
    for (let iteration = 1; iteration <= iterations && !run.interruption; iteration++) {
      const failed = drawFailures(grid, random);
      const worthsAt = (spares: Placement): Float64Array => {
        pace.spend(stepsToDispatch(failed, spares) + banks * failed.length);
        return new Dispatch(grid.savings, failed, spares).worths();
      };
      smoothQuadratic(values, placement, worthsAt, 1 / iteration);
      placement = await swapSpares(placement, worthsBeside, run);
      if (iteration % SCORED_EVERY === 0) score(placement);
      run.report({ stage: `placing ${count}`, iteration, fraction: iteration / iterations });
    }
    score(banks <= MOST_MIP_BANKS && !run.interruption ? await placeByMip(values, placement, run) : placement);
  });
  return best.cost < Infinity ? best.placement : placement;
}
