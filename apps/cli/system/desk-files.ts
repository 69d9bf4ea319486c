import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadPlan } from "@freightopt/dual-frank-wolfe";
import { column, readTable, tableFile } from "@freightopt/tables";
import { expect } from "vitest";
import { auditAssignment } from "../../../packages/contract-assignment/test/oracles/audit.js";

export const csv = (header, rows = []) => `${[header, ...rows].join("\n")}\n`;

export const numbered = (count, row) => Array.from({ length: count }, (_, at) => row(at));

/** Example 1 of Kaminsky, Kumar and Lederman, as tables. */
export const EXAMPLE_ONE = {
  "day/loads.csv": csv(
    "load_id,origin,destination,alternate_cost,curve,min_price,max_price",
    numbered(1000, (at) => `L${at},O,D,300,uniform,100,200`),
  ),
  "day/contracts.csv": csv("contract_id,kind,count,origin,destination", ["C,lane,700,O,D"]),
};

/** Turns off the demo's shocks. */
export const RIGHT_CURVES = ["--market-shock", "0", "--lane-shock", "0"];

const optional = { optional: true };

export async function readPrices(folder) {
  const columns = {
    load_id: column.id(),
    round: column.number(),
    price: column.number(optional),
    booking_probability: column.number(),
    shadow_price: column.number(),
  };
  return (await readTable(tableFile(join(folder, "prices.csv")), columns)).rows;
}

async function readItineraries(folder) {
  const path = join(folder, "itineraries.csv");
  const [id, text, time] = [column.id(optional), column.text(), column.time()];
  const columns = {
    contract_id: id,
    truck: column.number(),
    activity: text,
    load_id: id,
    from: text,
    to: text,
    start: time,
    end: time,
  };
  return existsSync(path) ? (await readTable(tableFile(path), columns)).rows : [];
}

/** Checks assignments.csv against the problem in plan.json with the independent auditor, and returns its rows. */
export async function auditAssignmentFile(folder, bookedLoadIds, cost) {
  const columns = {
    load_id: column.id(),
    channel: column.text(),
    contract_id: column.id(optional),
    truck: column.number(optional),
    stop: column.number(optional),
  };
  const { rows } = await readTable(tableFile(join(folder, "assignments.csv")), columns);
  const text = readFileSync(join(folder, "plan.json"), "utf8");
  const idsOn = (channel) => rows.filter((row) => row.channel === channel).map((row) => row.load_id);
  const trucks = new Map();
  for (const row of rows.filter(({ channel }) => channel === "contract").sort((a, b) => a.truck - b.truck)) {
    const key = `${row.truck} ${row.contract_id}`;
    if (!trucks.has(key)) trucks.set(key, { contractId: row.contract_id, truck: row.truck, loadIds: [] });
    trucks.get(key).loadIds[row.stop - 1] = row.load_id;
  }
  expect(idsOn("spot").sort()).toEqual([...bookedLoadIds].sort());
  for (const { contract_id, truck, activity, load_id, from, to, start, end } of await readItineraries(folder)) {
    const step = { activity, loadId: load_id, from, to, startHour: start.hours, endHour: end.hours };
    const own = trucks.get(`${truck} ${contract_id}`);
    own.itinerary = [...(own.itinerary ?? []), step];
  }
  const { problem } = await loadPlan(text);
  auditAssignment(problem, bookedLoadIds, { trucks: [...trucks.values()], alternateLoadIds: idsOn("alternate"), cost });
  return rows;
}
