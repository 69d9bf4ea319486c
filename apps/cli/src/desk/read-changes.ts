import type { DeskProblem, PostedPlan } from "@freightopt/dual-frank-wolfe";
import { InputError, showValue } from "@freightopt/foundation";
import { tableFile } from "@freightopt/tables";
import { counted } from "../shell/format.js";
import type { CommandContext } from "../shell/run-command.js";
import { TableReader } from "../shell/table-reader.js";
import { bookedColumns } from "./columns.js";
import type { BookedFlags } from "./flags.js";
import { unknownLoad } from "./read-contracts.js";
import { positionsById } from "./read-problem.js";

const cancelledColumns = { load_id: bookedColumns.load_id };

/** The ids in the table of `--cancelled`, each of which must be one of the plan's loads. */
export async function readCancelled(
  { problem: { loads }, cancelledLoadIds = [] }: PostedPlan,
  flags: BookedFlags,
  context: CommandContext,
): Promise<string[]> {
  if (flags.cancelled === undefined) return [];
  const reader = new TableReader(flags, context, [cancelledColumns, bookedColumns]);
  const table = await reader.read(tableFile(flags.cancelled, "cancelled"), cancelledColumns);
  const known = positionsById(loads);
  const ids = table?.rows.map(({ load_id }) => load_id) ?? [];
  for (const [at, id] of ids.entries()) if (!known.has(id)) reader.fail(table!.place(at, "load_id"), unknownLoad(id));
  reader.finish();
  const listed = new Set(ids);
  const kept = cancelledLoadIds.filter((id) => !listed.has(id));
  if (kept.length > 0) {
    context.warn(
      `${flags.cancelled} leaves out ${counted(kept.length, "load")} that the plan has as cancelled, such as ${showValue(kept[0])}; they stay cancelled. To take a cancellation back, start from a plan-earlier file`,
    );
  }
  return ids;
}

/** The counts of `--trucks`, by contract id. */
export function readTruckCounts(
  contracts: DeskProblem["contracts"],
  { trucks = [] }: BookedFlags,
): Map<string, number> {
  return new Map(
    trucks.map((text) => {
      const [, id, count] = /^(.+?)\s*=\s*(\d{1,9})$/s.exec(text.trim()) ?? [];
      if (id === undefined) {
        throw new InputError(
          "--trucks",
          `got ${showValue(text)}, expected a contract's id and a whole number, as in C1=4`,
        );
      }
      if (!contracts.some((contract) => contract.id === id))
        throw new InputError("--trucks", `no contract has the id ${showValue(id)}; mend the id`);
      return [id, Number(count)];
    }),
  );
}
