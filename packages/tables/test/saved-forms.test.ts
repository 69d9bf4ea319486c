import { execFileSync, spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { column, findTables, readTable, scanTable, tableFile } from "../src/index.js";
import { fileWith, folderWith, read, refusal } from "./files.js";

const columns = { load_id: column.id(), origin: column.text(), cost: column.number() };
const header = "load_id,origin,cost\n";
const body = '007,"Montréal, QC",1250.5\nL2,Coeur d’Alene,980\n';
const clean = header + body;
const rows = [
  { load_id: "007", origin: "Montréal, QC", cost: 1250.5 },
  { load_id: "L2", origin: "Coeur d’Alene", cost: 980 },
];
const separated = (by) => clean.replace(/,(?! )/g, by);

test.each(
  Object.entries({
    "UTF-8": clean,
    "a byte-order mark": `\ufeff${clean}`,
    "UTF-16": iconv.encode(separated("\t"), "utf16le", { addBOM: true }),
    "big-endian UTF-16": iconv.encode(clean, "utf16be", { addBOM: true }),
    "UTF-16 without a mark": iconv.encode(clean, "utf16le"),
    "UTF-32": iconv.encode(clean, "utf32le", { addBOM: true }),
    "Windows-1252": iconv.encode(clean.replace("980", "€980"), "windows-1252"),
    "split accents": clean.normalize("NFD"),
    "no-break spaces": clean.replaceAll(" ", "\u00a0"),
    "NUL padding and colour codes": clean.replace("L2", "\x1b[1mL2\x1b[0m\0\0"),
    "Windows line ends": clean.replaceAll("\n", "\r\n"),
    "old Mac line ends": clean.replaceAll("\n", "\r"),
    "mixed line ends": clean.replace("\n", "\r\n"),
    "no last line end": clean.trim(),
    "a line break in a cell": clean.replace(", ", ",\r\n"),
    "semicolons and decimal commas": separated(";").replace("1250.5", "1.250,50"),
    "bare commas between tabs": separated("\t").replaceAll('"', ""),
    pipes: separated("|"),
    "a sep= line": `sep=^\r\n${separated("^")}`,
    "spaces around separators": separated(" , "),
    "a separator after each row": clean.replaceAll("\n", ",\n"),
    "a separator after data rows only": header + body.replaceAll("\n", ",\n"),
    "title rows": `Loads; week 12\nOrigin,all\n\n${clean}`,
    "empty rows": `${header}\n  \n${body},,\n\n`,
    "a repeated header row": clean.replace("L2", `${header}L2`),
    "a total": `${clean}Total,,2230.5\n`,
    "a code fence": `\`\`\`csv\n${clean}\`\`\`\n`,
    "headers as words": `Load ID , ORIGIN,Cost ($)\n${body}`,
    "an id kept as text by a formula": clean.replace("007", '="007"'),
  }),
)("reads %s", async (_, content) => {
  expect((await read(content, columns)).rows).toEqual(rows);
});

test.each([
  ["an empty file", "", /is empty/],
  ["a workbook", Buffer.from("504b030414000600", "hex"), /workbook.*CSV UTF-8/],
  ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /workbook/],
  ["gzip", gzipSync(clean), /gzip/],
  ["other binary data", Buffer.from(Array.from({ length: 512 }, (_, at) => at + 1)), /binary/],
  ["a web page", "<!DOCTYPE html><table>", /HTML/],
  ["GBK", iconv.encode(`${header}1,上海市浦东,5\n`, "gbk"), /line 2.*--encoding/],
  ["Windows-1251", iconv.encode(`${header}1,Москва,5\n`, "windows-1251"), /line 2.*--encoding/],
  ["two encodings", Buffer.concat([Buffer.from(clean), Buffer.from("3,Zürich,5\n", "latin1")]), /line 4.*mixes two/],
  ["an open quote", `${header}1,a,x\n2,"Dallas,5\n3,b,6\n`, /row 2, column "cost".*\n.*row 3: .*quote/],
  ["a quote that swallows a row", `${header}1,"Dallas,5\n2,"Waco",6\n`, /row 2: .*quote/],
  ["an endless cell", `${header}1,"${"x".repeat(1_100_000)}`, /row 2: is over the limit/],
  ["a bare separator in a cell", `${header}1,Dallas,1,250\n`, /row 2: has 4 cells for 3 headers/],
  ["a row of units", `${header},,USD\n${body}`, /row 2.*holds units/],
  ["no header", body, /has no column load_id/],
])("refuses %s by its cause", async (_, content, cause) => {
  expect((await refusal(read(content, columns))).message).toMatch(cause);
});

test("a guessed encoding is told, and a named one is used or refused", async () => {
  const polish = iconv.encode(`${header}1,Gdańsk,5\n`, "windows-1250");
  expect((await read(polish, columns)).warnings).toEqual([expect.stringMatching(/"Gdañsk" on line 2.*--encoding/)]);
  expect((await read(polish, columns, { encoding: "windows-1250" })).rows[0].origin).toBe("Gdańsk");
  await expect(read(polish, columns, { encoding: "UTF-8" })).rejects.toThrow(/line 2.*not in the encoding/);
  await expect(read(polish, columns, { encoding: "klingon" })).rejects.toThrow(/^--encoding: got "klingon"/);
});

test("skipped totals and ragged rows are told, and a load named Total is kept", async () => {
  expect((await read(`${clean}Total,,1\n`, columns)).warnings).toEqual([expect.stringMatching(/row 4: is a total/)]);
  expect((await read(`${clean}Total,Waco,1\n`, columns)).rows).toHaveLength(3);
  const shifted = await read("a,b,c\nDallas, TX,x,\nWaco,x,\n", { a: column.text() });
  expect(shifted.warnings).toEqual([expect.stringMatching(/rows differ/)]);
});

