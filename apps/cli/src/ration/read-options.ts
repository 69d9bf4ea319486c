import type { ListedRequest } from "@freightopt/contract-assignment";
import { nameKey, showValue } from "@freightopt/foundation";
import type { TableInfo, TableSource } from "@freightopt/tables";
import { counted } from "../shell/format.js";
import type { TableReader } from "../shell/table-reader.js";
import { optionColumns } from "./columns.js";

interface OptionDraft {
  readonly firstRow: number;
  reward: number | undefined;
  readonly uses: Map<string, number>;
}

/** A slip in one row's `option_id` splits an option in two, each of which seems to use less than it does. */
function warnOfLookAlikes(
  requests: Iterable<Map<string, OptionDraft>>,
  table: Pick<TableInfo<unknown>, "place">,
  reader: TableReader,
): void {
  for (const options of requests) {
    const spellings = new Map<string, string>();
    for (const [id, { firstRow }] of options.size > 1 ? options : []) {
      const key = nameKey(id);
      if (spellings.has(key)) {
        const pair = `${showValue(id)} and ${showValue(spellings.get(key))}`;
        reader.warn(`${table.place(firstRow)}: ${pair} count as two options; if they are one, spell them alike`);
        return;
      }
      spellings.set(key, id);
    }
  }
}

/** The requests in the order of their first rows. `resourceIds` is undefined if the capacity could not be read. */
export async function readOptions(
  source: TableSource,
  resourceIds: ReadonlySet<string> | undefined,
  reader: TableReader,
): Promise<ListedRequest[]> {
  const table = await reader.read(source, optionColumns);
  if (!table) return [];
  const absent = (["reward", "resource_id"] as const).filter((name) => !table.has(name));
  for (const name of absent)
    reader.fail(source.name, `there is no ${name} column; add it, or name yours with --column ${name}=HEADER`);
  if (absent.length > 0) return [];

  const requests = new Map<string, Map<string, OptionDraft>>();
  const repeats: number[] = [];
  for (const [at, row] of table.rows.entries()) {
    const { request_id, reward, resource_id: resource, option_id: id = resource, consumption = 1 } = row;
    const fail = (column: string, message: string): undefined => reader.fail(table.place(at, column), message);
    const options = requests.get(request_id) ?? new Map<string, OptionDraft>();
    requests.set(request_id, options);
    if (resource === undefined && (row.consumption ?? (id === undefined ? reward : undefined)))
      fail("resource_id", "is blank; name what the option uses, or keep only the request's id if nothing can serve it");
    if (id === undefined) continue;

    const option = options.get(id) ?? { firstRow: at, reward, uses: new Map<string, number>() };
    options.set(id, option);
    option.reward ??= reward;
    if (reward !== undefined && reward !== option.reward)
      fail("reward", `got ${reward}, but an earlier row gives this option ${option.reward}; keep one reward`);
    if (resource === undefined) {
      if (row.consumption === undefined)
        fail("resource_id", "is blank; name what the option uses, or give it a consumption of 0 if it uses nothing");
      continue;
    }
    const earlier = option.uses.get(resource);
    if (resourceIds?.has(resource) === false)
      fail("resource_id", `the capacity table has no ${showValue(resource)}; mend the id, or add it there`);
    else if (earlier === undefined) option.uses.set(resource, consumption);
    else if (earlier === consumption) repeats.push(at);
    else fail("consumption", `got ${consumption}, but an earlier row has this option use ${earlier}; keep one row`);
  }
  warnOfLookAlikes(requests.values(), table, reader);
  if (repeats.length > 0)
    reader.warn(`${table.place(repeats[0]!)}: skipped ${counted(repeats.length, "row")} given before, this one first`);

  return Array.from(requests, ([id, options]) => ({
    id,
    options: Array.from(options, ([optionId, { firstRow, reward, uses }]) => ({
      id: optionId,
      reward: reward ?? reader.fail(table.place(firstRow, "reward"), "is blank; say what the option earns") ?? 0,
      uses: Object.fromEntries(uses),
    })),
  }));
}
