import { type FleetProblem, type FleetSolution, solveFleet } from "@freightopt/fleet-adp";
import { fleetPlanReport } from "../report/fleet-plan-report.js";
import type { Tile } from "../report/parts/page.js";
import { listFigures, STOPPED } from "../shell/describe.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { counted, fixed, money, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { tableOf, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeProblem, totalCount } from "./describe.js";
import type { SolveFlags } from "./flags.js";
import { declinedLoads, declinedTable, LEG_COLUMNS, legsOf } from "./outputs.js";
import { readFleetProblem } from "./read-problem.js";

function figuresOf({ objective, bound, gap, moves }: FleetSolution, { loads = [] }: FleetProblem): Tile[] {
  if (objective === null) return [];
  const trips = (action: string): number => totalCount(moves.filter((move) => move.action === action));
  const emptyCost = moves.reduce((sum, move) => sum - (move.action === "empty" ? move.profit : 0), 0);
  const proof = Number.isFinite(bound)
    ? { figure: money(bound!), note: `proved: no plan earns more; the gap is ${percent(gap!, 2)}` }
    : { figure: "none", note: "the run was stopped before one was proved" };
  return [
    { label: "Profit", figure: money(objective), note: "after empty moves and waiting", isGood: true },
    { label: "Upper bound", ...proof },
    { label: "Loads hauled", figure: fixed(trips("load")), note: `of ${counted(totalCount(loads), "truckload")}` },
    { label: "Empty moves", figure: fixed(trips("empty")), note: `which cost ${money(emptyCost)}` },
  ];
}

export async function runSolve(path: string, flags: SolveFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, method, gap, passes, localSolver, bound } = flags;
  const { problem, locate } = await readFleetProblem(path, flags, context);
  await prepareOutFolder(out);
  const solution = await locatingFaults(locate, () =>
    solveFleet(problem, { ...context.runOptions(), method, gap, passes, localSolver, bound }),
  );
  const { moves: _, routes, ...answer } = solution;
  const declined = declinedLoads(problem, solution.declined);
  const figures = figuresOf(solution, problem);
  const status = `${solution.status}${solution.stoppedBy === "completed" ? "" : `, ${STOPPED[solution.stoppedBy]}`}`;
  const { files, wrote } = await writeOutputs(out, {
    "legs.csv": tableOf(legsOf(routes), LEG_COLUMNS),
    "declined.csv": declinedTable(declined),
    "report.html": fleetPlanReport({ problem, solution, status, figures, declined }),
  });
  return {
    json: { ...answer, periods: problem.periods, files },
    summary: [
      `Problem  ${describeProblem(problem)}`,
      `Method   ${solution.method}, since ${solution.methodReason}`,
      `Status   ${status}`,
      ...(figures.length > 0 ? ["", ...listFigures(figures)] : []),
      ...(solution.notes.length > 0 ? ["", ...solution.notes] : []),
      "",
      wrote,
    ],
  };
}
