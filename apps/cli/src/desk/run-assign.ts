import { dirname } from "node:path";
import { type Assignment, assignLoads } from "@freightopt/contract-assignment";
import type { DeskProblem } from "@freightopt/dual-frank-wolfe";
import { type Cell, csvChunks } from "@freightopt/tables";
import { alignColumns, counted, fixed, money, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import type { BookedFlags } from "./flags.js";
import { itineraryChunks } from "./itineraries.js";
import { turnIfUnchanged } from "./plan-folder.js";
import { readCancelled, readTruckCounts } from "./read-changes.js";
import { inPlanFile, readBooked, readPlan } from "./read-plan.js";

const COLUMNS = ["load_id", "channel", "contract_id", "truck", "stop"];

function* assignmentRows(
  { loads }: DeskProblem,
  { trucks }: Assignment,
  booked: ReadonlyMap<string, unknown>,
  cancelled: ReadonlySet<string>,
): Iterable<Cell[]> {
  const places = new Map<string, Cell[]>();
  for (const { contractId, truck, loadIds } of trucks) {
    for (const [stop, id] of loadIds.entries()) places.set(id, ["contract", contractId, truck, stop + 1]);
  }
  for (const id of cancelled) places.set(id, ["cancelled", null, null, null]);
  for (const { id } of loads)
    yield [id, ...(places.get(id) ?? [booked.has(id) ? "spot" : "alternate", null, null, null])];
}

export async function runAssign(path: string, flags: BookedFlags, context: CommandContext): Promise<Answer> {
  const { out = dirname(path) } = flags;
  const turn = await turnIfUnchanged(out);
  const plan = await readPlan(path);
  const booked = await readBooked(flags.booked, plan, flags, context);
  const truckCounts = readTruckCounts(plan.problem.contracts, flags);
  const contracts = plan.problem.contracts.map((terms) => ({
    ...terms,
    count: truckCounts.get(terms.id) ?? terms.count,
  }));
  const problem = { ...plan.problem, contracts };
  const cancelled = new Set([...(plan.cancelledLoadIds ?? []), ...(await readCancelled(plan, flags, context))]);
  for (const id of cancelled) booked.delete(id);
  await prepareOutFolder(out);
  const options = { ...context.runOptions(), bookedLoadIds: [...booked.keys()], cancelledLoadIds: [...cancelled] };
  const assignment = await locatingFaults(inPlanFile(path), () => assignLoads(problem, options));
  const hasTours = problem.contracts.some(({ kind }) => kind === "tour");
  const { files, wrote } = await turn(() =>
    writeOutputs(out, {
      "assignments.csv": csvChunks(COLUMNS, assignmentRows(problem, assignment, booked, cancelled)),
      ...(hasTours && { "itineraries.csv": itineraryChunks(problem, assignment.trucks, flags.timeZone) }),
    }),
  );

  const { status, stoppedBy, cost, bound, gap, trucks, alternateLoadIds } = assignment;
  const rateOf = new Map(problem.contracts.map(({ id, rate = 0 }) => [id, rate]));
  const rateSpend = trucks.reduce((sum, { contractId }) => sum + rateOf.get(contractId)!, 0);
  const paid = [...booked.values()];
  const spotSpend = paid.includes(undefined) ? null : paid.reduce<number>((sum, price) => sum + price!, 0);
  const loads = {
    spot: booked.size,
    contract: problem.loads.length - cancelled.size - booked.size - alternateLoadIds.length,
    alternate: alternateLoadIds.length,
  };
  const totalCost = spotSpend === null ? null : spotSpend + cost;
  const truckCount = problem.contracts.reduce((sum, { count }) => sum + count, 0);
  return {
    json: {
      status,
      stoppedBy,
      cost,
      bound,
      gap,
      contractsUsed: trucks.length,
      loads,
      cancelledLoads: cancelled.size,
      spotSpend,
      totalCost,
      files,
    },
    summary: [
      `Assigned ${counted(loads.contract + loads.alternate, "open load")}, using ${fixed(trucks.length)} of ${counted(truckCount, "contracted truck")}.`,
      status === "optimal"
        ? "No assignment costs less."
        : `${stoppedBy === "completed" ? "Not proved best" : "Stopped early"}: the best assignment may cost up to ${percent(gap)} less.`,
      "",
      ...alignColumns([
        ["Channel", "Loads", "Cost"],
        ["Load board", fixed(loads.spot), spotSpend === null ? "not given" : money(spotSpend)],
        ["Contracts", fixed(loads.contract), money(rateSpend)],
        ["Alternate channel", fixed(loads.alternate), money(cost - rateSpend)],
        ...(totalCost === null ? [] : [["All", fixed(problem.loads.length - cancelled.size), money(totalCost)]]),
      ]),
      "",
      wrote,
    ],
  };
}
