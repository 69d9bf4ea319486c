import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { MinCostFlow, parseDimacs } from "../../src/flow/index.js";
import { optimalityFaults } from "./validator.js";

const TEXT = "c two roads\np min 3 2\nn 1 4\na 1 2 -1 inf 2.5\na 2 3 0 9 -1e2\nn 3 -4\n";

test.each([
  ["as written", TEXT],
  ["with a byte-order mark and CRLF", `\uFEFF${TEXT.replaceAll("\n", "\r\n")}`],
  ["with CR alone", TEXT.replaceAll("\n", "\r")],
  ["with tabs, indents and blank lines", TEXT.replaceAll(" ", "\t").replaceAll("\n", " \n\n  ")],
  ["in capitals, with no last line break", TEXT.toUpperCase().trim()],
])("reads a file %s", (_, text) => {
  expect(parseDimacs(text)).toEqual({
    nodeCount: 3,
    supply: Float64Array.of(4, 0, -4),
    tail: Int32Array.of(0, 1),
    head: Int32Array.of(1, 2),
    lower: Float64Array.of(-1, 0),
    capacity: Float64Array.of(Infinity, 9),
    cost: Float64Array.of(2.5, -100),
  });
});

test.each([
  [TEXT, "", /line 1: got no problem line/],
  ["p min 3 2\n", "", /line 2: got "n 1 4", expected "p min NODES ARCS"/],
  ["p min", "p max", /line 2: got problem type "max"/],
  ["p min", "p\0 min", /line 2: got NUL .* UTF-8/],
  ["min 3 2", "min 3 5", /line 2: ARCS is 5, but the file has 2/],
  ["min 3 2", "min 3 1", /line 2: ARCS is 1, but the file has 2/],
  ["min 3 2", "min 99999999999 2", /line 2: NODES is "99999999999"/],
  ["min 3 2", "min 40000000 2", /line 2: NODES is 40000000, but the file uses at most 6/],
  ["n 3 -4", "p min 3 2", /line 6: got a second problem line, after line 2/],
  ["n 3 -4", "n 1 -4", /line 6: node 1 already has a supply on line 3/],
  ["n 3 -4", "x 3 -4", /line 6: got "x 3 -4"/],
  ["a 2 3", "a 0 4", /line 5: FROM is "0", .* numbered from 1.*\nline 5: TO is "4"/],
  ["0 9 -1e2", "9 -1e2", /line 5: .* expected the 6 fields/],
  ["0 9", "0 -1", /line 5: CAPACITY is -1, below LOWER \(0\); .* inf/],
  ["2.5", "2,5", /line 4: COST is "2,5", .* decimal point/],
  ["2.5", "0x10", /line 4: COST is "0x10"/],
  ["2.5", "1e999", /line 4: COST is "1e999", .* larger units/],
])("refuses %j changed to %j", (right, wrong, message) => {
  expect(() => parseDimacs(TEXT.replace(right, wrong))).toThrow(message);
});

test("every public file gives its known status and cost", (context) => {
  const folder = publicData(context, "min-cost-flow");
  const rows = readFileSync(join(folder, "expected.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  expect(rows).toHaveLength(readdirSync(folder).filter((name) => name.endsWith(".min")).length);
  for (const row of rows) {
    const [name, , objective, , status] = row.split(",");
    const problem = parseDimacs(readFileSync(join(folder, `${name}.min`), "utf8"));
    const result = new MinCostFlow(problem).solve();
    expect(result.status, name).toBe(status);
    if (status !== "optimal") continue;
    expect(result.objective, name).toBe(Number(objective));
    expect(optimalityFaults(problem, result), name).toEqual([]);
  }
});
