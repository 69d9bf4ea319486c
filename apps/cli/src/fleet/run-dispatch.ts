import { dispatch, vehicleValues } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { fleetDispatchReport } from "../report/fleet-dispatch-report.js";
import type { Tile } from "../report/parts/page.js";
import { listFigures, listSome, STOPPED } from "../shell/describe.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { fixed, money } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { tableOf, tidy, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { totalCount } from "./describe.js";
import type { DispatchFlags } from "./flags.js";
import { type NamedMove, nameVehicles } from "./name-vehicles.js";
import { declinedLoads, declinedTable } from "./outputs.js";
import { policyNamed, train, withPolicy } from "./policies.js";
import { readFleetProblem } from "./read-problem.js";

function listMoves(moves: readonly NamedMove[]): string[] {
  const leaving = moves.filter(({ action }) => action !== "wait");
  const rows = leaving.map(({ vehicleId, count, type, origin, destination, loadId, profit }) => [
    vehicleId && count === 1 ? vehicleId : `${count} × ${vehicleId ?? type}`,
    `${origin} -> ${destination}`,
    loadId ?? "empty",
    money(profit),
  ]);
  return listSome(rows, 3);
}

export async function runDispatch(path: string, flags: DispatchFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, period = 1, policy: name } = flags;
  const given = await policyNamed(name, flags);
  if (!given && period > 1)
    throw new InputError(
      "--policy",
      'learned trains from period 1; for a later one, give the policy.json of "freightopt fleet train"',
    );
  const { problem, locate } = await readFleetProblem(
    path,
    flags,
    context,
    given?.kind === "learned" ? given.periods : undefined,
  );
  await prepareOutFolder(out);
  const policy =
    given ?? (await locatingFaults(locate, () => train(problem, flags, context, { timeShare: 0.8 }))).policy;
  const result = await locatingFaults(withPolicy(locate, "policy", name), () =>
    dispatch(problem, policy, { ...context.runOptions(), period }),
  );
  const caution =
    result.stoppedBy !== "completed" &&
    `${name} was ${STOPPED[result.stoppedBy]}, so these are the myopic policy's moves`;
  if (caution) context.warn(caution);
  const missed = totalCount(problem.loads!.filter((load) => (load.latestPeriod ?? load.period) < period));
  if (missed > 0) context.warn(`loads whose last pickup was before period ${period} were left out (${fixed(missed)})`);

  const moves = nameVehicles(problem, period, result.moves);
  const declined = declinedLoads(problem, result.declined);
  const doing = (action: string): string => fixed(totalCount(moves.filter((move) => move.action === action)));
  const figures: Tile[] = [
    { label: "Profit", figure: money(result.profit), note: "of this period alone" },
    { label: "Loads taken", figure: doing("load"), note: `and ${fixed(totalCount(declined))} declined` },
    { label: "Empty moves", figure: doing("empty"), note: "toward later loads" },
    { label: "Waiting", figure: doing("wait"), note: "vehicles stay where they are" },
  ];
  const lead = `Period ${period} of ${problem.periods}, by the policy ${name}.`;
  const values = policy.kind === "learned" ? vehicleValues(policy).filter((each) => each.period > period) : [];
  const { files, wrote } = await writeOutputs(out, {
    "moves.csv": tableOf(moves, {
      vehicle_id: (move) => move.vehicleId,
      type: (move) => move.type,
      period: (move) => move.period,
      action: (move) => move.action,
      origin: (move) => move.origin,
      destination: (move) => move.destination,
      load_id: (move) => move.loadId,
      count: (move) => move.count,
      profit: (move) => tidy(move.profit),
    }),
    "declined.csv": declinedTable(declined),
    "report.html": fleetDispatchReport({ lead, caution, figures, moves, declined, values }),
  });
  return {
    json: { policy: name, period, ...result, moves, files },
    summary: [lead, "", ...listFigures(figures), ...listMoves(moves), "", wrote],
  };
}
