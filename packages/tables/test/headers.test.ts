import { expect, test } from "vitest";
import { column } from "../src/index.js";
import { read } from "./files.js";

const load_id = column.id({ aliases: ["load #", "reference"] });

test.each(["LoadID", " load-id ", "Load#", "Load No.", "LOAD NUMBER", "loadNbr"])("%s is load_id", async (header) => {
  expect((await read(`${header}\n01\n`, { load_id })).rows).toEqual([{ load_id: "01" }]);
});

test("a name beats an alias, and a choice between aliases is told", async () => {
  expect(await read("reference,load_id\na,b\n", { load_id })).toMatchObject({ rows: [{ load_id: "b" }], warnings: [] });
  const table = await read("reference,Load #\na,b\n", { load_id });
  expect(table.rows).toEqual([{ load_id: "b" }]);
  expect(table.warnings).toEqual([expect.stringContaining('--column "load_id=reference"')]);
});

test("--column wins, and says when its header is absent", async () => {
  const options = { rename: { load_id: "pro", other_table: "x" } };
  expect((await read("load_id,PRO\na,b\n", { load_id }, options)).rows).toEqual([{ load_id: "b" }]);
  expect((await read("load_id\na\n", { load_id }, options)).warnings[0]).toMatch(/no column "pro"/);
  await expect(read("x,y\na,b\n", { load_id }, options)).rejects.toThrow(/no column "pro".*headers are "x", "y"/);
});

test("city and state, or date and time, are joined", async () => {
  const origin = column.text({ joins: [["origin city", "origin state"]], aliases: ["origin city"] });
  const table = await read(
    "Origin State,Origin City,Day,At\nTX,Waco,1/2/1970,6 PM\n",
    { origin, pickup: column.time() },
    { rename: { pickup: "Day+At" }, dateOrder: "mdy" },
  );
  expect(table.rows).toEqual([{ origin: "Waco, TX", pickup: { hours: 42, kind: "instant" } }]);
  expect((await read("Origin City\nWaco\n", { origin })).rows).toEqual([{ origin: "Waco" }]);
});

test("a repeated column must repeat its cells, unless nobody reads it", async () => {
  expect((await read("load_id,x,x,Load ID\n1,a,b,1\n", { load_id })).rows).toEqual([{ load_id: "1" }]);
  await expect(read("load_id,Load ID\n1,1\n2,3\n", { load_id })).rejects.toThrow(/row 3.*two columns/);
});

test.each(["ruonds", "round", "roundss", "Rounds (max)"])("%s is told to be near rounds", async (header) => {
  const text = `load_id,${header}\n1,2\n`;
  const table = await read(text, { load_id, rounds: column.number({ optional: true }) });
  expect(table.has("rounds")).toBe(false);
  expect(table.warnings).toEqual([expect.stringContaining(`--column "rounds=${header}"`)]);
  await expect(read(text, { load_id, rounds: column.number() })).rejects.toThrow(`--column "rounds=${header}"`);
});

test("a short header near another is no slip", async () => {
  const table = await read("load_id,date\n1,2\n", { load_id, rate: column.number({ optional: true }) });
  expect(table.warnings).toEqual([]);
});

test.each([
  ["Miles (km)", column.distance(), "miles", 16.09344, 10],
  ["distance_km", column.distance({ aliases: ["distance"] }), "miles", 16.09344, 10],
  ["Transit (min)", column.duration(), "transit", 90, 1.5],
  ["Min transit", column.duration(), "min_transit", 90, 90],
  ["Hours per day", column.duration(), "hours_per_day", 9, 9],
  ["Chance %", column.probability(), "chance", 85, 0.85],
])("the unit of %s is understood", async (header, declared, name, cell, value) => {
  expect((await read(`${header}\n${cell}\n`, { [name]: declared })).rows[0][name]).toBeCloseTo(value, 12);
});
