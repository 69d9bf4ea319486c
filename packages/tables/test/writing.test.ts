import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { column, csvChunks, readTable, tableFile, writeFilesAtomically, writeTable } from "../src/index.js";
import { folderWith, refusal } from "./files.js";

test("formulas are written as text, and negative numbers as numbers", () => {
  const rows = [
    ["=1+1", -5],
    ["\t@x", null],
    ['a;=b "c"', undefined],
  ];
  expect([...csvChunks(["id", "+n"], rows)].join("")).toBe(`id,'+n\n'=1+1,-5\n"'\t@x",\n"a;=b ""c""",\n`);
});

test("ids and numbers read back the same", async () => {
  const path = join(folderWith(), "new", "out.csv");
  const piece = fc.constantFrom(..."=+-@'\",;|0é", "a b", "<script>", "NULL", "#REF!", "1.2E+11");
  const id = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(""));
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(id, number), { size: "medium" }), async (rows) => {
      await writeTable(path, ["id", "price"], rows);
      const table = await readTable(tableFile(path), { id: column.id(), price: column.number() });
      expect(table.rows.map((row) => [row.id, row.price])).toEqual(rows);
    }),
    { numRuns: 40 },
  );
});

test.each([[[Number.NaN]], [[Infinity]], [[1, 2]]])("the row %o leaves all outputs as they were", async (row) => {
  const folder = folderWith({ "a.json": "old" });
  const writing = writeFilesAtomically([
    { path: join(folder, "a.json"), chunks: "new" },
    { path: join(folder, "b.csv"), chunks: csvChunks(["price"], [row]) },
  ]);
  await expect(writing).rejects.toThrow(/row 2/);
  expect(readdirSync(folder)).toEqual(["a.json"]);
  expect(readFileSync(join(folder, "a.json"), "utf8")).toBe("old");
});

test("a path that cannot be written is found before anything is replaced", async () => {
  const folder = folderWith({ a: "old" });
  mkdirSync(join(folder, "b"));
  const write = (...names) => writeFilesAtomically(names.map((name) => ({ path: join(folder, name), chunks: "new" })));
  expect((await refusal(write("a", "b"))).message).toMatch(/it is a folder/);
  expect((await refusal(write("a/c"))).message).toMatch(/is a file, not a folder/);
  expect(readFileSync(join(folder, "a"), "utf8")).toBe("old");
});

test("a killed run leaves earlier outputs whole", () => {
  const folder = folderWith({ a: "old", b: "old" });
  const program = `
    import { writeFilesAtomically } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url))};
    function* dying() { yield "x".repeat(1e6); process.kill(process.pid, "SIGKILL"); }
    await writeFilesAtomically([{ path: "a", chunks: "new" }, { path: "b", chunks: dying() }]);`;
  spawnSync(process.execPath, ["--input-type=module"], { cwd: folder, input: program });
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toHaveLength(2);
  expect(["a", "b"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["old", "old"]);
});

test.skipIf(process.platform === "win32")("a link stays a link, and a private file private", async () => {
  const folder = folderWith({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  chmodSync(real, 0o600);
  symlinkSync(real, link);
  await writeTable(link, ["a"], []);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(real, "utf8")).toBe("a\n");
  expect(statSync(real).mode & 0o777).toBe(0o600);
});
