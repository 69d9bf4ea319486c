import { nameKey, showValue } from "@freightopt/foundation";
import type { FailureRisk, SparesProblem, SparesSettings } from "@freightopt/inventory-adp";
import { column, type RowOf } from "@freightopt/tables";
import { columnName } from "../../shell/locate.js";
import { readProblemTables } from "../../shell/problem-tables.js";
import type { CommandContext } from "../../shell/run-command.js";
import { quantitiesBy, quantityColumns } from "../random-quantities.js";
import type { SparesFlags } from "./command.js";

const optional = true;
const amount = column.number({ optional, min: 0 });
const bank = column.id({ aliases: ["bank id"] });
const RISK = {
  failure_probability: column.probability({ optional, aliases: ["probability", "failure chance"] }),
  past_failures: column.number({ optional, min: 0, aliases: ["failures"] }),
  past_horizons: column.number({ optional, min: 0, aliases: ["horizons"] }),
};
const SETTINGS = {
  spares: amount,
  max_spares: amount,
  purchase_price: amount,
  holding_cost: amount,
  horizon_days: amount,
  lead_time_days: amount,
  on_site_days: amount,
  sharing: column.boolean({ optional }),
  single_failure: column.boolean({ optional }),
  fixed_days: amount,
  days_per_mile: amount,
  fixed_cost: amount,
  cost_per_mile: amount,
};
const TABLES = {
  banks: {
    isRequired: true,
    columns: {
      bank,
      substation: column.id({ optional, aliases: ["site", "location"] }),
      owner: column.id({ optional }),
      congestion_cost: column.number({ min: 0, aliases: ["downtime cost", "outage cost"] }),
      ...RISK,
    },
  },
  units: { columns: { transformer: column.id({ optional, aliases: ["unit"] }), bank, ...RISK } },
  failures: { columns: { bank, ...quantityColumns } },
  transfers: {
    columns: {
      from: column.id({ aliases: ["from substation", "origin"] }),
      to: column.id({ aliases: ["to substation", "destination"] }),
      transport_cost: column.number({ optional, min: 0, aliases: ["cost"] }),
      transfer_days: column.number({ min: 0, aliases: ["days"] }),
    },
  },
  substations: {
    columns: {
      substation: column.id({ aliases: ["site", "location"] }),
      latitude: column.number({ aliases: ["lat"] }),
      longitude: column.number({ aliases: ["lon", "lng"] }),
    },
  },
  settings: { columns: SETTINGS },
} as const;

/** Each is a flag and a column of the settings table. */
export const SETTING_NAMES = Object.keys(SETTINGS).map((name) =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
) as (keyof SparesSettings)[];

const riskOf = (row: RowOf<typeof RISK>): FailureRisk => ({
  failureProbability: row.failure_probability,
  pastFailures: row.past_failures,
  pastHorizons: row.past_horizons,
});

export async function readGrid(
  path: string,
  flags: SparesFlags,
  context: CommandContext,
): Promise<{ problem: SparesProblem; digest: string; locate(place: string): string }> {
  const { tables, reader, locate, digest } = await readProblemTables(path, TABLES, {
    flags,
    context,
    example: "spares",
  });
  const { banks, units, failures, transfers, substations, settings } = tables;
  if (settings && settings.rows.length > 1) reader.fail(settings.place(1), "is a second row of settings; keep one");
  const counts = failures && quantitiesBy(failures, reader, (row) => nameKey(row.bank));
  const known = new Set(banks.rows.map((row) => nameKey(row.bank)));
  for (const [key, { row, cells }] of counts ?? [])
    if (!known.has(key))
      reader.fail(
        failures!.place(row, "bank"),
        `${showValue(cells.bank)} is not in the banks; mend it, or add it there`,
      );
  reader.finish();
  const inTable = (name: string): unknown => settings?.rows[0]?.[columnName(name) as keyof typeof SETTINGS];
  return {
    digest: digest(),
    problem: {
      ...Object.fromEntries(SETTING_NAMES.map((name) => [name, flags[name] ?? inTable(name)])),
      banks: banks.rows.map((row) => ({
        bank: row.bank,
        substation: row.substation,
        owner: row.owner,
        congestionCost: row.congestion_cost,
        failures: counts?.get(nameKey(row.bank))?.quantity,
        ...riskOf(row),
      })),
      units: units?.rows.map((row) => ({ transformer: row.transformer, bank: row.bank, ...riskOf(row) })),
      transfers: transfers?.rows.map(({ from, to, transport_cost: transportCost, transfer_days: transferDays }) => ({
        from,
        to,
        transportCost,
        transferDays,
      })),
      substations: substations?.rows,
    },
    locate(place) {
      const [, row, rest = ""] = /^banks\[(\d+)\]\.failures(.*)/.exec(place) ?? [];
      if (row) return counts!.get(nameKey(banks.rows[Number(row)]!.bank))!.locate(rest);
      const isFromTable = !(place in flags) && inTable(place) !== undefined;
      return isFromTable ? settings!.place(0, columnName(place)) : locate(place);
    },
  };
}
