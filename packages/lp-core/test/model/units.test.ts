import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createModel, MinCostFlow, parseLp } from "../../src/index.js";
import { HeldModel } from "../../src/model/held-model.js";
import { complete } from "../../src/model/stored-problem.js";
import { doubtOfSolution, provesInfeasible, provesUnbounded } from "../../src/model/verify.js";
import { drawProblem, forSeeds, scaled } from "../flow/small-problems.js";
import { packing } from "./examples.js";
import { boxes, denseProblems, expectClose, expectProof, expectSolution, toDense, toProblem } from "./oracles.js";

const runs = (count) => ({ numRuns: count * Number(process.env.PROPERTY_SCALE ?? 1), endOnFailure: true });
const seeds = fc.noBias(fc.nat());

async function solveOnce(problem, options) {
  const model = await createModel(problem);
  const result = model.solve(options);
  model.dispose();
  return result;
}

/** Factors from 1e-9 to 1e9 for money, each row and each continuous column, as far as entries stay below their limit. */
function drawUnits({ rows, columns }, seed) {
  const random = randomStream(seed, "units");
  const draw = (least = -9) => 10 ** random.between(least, 9);
  const row = rows.map(() => draw());
  const least = Math.max(-9, Math.log10(Math.max(1, ...row)) - 14);
  return { money: draw(), row, column: columns.map(({ integer }) => (integer ? 1 : draw(least))) };
}

const inUnits = (dense, { money, row, column }) => ({
  sense: dense.sense,
  offset: dense.offset * money,
  columns: dense.columns.map((own, at) => ({
    ...own,
    cost: (own.cost * money) / column[at],
    lower: own.lower * column[at],
    upper: own.upper * column[at],
  })),
  rows: dense.rows.map((own, at) => ({
    lower: own.lower * row[at],
    upper: own.upper * row[at],
    values: own.values.map((value, place) => (value * row[at]) / column[place]),
  })),
});

function turnedBack(result, { money, row, column }) {
  const ray = result.ray?.map((own, at) => (result.status === "infeasible" ? own * row[at] : own / column[at]));
  return {
    status: result.status,
    objective: result.objective / money,
    values: result.values?.map((value, at) => value / column[at]),
    rowDuals: result.rowDuals?.map((dual, at) => (dual * row[at]) / money),
    reducedCosts: result.reducedCosts?.map((cost, at) => (cost * column[at]) / money),
    ray: ray?.map((own) => own / Math.max(...ray.map(Math.abs))),
  };
}

test("an LP has the same answer in any units", () =>
  fc.assert(
    fc.asyncProperty(denseProblems(), seeds, async (dense, seed) => {
      const units = drawUnits(dense, seed);
      const plain = await solveOnce(toProblem(dense), { ray: true });
      expectProof(dense, plain);
      const result = turnedBack(await solveOnce(toProblem(inUnits(dense, units)), { ray: true }), units);
      expect(result.status).toBe(plain.status);
      if (plain.status === "optimal") expectProof(dense, result);
    }),
    runs(150),
  ));

test("a MIP has the same answer in any units", () =>
  fc.assert(
    fc.asyncProperty(denseProblems({ bounds: boxes, integer: fc.boolean() }), seeds, async (dense, seed) => {
      const units = drawUnits(dense, seed);
      const plain = await solveOnce(toProblem(dense));
      const result = turnedBack(await solveOnce(toProblem(inUnits(dense, units))), units);
      expect(result.status).toBe(plain.status);
      if (plain.status !== "optimal") return;
      expectSolution(dense, result);
      expectClose(result.objective, plain.objective);
    }),
    runs(100),
  ));

test("a scaled model takes edits in the user's units", () =>
  fc.assert(
    fc.asyncProperty(denseProblems({ bounds: boxes }), seeds, async (dense, seed) => {
      fc.pre(dense.rows.length > 1 && dense.columns.length > 1);
      const units = drawUnits(dense, seed);
      const { sense, offset, columns, rows } = inUnits(dense, units);
      const [last, lastColumn] = [rows.at(-1), columns.at(-1)];
      const early = rows.slice(0, -1).map((row) => ({ ...row, values: row.values.slice(0, -1) }));
      const model = await createModel(
        toProblem({ sense, offset, columns: columns.slice(0, -1), rows: [early[0], ...early] }),
      );
      model.solve();
      model.deleteRows([0]);
      const added = toProblem({
        columns: [lastColumn],
        rows: rows.slice(0, -1).map(({ values }) => ({ values: values.slice(-1) })),
      });
      model.addColumns({ cost: [0] }, added.entries);
      model.addRows({ upper: [0] }, toProblem({ columns, rows: [{ values: last.values.with(0, 0) }] }).entries);
      model.solve();
      model.setCosts([lastColumn.cost], [columns.length - 1]);
      model.setColumnBounds([lastColumn.lower], [lastColumn.upper], [columns.length - 1]);
      model.setRowBounds([last.lower], [last.upper], [rows.length - 1]);
      model.setCoefficient(rows.length - 1, 0, last.values[0]);
      const [result, plain] = [turnedBack(model.solve(), units), await solveOnce(toProblem(dense))];
      model.dispose();
      expect(result.status).toBe(plain.status);
      if (plain.status === "optimal") expectProof(dense, result);
    }),
    runs(60),
  ));

