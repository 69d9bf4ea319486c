import { announce } from "../output.js";
import type { CompathProbe } from "./compaths-probe.js";
import { inOwnProcess, type Measured, ratio, type SpeedCase } from "./speed-case.js";

const LIMIT_SECONDS = 300;
type Size = readonly [periods: number, scenarios: number];
const LADDER: readonly Size[] = [
  [20, 60],
  [40, 200],
  [46, 240],
];

function probe([periods, scenarios]: Size, ...solver: string[]): CompathProbe {
  announce(`${periods} periods, ${scenarios} scenarios: ${solver[0]}`);
  return inOwnProcess(new URL("compaths-probe.js", import.meta.url), String(periods), String(scenarios), ...solver);
}

function rowOf(size: Size, highs?: CompathProbe): Record<string, Measured> {
  const { columns, seconds, mebibytes, objective, bound } = probe(size, "ours");
  const isSolved = typeof highs?.objective === "number";
  if (isSolved && !(bound! <= highs.objective! + 1e-6 && highs.objective! <= objective! + 1e-6))
    throw new Error("the LP's value lies outside our bound and plan");
  return {
    Periods: size[0],
    Scenarios: size[1],
    "LP columns": columns,
    "Plan over bound, %": 100 * (objective! / bound! - 1),
    Seconds: seconds,
    MiB: mebibytes,
    "HiGHS seconds": highs?.hasAborted ? "aborted" : highs ? ratio(highs.seconds, isSolved) : null,
    "HiGHS MiB": highs?.mebibytes ?? null,
    Ratio: highs && !highs.hasAborted ? ratio(highs.seconds / seconds, isSolved) : null,
  };
}

export const compathsCase: SpeedCase = {
  description: "Compath decomposition to within 5%, beside HiGHS on the LP of the extensive form",
  async measure(quick) {
    const limit = String(LIMIT_SECONDS);
    const ladder: readonly Size[] = quick ? [[10, 8]] : LADDER;
    const tried = ["simplex", "primal-simplex", "interior-point"].map((method) => ({
      method,
      seconds: probe(ladder[0]!, method, "20").seconds,
    }));
    const { method } = tried.sort((a, b) => a.seconds - b.seconds)[0]!;
    const rows: Record<string, Measured>[] = [];
    let largest = ladder[0]!;
    for (const size of ladder) {
      const highs = probe(size, method, limit);
      rows.push(rowOf(size, highs));
      if (highs.objective === null) break;
      largest = size;
    }
    // The columns grow with the square of the periods, and a little more slowly than the scenarios.
    rows.push(rowOf([2 * largest[0], Math.round(2.5 * largest[1])]));
    return {
      rows,
      notes: [
        `Synthetic airports whose flights have their own costs of delay. HiGHS uses ${method}, its quickest method on the first, and is stopped after ${LIMIT_SECONDS} s.`,
        "It is given the LP, with one column for scenarios that cannot be told apart, and only its solve is timed. Ours gives a whole plan, and all of it is timed.",
      ],
    };
  },
};
