import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { column, findTables, readTable, tableFile } from "../src/index.js";
import { folderWith } from "./files.js";

function workbook(sheets, { name = "day.xlsx", bookType = "xlsx", date1904 = false, merges } = {}) {
  const book = utils.book_new();
  for (const [title, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, Object.assign(utils.aoa_to_sheet(rows), { "!merges": merges }), title);
  book.Workbook = { WBProps: { date1904 } };
  const path = join(folderWith(), name);
  writeFileSync(path, write(book, { type: "buffer", bookType, compression: true }));
  return path;
}

const formatted = (v, z) => ({ t: "n", v, z });
const optional = { optional: true };
const hoursOf = (iso) => Date.parse(iso) / 3_600_000;

test.each(["xlsx", "xlsb", "biff8"])(
  "%s: values are read as stored, with the meaning that their formats give",
  async (bookType) => {
    const rows = [
      ["Monday's loads"],
      [],
      ["Load #", "Cost", "Chance", "Pickup", "Shift", "Hours"],
      [
        formatted(2134, "00000"),
        formatted(1250.456, "$#,##0"),
        formatted(0.85, "0%"),
        formatted(46_083.75, "d/m/yy"),
        formatted(0.25, "h:mm"),
        formatted(1.25, "[h]:mm"),
      ],
      ["007", 1.234, 0.1 + 0.2],
    ];
    const table = await readTable(tableFile(workbook({ Sheet1: rows }, { bookType })), {
      id: column.id({ aliases: ["load number"] }),
      cost: column.number(),
      chance: column.probability(),
      pickup: column.time(optional),
      shift: column.time(optional),
      hours: column.duration(optional),
    });
    expect(table.rows).toEqual([
      {
        id: "02134",
        cost: 1250.456,
        chance: 0.85,
        pickup: { kind: "instant", hours: hoursOf("2026-03-02T18:00Z") },
        shift: { kind: "clock", hours: 6 },
        hours: 30,
      },
      { id: "007", cost: 1.234, chance: 0.3 },
    ]);
    expect(table.warnings).toEqual([]);
    expect(table.place(1, "cost")).toBe('day.xlsx, row 5, column "Cost"');
  },
);

test("the 1904 date system and cells merged down are honoured", async () => {
  const rows = [
    ["pickup", "id"],
    [formatted(44_621, "yyyy-mm-dd"), "a"],
    [null, "b"],
  ];
  const path = workbook({ Sheet1: rows }, { date1904: true, merges: [utils.decode_range("A2:A3")] });
  const table = await readTable(tableFile(path), { pickup: column.time(), id: column.id() });
  expect(table.rows.map(({ pickup }) => pickup.hours)).toEqual(Array(2).fill(hoursOf("2026-03-02T00:00Z")));
});

test.each([
  ["an error", { t: "e", v: 0x17 }, /row 2, column "cost".*#/],
  ["a formula without its result", { t: "n", f: "1+1" }, /row 2, column "cost".*#CALC!/],
])("%s is refused, not read as blank", async (_, cell, message) => {
  const path = workbook({
    Sheet1: [
      ["id", "cost"],
      ["a", cell],
    ],
  });
  await expect(readTable(tableFile(path), { id: column.id(), cost: column.number(optional) })).rejects.toThrow(message);
});

test("an id too long for a spreadsheet's digits is refused", async () => {
  await expect(
    readTable(tableFile(workbook({ Sheet1: [["id"], [1.234567890123456e18]] })), { id: column.id() }),
  ).rejects.toThrow(/row 2/);
});

test("a workbook is a problem with a sheet for each table", async () => {
  const tables = await findTables(workbook({ Notes: [["hello"]], " LOADS": [["id"], ["a"]], Pairs: [] }), [
    "loads",
    "pairs",
  ]);
  expect([...tables.keys()]).toEqual(["loads"]);
  expect((await readTable(tables.get("loads"), { id: column.id() })).place(0)).toBe('day.xlsx, sheet " LOADS", row 2');
});

test("among several sheets the named or the fitting one is read, and a tie is refused", async () => {
  const read = (sheets, table) =>
    readTable(tableFile(workbook(sheets, { name: "export.csv" }), table), { id: column.id() });
  const [one, other] = [
    [["id"], ["a"]],
    [["id"], ["b"]],
  ];
  expect((await read({ Old: one, Loads: other }, "loads")).rows).toEqual([{ id: "b" }]);
  expect((await read({ Cover: [["hello"]], Data: one })).warnings).toEqual([
    expect.stringContaining('"Data" was read'),
  ]);
  await expect(read({ March: one, April: other }, "loads")).rejects.toThrow(
    /"March" and "April".*name the right one "loads"/,
  );
});

test("a workbook that is cut short, or claims to unpack to gigabytes, is refused at once", async () => {
  const book = utils.book_new(utils.aoa_to_sheet([["id"], ["a"]]), "loads");
  const whole = write(book, { type: "buffer", compression: true });
  const swollen = Buffer.from(whole);
  swollen.writeUInt32LE(2 ** 31, swollen.lastIndexOf(Buffer.from("504b0102", "hex")) + 24);
  for (const [bytes, message] of [
    [whole.subarray(0, 900), /damaged/],
    [swollen, /over the limit/],
  ]) {
    const path = join(folderWith(), "loads.xlsx");
    writeFileSync(path, bytes);
    await expect(readTable(tableFile(path), { id: column.id() })).rejects.toThrow(message);
  }
});
