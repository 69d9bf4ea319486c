import { nameKey, showValue } from "@freightopt/foundation";
import type { CapacityChance, NetworkArc, RandomNetwork } from "@freightopt/stochastic-cuts";
import { column, type RowOf } from "@freightopt/tables";
import { readProblemTables } from "../../shell/problem-tables.js";
import type { CommandContext } from "../../shell/run-command.js";
import type { PlaceFlags, RouteFlags } from "./command.js";

const [optional, whole, isRequired] = [true, true, true] as const;
const name = (...aliases: string[]) => column.id({ aliases });
const units = (...aliases: string[]) => column.number({ whole, min: 0, aliases });
const [arc, scenario] = [name("arc id"), name("scenario id")];

const arcs = {
  isRequired,
  columns: {
    id: column.id({ optional, aliases: ["arc id", "arc"] }),
    from: name("origin", "from node", "tail"),
    to: name("destination", "to node", "head"),
    cost: column.number({ optional, aliases: ["unit cost", "cost per unit"] }),
    capacity: column.number({ optional, whole, min: 0, aliases: ["fixed capacity"] }),
    mean_capacity: column.number({ optional, min: 0, aliases: ["poisson mean", "expected loads", "mean"] }),
    stage: column.number({ optional, whole, min: 1, max: 2 }),
  },
};

const PLACING = {
  arcs,
  supplies: {
    isRequired,
    otherNames: ["supply"],
    columns: { node: name("node id", "location"), units: units("supply", "trucks", "quantity") },
  },
  capacity_chances: {
    otherNames: ["capacity_pmf"],
    columns: { arc, capacity: units("value"), probability: column.probability({ aliases: ["chance"] }) },
  },
} as const;

const ROUTING = {
  arcs,
  nodes: { isRequired, columns: { id: name("node id", "node"), time: column.number({ aliases: ["period"] }) } },
  commodities: {
    isRequired,
    columns: {
      id: name("commodity id", "commodity"),
      source: name("origin", "from"),
      sink: name("destination", "to"),
      quantity: units("units"),
      cost_factor: column.number({ optional, min: 0 }),
    },
  },
  commodity_costs: {
    columns: { commodity: name("commodity id"), arc, cost: column.number({ aliases: ["unit cost"] }) },
  },
  scenarios: {
    columns: {
      id: name("scenario id", "scenario"),
      probability: column.probability({ optional, aliases: ["chance"] }),
    },
  },
  capacities: { columns: { scenario, arc, capacity: units() } },
  signals: {
    columns: { scenario, time: column.number({ aliases: ["period"] }), signal: column.text({ aliases: ["forecast"] }) },
  },
} as const;

export interface NetworkTables {
  readonly network: RandomNetwork;
  locate(place: string): string;
}

const arcOf = ({ mean_capacity: meanCapacity, stage, ...row }: RowOf<typeof arcs.columns>): NetworkArc => ({
  ...row,
  meanCapacity,
  stage: stage as 1 | 2 | undefined,
});

export async function readPlacing(path: string, flags: PlaceFlags, context: CommandContext): Promise<NetworkTables> {
  const { tables, reader, locate } = await readProblemTables(path, PLACING, {
    flags,
    context,
    example: "network-place",
  });
  const { capacity_chances: chances } = tables;
  const positions = new Map(tables.arcs.rows.map(({ id, from, to }, at) => [nameKey(id ?? `${from} -> ${to}`), at]));
  const byArc = new Map<number, { firstRow: number; list: CapacityChance[] }>();
  for (const [row, { arc: id, ...chance }] of chances?.rows.entries() ?? []) {
    const at = positions.get(nameKey(id));
    if (at === undefined)
      reader.fail(chances!.place(row, "arc"), `${showValue(id)} is not in the arcs; mend it, or add it there`);
    else if (!byArc.get(at)?.list.push(chance)) byArc.set(at, { firstRow: row, list: [chance] });
  }
  reader.finish();
  if (!tables.arcs.rows.some(({ stage }) => stage === 1))
    context.warn("no arc is in stage 1, so the units are valued where they stand, and none is moved");
  const starts = new Set(tables.arcs.rows.map(({ from }) => nameKey(from)));
  const dead = tables.arcs.rows.findIndex(({ stage, to }) => stage === 1 && !starts.has(nameKey(to)));
  if (dead >= 0)
    context.warn(
      `${tables.arcs.place(dead, "to")}: no arc leaves ${showValue(tables.arcs.rows[dead]!.to)}, so units sent there earn nothing more; check its spelling`,
    );
  return {
    network: {
      arcs: tables.arcs.rows.map((row, at) => ({ ...arcOf(row), capacityChances: byArc.get(at)?.list })),
      supplies: tables.supplies.rows,
    },
    locate(place) {
      const [, at] = /^arcs\[(\d+)\]\.capacityChances/.exec(place) ?? [];
      return at ? chances!.place(byArc.get(Number(at))!.firstRow, "probability") : locate(place);
    },
  };
}

export async function readRouting(path: string, flags: RouteFlags, context: CommandContext): Promise<NetworkTables> {
  const { tables, locate } = await readProblemTables(path, ROUTING, { flags, context, example: "network-route" });
  if (!tables.capacities?.rows.length)
    context.warn("there is no table of capacities by scenario, so nothing is random");
  const network = {
    arcs: tables.arcs.rows.map(arcOf),
    nodes: tables.nodes.rows,
    commodities: tables.commodities.rows.map(({ cost_factor: costFactor, ...row }) => ({ ...row, costFactor })),
    commodityCosts: tables.commodity_costs?.rows,
    scenarios: tables.scenarios?.rows,
    capacities: tables.capacities?.rows,
    signals: tables.signals?.rows,
    escapeCost: flags.escapeCost,
  };
  return { network, locate };
}
