import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { randomStream } from "@freightopt/foundation";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { answer, freightopt, interrupted, refusal, scratch } from "./harness.js";

const LP = `Maximize
 margin: 3 dry + 5 reefer
Subject To
 drivers: dry + 2 reefer <= 7
 docks: dry <= 2
General
 reefer
End
`;

const MPS = `NAME
ROWS
 N cost
 G =need
COLUMNS
 Zürich cost 2 =need 4
RHS
 rhs =need 6
ENDATA
`;

const DIMACS = "c three depots\np min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1\na 2 3 0 3 1\na 1 3 0 9 5\n";

/** A synthetic knapsack with 30 dense rows: solutions come at once, and a proof takes hours. */
function hardMip() {
  const random = randomStream(1);
  const names = Array.from({ length: 250 }, (_, at) => `x${at}`);
  const sum = (min, max) => names.map((name) => `${random.integer(min, max)} ${name}`).join(" + ");
  const rows = Array.from({ length: 30 }, () => `${sum(1, 1000)} <= 30000`);
  return ["max", sum(900, 1100), "st", ...rows, "bin", names.join(" "), "end"].join("\n");
}

const written = (folder, name) => readFileSync(join(folder, "out", name), "utf8");

test("a MIP and its relaxation, with the solution and duals by name", () => {
  const folder = scratch({ "fleet.lp": LP });
  expect(answer(folder, "lp", "solve", "fleet.lp")).toMatchObject({
    status: "optimal",
    objective: 18,
    bound: 18,
    gap: 0,
    stoppedBy: "completed",
  });
  const { stdout } = freightopt(folder, "lp", "solve", "fleet.lp", "--relax", "--out", "out");
  expect(stdout).toMatch(/Status +optimal\nObjective +18.5\n/);
  expect(written(folder, "solution.csv")).toBe("column,value,reduced_cost\ndry,2,0\nreefer,2.5,0\n");
  expect(written(folder, "duals.csv")).toBe("row,activity,dual\ndrivers,7,2.5\ndocks,2,0.5\n");
});

test("a flow, with its arcs numbered as in the file", () => {
  const folder = scratch({ "depots.min": DIMACS });
  expect(answer(folder, "lp", "solve", "depots.min", "--out", "out")).toMatchObject({
    status: "optimal",
    objective: 11,
  });
  expect(written(folder, "solution.csv")).toBe("arc,from,to,flow\n1,1,2,3\n2,2,3,3\n3,1,3,1\n");
});

test.each([
  ["gzipped", "model.mps.gz", gzipSync(MPS)],
  ["without an ending", "model", MPS],
  ["with the wrong ending", "model.lp", MPS],
  ["in UTF-16", "model.mps", Buffer.from(`\ufeff${MPS}`, "utf16le")],
  ["in a Windows code page", "model.mps", Buffer.from(MPS.replaceAll("\n", "\r\n"), "latin1")],
])("reads a model %s", (_, name, content) => {
  const folder = scratch({ [name]: content });
  expect(answer(folder, "lp", "solve", name, "--out", "out").objective).toBe(3);
  expect(written(folder, "solution.csv")).toContain("\nZürich,1.5,");
  expect(written(folder, "duals.csv")).not.toMatch(/^=/m);
});

test("infeasible is an answer that names the conflict and leaves no stale solution", () => {
  const folder = scratch({ "a.lp": LP.replace("General", " quota: reefer >= 4\nGeneral"), "old.lp": LP });
  answer(folder, "lp", "solve", "old.lp", "--out", "out");
  expect(written(folder, "solution.csv")).toContain("reefer");
  const result = answer(folder, "lp", "solve", "a.lp", "--relax", "--out", "out");
  expect(result).toMatchObject({ status: "infeasible", objective: null });
  expect(result.detail).toMatch(/drivers, quota$/);
  expect(written(folder, "solution.csv")).toBe("column,value,reduced_cost\n");
});