test("places are those that a spreadsheet shows", async () => {
  const table = await read('sep=,\nTitle\n\nLoad ID,Origin,COST\n1,"a\nb",5\n\n\n2,c,6\n3,d,7\n', columns);
  expect([table.place(0), table.place(1, "cost"), table.place(2, "load_id")]).toEqual([
    "loads.csv, row 4",
    'loads.csv, row 7, column "COST"',
    'loads.csv, row 8, column "Load ID"',
  ]);
});

test("all bad rows come in one error, and none is handed on", async () => {
  const seen = [];
  const source = tableFile(fileWith(`${clean}${"x,,oops\n".repeat(3000)}9,Waco,1\n`));
  const error = await refusal(scanTable(source, columns, (row) => seen.push(row)));
  expect(error.issueCount).toBe(6000);
  expect(error.issues[1].place).toBe('loads.csv, row 4, column "cost"');
  expect(seen).toEqual(rows);
});

test("rows survive wherever the file is cut into pieces", async () => {
  const cell = fc.array(fc.constantFrom("é", "𝄞", '"', ",", ";", "x y", 'a, "b'), { minLength: 1, maxLength: 6 });
  const format = fc.record({
    end: fc.constantFrom("\n", "\r\n", "\r"),
    by: fc.constantFrom(",", ", ", ";", "\t"),
    encoding: fc.constantFrom("utf8", "utf16le", "utf16be"),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 1 }), format, async (cells, { end, by, encoding }) => {
      const origins = Array.from({ length: 1500 }, (_, at) => cells[at % cells.length].join(""));
      const lines = origins.map((origin, at) => [at, `"${origin.replaceAll('"', '""')}"`, 1].join(by));
      const text = [["load_id", "origin", "cost"].join(by), ...lines].join(end);
      const table = await read(iconv.encode(text, encoding, { addBOM: true }), columns);
      expect(table.rows.map((row) => row.origin)).toEqual(origins);
      expect(table.place(1499)).toBe("loads.csv, row 1501");
    }),
    { numRuns: 30 },
  );
});

test("a damaged file is read or refused, and never crashes", async () => {
  const damage = fc.array(fc.tuple(fc.nat(70), fc.nat(255)), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(damage, async (changes) => {
      const bytes = Buffer.from(clean);
      for (const [at, byte] of changes) bytes[at] = byte;
      const result = await read(bytes, columns).catch((error) => error);
      expect(result.name === "InputError" || result.rows.every((row) => Number.isFinite(row.cost))).toBe(true);
    }),
  );
});

test("files over the limits are refused before any row is read", async () => {
  const huge = fileWith(clean);
  truncateSync(huge, 2 ** 31 + 1);
  await expect(readTable(tableFile(huge), columns)).rejects.toThrow(/limit of 2 GiB/);
  await expect(read(clean + "\n".repeat(20_000_000), columns)).rejects.toThrow(/limit of 20,000,000 lines/);
});

test("a signal stops a scan", async () => {
  const controller = new AbortController();
  const source = tableFile(fileWith(header + body.repeat(5000)));
  const scan = scanTable(source, columns, () => controller.abort(), { signal: controller.signal });
  await expect(scan).rejects.toMatchObject({ name: "AbortError" });
});

test.skipIf(process.platform === "win32")("a pipe can be read, twice", async () => {
  const pipe = join(folderWith(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const source = tableFile(pipe);
  const [table] = await Promise.all([readTable(source, columns), writeFile(pipe, clean)]);
  expect(table.rows).toEqual(rows);
  expect((await readTable(source, columns)).rows).toEqual(rows);
});

test("a folder's tables are found in any case, without lock files", async () => {
  const folder = folderWith({ "Loads.TSV": "", "~$loads.xlsx": "", "._loads.csv": "", "Vehicle Types.csv.txt": "" });
  const found = await findTables(folder, ["loads", "vehicle_types", "pairs"]);
  expect([...found].map(([table, { name }]) => `${table}: ${name}`)).toEqual([
    "loads: Loads.TSV",
    "vehicle_types: Vehicle Types.csv.txt",
  ]);
});

test("wrong paths are input errors", async () => {
  const folder = folderWith({ "loads.csv": "", "loads.xlsx": "" });
  for (const [attempt, cause] of [
    [() => findTables(folder, ["loads"]), /loads.csv and loads.xlsx/],
    [() => findTables(join(folder, "gone"), []), /no such file or folder/],
    [() => findTables(join(folder, "loads.csv"), []), /name the folder/],
    [() => findTables(join(folder, "loads.xlsx"), []), /workbook/],
    [() => readTable(tableFile(folder), columns), /it is a folder/],
    [() => readTable(tableFile(join(folder, "gone.csv")), columns), /no such file/],
  ]) {
    expect((await refusal(attempt())).message).toMatch(cause);
  }
});

test("a table too large for the heap is refused instead of crashing the process", () => {
  const program = `
    import { column, readTable, tableFile } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
    const source = tableFile(${JSON.stringify(fileWith(`at\n${"1\n".repeat(2_000_000)}`))});
    await readTable(source, { at: column.time() }).catch((error) => console.log(error.message));`;
  const flags = ["--max-old-space-size=40", "--input-type=module"];
  const { stdout } = spawnSync(process.execPath, flags, { input: program, encoding: "utf8" });
  expect(stdout).toMatch(/filled the memory.*--max-old-space-size/);
});
