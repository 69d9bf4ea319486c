import type { PairPositions } from "@freightopt/contract-assignment";
import { type DeskProblem, planPrices } from "@freightopt/dual-frank-wolfe";
import type { LinearProblem } from "@freightopt/lp-core";
import { type PostedLoad, priceLoad } from "@freightopt/mdp-pricing";
import { largeDesk } from "../instances/large-desks.js";
import { announce } from "../output.js";
import { bestOfHighs } from "./highs-peer.js";
import { median, ratio, repeated, type SpeedCase, timed } from "./speed-case.js";

const GAP = 1e-4;

/** The relaxation of a round-trip problem, with each load's pricing policies at evenly spaced terminal costs as columns. */
function piecewiseLinearProgram({ loads, contracts, pairs }: DeskProblem, pieces: number): LinearProblem {
  const cost: number[] = [];
  const upper: number[] = [];
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const addColumn = (price: number, most: number, rows: readonly number[]): void => {
    for (const row of rows) {
      entries.row.push(row);
      entries.column.push(cost.length);
      entries.value.push(1);
    }
    cost.push(price);
    upper.push(most);
  };
  const trucks = loads.length;
  for (const [at, load] of loads.entries()) {
    // The curve books next to nothing below half of the alternate cost, so no piece is spent there.
    let before = { unbookedProbability: 1, expectedSpend: 0 };
    for (let piece = 0; piece < pieces; piece++) {
      const policy = priceLoad(load as PostedLoad, load.alternateCost * (0.5 + (0.5 * piece) / (pieces - 1)));
      const booked = before.unbookedProbability - policy.unbookedProbability;
      addColumn((policy.expectedSpend - before.expectedSpend) / booked, booked, [at]);
      before = policy;
    }
    addColumn(load.alternateCost, Infinity, [at]);
    addColumn(0, Infinity, [at, trucks]);
  }
  const { outboundLoads, returnLoads } = pairs as PairPositions;
  for (let pair = 0; pair < outboundLoads.length; pair++)
    addColumn(0, Infinity, [outboundLoads[pair]!, returnLoads[pair]!, trucks]);
  const rows = { lower: [...loads.map(() => 1), 0], upper: [...loads.map(() => Infinity), contracts[0]!.count] };
  return { columns: { cost, upper }, rows, entries };
}

/** The fewest pieces that reach the gap on a small problem of the same kind. */
async function piecesNeeded(): Promise<number> {
  const problem = largeDesk("round-trips", 400);
  const { lowerBound } = await planPrices(problem, { method: "dual", samples: 0, gap: GAP / 100 });
  for (let pieces = 8; ; pieces += 4) {
    const { solved } = await bestOfHighs(piecewiseLinearProgram(problem, pieces), 60);
    if (solved!.objective <= lowerBound * (1 + GAP) || pieces >= 64) return pieces;
  }
}

export const shadowPricesCase: SpeedCase = {
  description: "Shadow prices for round trips, beside Algorithm 1 and one piecewise-linear LP",
  async measure(quick) {
    const [loads, capSeconds] = quick ? [400, 2] : [10_000, 120];
    const problem = largeDesk("round-trips", loads);
    const options = { samples: 0, gap: GAP };
    const first = await timed(() => planPrices(problem, { ...options, method: "dual" }));
    const ours = median(await repeated(9, () => planPrices(problem, { ...options, method: "dual" })));
    announce("Algorithm 1");
    const printed = await timed(() =>
      planPrices(problem, { ...options, method: "dfw", maxIterations: 1e9, timeLimitSeconds: capSeconds }),
    );
    const pieces = await piecesNeeded();
    const program = await bestOfHighs(piecewiseLinearProgram(problem, pieces), capSeconds);
    const { lowerBound } = await planPrices(problem, { ...options, method: "dual", gap: GAP / 100 });

    const row = (Solver: string, seconds: number, gap: number | null, isFinished: boolean) => ({
      Solver,
      Seconds: seconds,
      Gap: gap === null ? null : gap.toExponential(1),
      "÷ ours": ratio(seconds / ours, isFinished),
    });
    return {
      rows: [
        row("Ours", ours, first.result.relaxationGap, true),
        row("Ours, first call of a process", first.seconds, first.result.relaxationGap, true),
        row(
          "Algorithm 1 on warm HiGHS",
          printed.seconds,
          printed.result.relaxationGap,
          printed.result.stoppedBy === "completed",
        ),
        row(
          `One LP, ${pieces} pieces a load (${program.solved?.method ?? "unfinished"})`,
          program.seconds,
          program.solved ? program.solved.objective / lowerBound - 1 : null,
          !!program.solved,
        ),
      ],
      notes: [
        `${loads} loads with 10 partners each and unequal logistic curves, to a gap of ${GAP}. Peers are stopped at ${capSeconds} s.`,
        "Ours is the median of 9 whole planPrices calls. The LP's time is its solve alone, by the best of HiGHS's three methods.",
      ],
    };
  },
};
