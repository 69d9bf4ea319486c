import { readFileSync } from "node:fs";
import { InputError } from "@freightopt/foundation";
import { publicData } from "@freightopt/vitest-config/public-data";
import fc from "fast-check";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { createModel, parseLp, parseMps } from "../../src/index.js";
import { denseProblems, expectClose, expectProof, expectSolution, toDense, toProblem } from "./oracles.js";

const MPS = `* Names with spaces need the fixed layout.
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  TRUCK HR
 G  LOADS
 E  UP
 E  DOWN
COLUMNS
    M1        'MARKER'                 'INTORG'
    LANE A    PROFIT             3.0   TRUCK HR           2.0
    LANE B    LOADS              1D1
    M2        'MARKER'                 'INTEND'
    SPOT      PROFIT            -1.5   UP                  1.
    SPOT      DOWN                .5
    DEBT      LOADS               -1
RHS
              TRUCK HR            10   PROFIT               7
              LOADS                1   UP                   2
RANGES
    RNG       TRUCK HR            -4   LOADS                3
    RNG       UP                   5   DOWN                -6
BOUNDS
 UP BND       LANE A               4
 FR BND       SPOT
 UP BND       DEBT                -2
ENDATA
`;

const LP = String.raw`\ A comment
Maximize
 profit: 3 a[1,2] - 1.5e0spot + 2
   - - bin - 9
Subject To
 hours: 2a[1,2] + a[1,2] + 1 =< 10
 -1 <= spot - bin <= 2.5
 max: 4 > bin
 st: spot
   = -3
Bounds
 -inf <= a[1,2] <= 4
 spot free
 bin >= 1
General
 a[1,2]
Binary
 pick
End
`;

test("fixed MPS: markers, ranges, the objective's constant and the conventions on bounds", () => {
  const { problem, warnings } = parseMps(MPS, "sample.mps");
  expect(problem).toEqual({
    sense: "max",
    offset: -7,
    columns: {
      names: ["LANE A", "LANE B", "SPOT", "DEBT"],
      cost: [3, 0, -1.5, 0],
      lower: [0, 0, -Infinity, -Infinity],
      upper: [4, 1, Infinity, -2],
      integer: [true, true, false, false],
    },
    rows: { names: ["TRUCK HR", "LOADS", "UP", "DOWN"], lower: [6, 1, 2, -6], upper: [10, 4, 7, 0] },
    entries: { row: [0, 1, 2, 3, 1], column: [0, 1, 2, 2, 3], value: [2, 10, 1, 0.5, -1] },
  });
  expect(warnings.join("\n")).toMatch(/^sample.mps, line 28: "DEBT".*\nsample.mps, line 14: .*"LANE B"/);
  const free = MPS.replace(/(LANE|TRUCK) /g, "$1_")
    .replace(/ +/g, "\t")
    .replaceAll("\n", "\r\n");
  expect(toDense(parseMps(free).problem)).toEqual(toDense(problem));
});

test("LP: constants, ranges, mirrored rows and keywords used as names", () => {
  const { problem, warnings } = parseLp(LP);
  expect(problem).toEqual({
    sense: "max",
    offset: -7,
    columns: {
      names: ["a[1,2]", "spot", "bin", "pick"],
      cost: [3, -1.5, 1, 0],
      lower: [-Infinity, -Infinity, 1, 0],
      upper: [4, Infinity, Infinity, 1],
      integer: [true, false, false, true],
    },
    rows: { names: ["hours", "R2", "max", "st"], lower: [-Infinity, -1, -Infinity, -3], upper: [9, 2.5, 4, -3] },
    entries: { row: [0, 0, 1, 1, 2, 3], column: [0, 0, 1, 2, 2, 1], value: [2, 1, 1, -1, 1, 1] },
  });
  expect(warnings).toEqual(['LP text, line 18: "pick" is in neither the objective nor a constraint']);
});

test.each([
  ["-1.5", "-1,5", /line 16: got "-1,5", expected a number/],
  ["DEBT      LOADS", "DEBT      LODES", /line 18: the row "LODES" is not declared/],
  ["SPOT      DOWN", "SPOT      UP  ", /line 17: the row "UP" gets a second value/],
  [" FR BND       SPOT", " FR BND       SPIT", /line 27: the column "SPIT"/],
  [" FR BND ", " SC BND ", /line 27: semi-continuous columns are not supported/],
  ["ENDATA", "QUADOBJ\n SPOT SPOT 1\nENDATA", /line 30: quadratic terms are not supported/],
  ["ENDATA", "", /line 28: the file ends without ENDATA/],
])("MPS with %j as %j is refused", (sound, faulty, message) => {
  expect(() => parseMps(MPS.replace(sound, faulty))).toThrow(message);
});