test("a flow has the same answer in any units", () =>
  forSeeds(200, (random) => {
    const problem = drawProblem(random);
    const [flowUnit, costUnit] = [10 ** random.between(-9, 9), 10 ** random.between(-9, 9)];
    const [plain, result] = [problem, scaled(problem, flowUnit, costUnit)].map((own) => new MinCostFlow(own).solve());
    expect(result.status).toBe(plain.status);
    if (plain.status === "optimal") expectClose(result.objective / flowUnit / costUnit, plain.objective);
  }));

const lots = (bigM) =>
  parseLp(`Minimize
    1000 y1 + 1000 y2 + 1000 y3 + 300 s1 + 300 s2 + s3
  Subject To
    x1 - s1 = 5
    s1 + x2 - s2 = 7
    s2 + x3 - s3 = 4
    a1: x1 - ${bigM} y1 <= 0
    a2: x2 - ${bigM} y2 <= 0
    a3: x3 - ${bigM} y3 <= 0
  Binary
    y1 y2 y3
  End`).problem;

test.each([1e6, 1e7, 1e8, 1e9])("a big-M of %d opens no lot for free", async (bigM) => {
  expect(await solveOnce(lots(bigM))).toMatchObject({ status: "optimal", objective: expect.closeTo(3000, 6) });
});

test("a big-M beyond the tightest tolerance gives a sound solution that is not called optimal", async () => {
  const result = await solveOnce(lots(1e13));
  expect(result).toMatchObject({
    status: "feasible",
    stoppedBy: "completed",
    detail: expect.stringMatching(/rounding/),
  });
  expectSolution(toDense(lots(1e13)), result);
  expect(result.bound).toBeLessThanOrEqual(3000);
});

test.each([1, 1e-9])("real costs of %d decide among a majority of penalties", async (unit) => {
  const cost = [3, 2, 1e9, 1e9, 1e9, 1e9, 1e9, 1e9].map((own) => own * unit);
  const entries = { row: cost.map(() => 0), column: [...cost.keys()], value: cost.map((_, at) => (at === 0 ? 2 : 1)) };
  const problem = { columns: { cost, integer: cost.map(() => true) }, rows: { lower: [5] }, entries };
  expectClose((await solveOnce(problem)).objective / unit, 8);
});

test.each([1e9, 1e12, 1e15])("a bound of %d that binds is not taken for none", async (upper) => {
  const cuts = Array.from({ length: 24 }, (_, at) => at);
  const result = await solveOnce({
    columns: { cost: [1, 1], lower: [0, -Infinity], upper: [upper, Infinity] },
    rows: { upper: cuts.map((at) => 43 / 31 + at * 1e-16) },
    entries: {
      row: [...cuts, ...cuts],
      column: [0, 1].flatMap((own) => cuts.map(() => own)),
      value: [-2, -1].flatMap((own) => cuts.map(() => own)),
    },
  });
  expect(result.status).toBe("optimal");
  expect(result.values[0]).toBe(upper);
});

test("a model of moderate numbers is left as it is", () => {
  const model = new HeldModel(complete(packing(30, 200, 5, true)));
  model.review(true);
  expect(model.scaling).toBeUndefined();
});

test("the checks refuse a broken row, a wrong price and a false ray", () => {
  const problem = complete({
    columns: { cost: [2e-8, 9e-8] },
    rows: { lower: [1e10] },
    entries: { row: [0, 0], column: [0, 1], value: [1, 1] },
  });
  const doubtOf = (values, dual) =>
    doubtOfSolution(problem, { values: Float64Array.from(values), rowDuals: Float64Array.of(dual) }, undefined, false);
  expect(doubtOf([1e10, 0], 2e-8)).toBeUndefined();
  expect(doubtOf([0, 1e10], 9e-8)).toMatchObject({ isFeasible: true, at: { axis: "columns", index: 0 } });
  expect(doubtOf([2e10, 0], 2e-8)).toMatchObject({ isFeasible: true, at: { axis: "rows", index: 0 } });
  expect(doubtOf([9e9, 0], 2e-8)).toMatchObject({ isFeasible: false });
  expect(provesInfeasible(problem, Float64Array.of(1))).toBe(false);
  expect(provesUnbounded(problem, Float64Array.of(1, -1))).toBe(false);
});