test("an answer that fails its check is not called optimal, and says why", () => {
  const model =
    "Minimize\n 1000 open + 900 spot\nSubject To\n own + spot >= 5\n own + late - 1e13 open <= 0\n late + spot >= 1\nBinary\n open\nEnd\n";
  const result = answer(scratch({ "a.lp": model }), "lp", "solve", "a.lp");
  expect(result).toMatchObject({ status: "feasible", warnings: [expect.stringMatching(/not proved: .*big-M/)] });
  expect(result.bound).toBeLessThanOrEqual(1000);
});

test.each([
  ["empty.mps", "", /empty.mps: is empty/],
  ["comments.lp", "\\ nothing\n", /comments.lp, line 1: the file ends without End/],
  ["bare.mps", "NAME\nROWS\n N cost\nCOLUMNS\nENDATA\n", /no variables/],
  ["cut.mps", MPS.slice(0, MPS.indexOf("RHS")), /cut.mps, line 6: .*cut short/],
  ["cut.lp", LP.slice(0, LP.indexOf("General")), /cut.lp, line 5: .*cut short/],
  ["cut.min", DIMACS.slice(0, DIMACS.lastIndexOf("a 1")), /cut.min, line \d+: /],
  ["cut.mps.gz", gzipSync(MPS).subarray(0, 40), /gzip file that was cut short/],
  ["image.mps", Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"), /is not text/],
  ["loads.mps", "load_id,origin\n1,Reno\n", /loads.mps, line 1: got "load_id,origin", expected NAME or ROWS/],
  ["loads.csv", "load_id,origin\n1,Reno\n", /expected MPS .* LP .* DIMACS/],
])("refuses %s and writes nothing", (name, content, message) => {
  const folder = scratch({ [name]: content, "out/solution.csv": "old" });
  expect(refusal(folder, "lp", "solve", name, "--out", "out")).toMatch(message);
  expect(written(folder, "solution.csv")).toBe("old");
});

test("refuses a missing file and a folder", () => {
  const folder = scratch();
  expect(refusal(folder, "lp", "solve", "absent.mps")).toMatch(/absent.mps: cannot read it: there is no such file/);
  expect(refusal(folder, "lp", "solve", ".")).toMatch(/is a folder/);
});

function expectBestSoFar(folder, result, stoppedBy) {
  expect(result).toMatchObject({ status: "feasible", stoppedBy });
  expect(result.objective).toBeGreaterThan(0);
  expect(result.bound).toBeGreaterThan(result.objective);
  expect(written(folder, "solution.csv").trim().split("\n")).toHaveLength(251);
}

test("a time limit returns the best so far", () => {
  const folder = scratch({ "hard.lp": hardMip() });
  expectBestSoFar(folder, answer(folder, "lp", "solve", "hard.lp", "--time-limit", "4", "--out", "out"), "time-limit");
});

test("Ctrl-C returns the best so far", async () => {
  const folder = scratch({ "hard.lp": hardMip() });
  const args = ["lp", "solve", "hard.lp", "--json", "--time-limit", "120", "--out", "out"];
  const { status, stdout } = await interrupted(folder, args, /Branch and bound, best [1-9].*gap/);
  expect(status).toBe(0);
  expectBestSoFar(folder, JSON.parse(stdout), "signal");
});

test.for([
  ["lp", "mps", 5],
  ["min-cost-flow", "min", 4],
])("every public %s file gives its known status and value", ([set, ending, statusAt], context) => {
  const folder = publicData(context, set);
  const cases = readFileSync(join(folder, "expected.csv"), "utf8").trim().split("\n").slice(1);
  expect(cases.length).toBeGreaterThan(0);
  // Commas within quotes separate nothing.
  for (const cells of cases.map((line) =>
    line
      .trim()
      .replace(/"[^"]*"/g, "")
      .split(","),
  )) {
    const { status, objective } = answer(folder, "lp", "solve", `${cells[0]}.${ending}`);
    expect(status, cells[0]).toBe(cells[statusAt]);
    if (status === "optimal") expect(objective / Number(cells[2]), cells[0]).toBeCloseTo(1, 9);
    else expect(objective).toBeNull();
  }
});