test.each([
  ["=< 10", "=< 10 spot", /line 6: got "spot", expected a new line/],
  ["=< 10", "=< 10,5", /line 6: got ",5"/],
  ["3 a", "3,5 a", /line 3: got ",5"; write numbers like/],
  ["spot - bin", "spot bin", /line 7: got "bin"/],
  ["<= 2.5", ">= 2.5", /line 7: a range needs/],
  ["+ 2\n", "+ [ spot ^ 2 ] / 2\n", /line 3: quadratic terms are not supported/],
  ["bin >= 1", "bin >= inf", /line 14: "bin" must reach an infinite value/],
  ["Maximize", "max:", /line 2: got "max:", expected Minimize or Maximize/],
  ["End", "", /line 18: the file ends without End/],
])("LP with %j as %j is refused", (sound, faulty, message) => {
  expect(() => parseLp(LP.replace(sound, faulty))).toThrow(message);
});

test.each([
  ["MPS", MPS, parseMps],
  ["LP", LP, parseLp],
])("%s that is cut short is refused, and damaged is refused or sound", async (_, text, parse) => {
  for (let end = 0; end < text.length - 1; end++) expect(() => parse(text.slice(0, end))).toThrow(InputError);
  const junk = fc.constantFrom("", " ", "\n", "-", ":", "<", "1e999", "inf", "-inf", "RHS", "$", "9e14", "x");
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length), fc.nat(12), junk, async (at, length, inserted) => {
      const reading = await (async () => parse(text.slice(0, at) + inserted + text.slice(at + length)))().catch(
        (error) => {
          expect(error).toBeInstanceOf(InputError);
        },
      );
      if (reading) (await createModel(reading.problem)).dispose();
    }),
    { numRuns: 500 },
  );
});

test.each([
  ["mps", parseMps],
  ["lp", parseLp],
])("what HiGHS writes as %s reads back as the same problem", async (format, parse) => {
  const highs = await loadHighs();
  const solve = async (problem) => {
    const model = await createModel(problem);
    const { status, objective } = model.solve({ nodeLimit: 100 });
    model.dispose();
    return { status, objective };
  };
  const problems = denseProblems({ integer: fc.boolean() }).filter(({ columns }) => columns.some(({ cost }) => cost));
  await fc.assert(
    fc.asyncProperty(problems, async (dense) => {
      const written = highs.withModel((model) => {
        model.changeObjectiveSense(dense.sense === "max" ? -1 : 1);
        model.changeObjectiveOffset(dense.offset);
        for (const [at, { cost, lower, upper, integer }] of dense.columns.entries()) {
          model.addCol(cost, lower, upper, { indices: [], values: [] });
          if (integer) model.changeColIntegrality(at, 1);
        }
        for (const { lower, upper, values } of dense.rows)
          model.addRow(lower, upper, { indices: [...values.keys()], values });
        return Buffer.from(model.exportModel(format)).toString();
      });
      const [read, given] = [await solve(parse(written).problem), await solve(toProblem(dense))];
      expect(read.status, written).toBe(given.status);
      if (given.status === "optimal") expectClose(read.objective, given.objective);
    }),
    { numRuns: 60 },
  );
});

test("the public problems give their known status and value, with proofs", async (context) => {
  const table = readFileSync(publicData(context, "lp", "expected.csv"), "utf8");
  const cases = table.trim().split("\n").slice(1);
  expect(cases.length).toBeGreaterThan(0);
  for (const [name, , objective, , kind, status] of cases.map((line) => line.split(","))) {
    const { problem } = parseMps(readFileSync(publicData(context, "lp", `${name}.mps`), "utf8"));
    const model = await createModel(problem);
    const result = model.solve({ ray: true });
    model.dispose();
    expect(result.status, name).toBe(status);
    if (status === "optimal") expectClose(result.objective, Number(objective));
    (kind === "lp" ? expectProof : expectSolution)(toDense(problem), result);
  }
});
