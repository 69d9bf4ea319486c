import fc from "fast-check";
import { expect, test } from "vitest";
import { createModel } from "../../src/index.js";
import {
  boxes,
  denseProblems,
  enumerate,
  expectClose,
  expectProof,
  expectSolution,
  intervals,
  toProblem,
} from "./oracles.js";

async function solveOnce(dense, options) {
  const model = await createModel(toProblem(dense));
  const result = model.solve(options);
  model.dispose();
  return result;
}

const withoutCosts = (dense) => ({ ...dense, columns: dense.columns.map((column) => ({ ...column, cost: 0 })) });

test.each(["simplex", "primal-simplex", "interior-point"])("%s proves every answer about an LP", async (method) => {
  const statuses = new Set();
  const problems = denseProblems({ integer: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(problems, async (dense) => {
      const result = await solveOnce(dense, { method, relax: true, ray: true });
      statuses.add(result.status);
      expectProof(dense, result);
      if (result.status === "unbounded")
        expectSolution(withoutCosts(dense), await solveOnce(withoutCosts(dense), { relax: true }));
    }),
    { numRuns: 150 },
  );
  expect(statuses.size).toBe(3);
});

test("small MIPs agree with enumeration", async () => {
  await fc.assert(
    fc.asyncProperty(denseProblems({ bounds: boxes, integer: fc.constant(true) }), async (dense) => {
      const [result, best] = [await solveOnce(dense), enumerate(dense)];
      expect(result.status).toBe(best === undefined ? "infeasible" : "optimal");
      if (best === undefined) return;
      expectSolution(dense, result);
      expect(result.values.every(Number.isInteger)).toBe(true);
      expectClose(result.objective, best);
      expectClose(result.bound, best);
    }),
    { numRuns: 120 },
  );
});

test("a MIP with an unbounded relaxation is unbounded only if it has a whole solution", async () => {
  const free = { cost: 0, lower: 0, upper: Infinity, integer: true };
  const columns = [{ ...free, cost: -1 }, ...[1, 2, 3].map(() => ({ ...free, upper: 9 }))];
  const summingTo = (total) => ({
    sense: "min",
    offset: 0,
    columns,
    rows: [{ lower: total, upper: total, values: [0, 6, 9, 20] }],
  });
  expect((await solveOnce(summingTo(44))).status).toBe("unbounded");
  expect((await solveOnce(summingTo(43))).status).toBe("infeasible");
});

test.each([false, true])(
  "an unbounded problem that presolve calls infeasible is caught (integer: %s)",
  async (integer) => {
    const column = (cost, lower) => ({ cost, lower, upper: Infinity, integer });
    const rows = [
      { lower: -Infinity, upper: 0, values: [1, 1, -2] },
      { lower: 0, upper: Infinity, values: [2, 1, -1] },
    ];
    const dense = { sense: "min", offset: 0, columns: [column(-2, 0), column(2, 2), column(0, 0)], rows };
    expect((await solveOnce(dense)).status).toBe("unbounded");
  },
);

test("an unbounded MIP that HiGHS calls optimal is caught", async () => {
  const dense = {
    sense: "min",
    offset: 0,
    columns: [-2, 2, 1, -2, -3, 3].map((cost, at) => ({
      cost,
      lower: [-1, 2, -1, 1, -Infinity, 0][at],
      upper: at === 4 ? 5 : Infinity,
      integer: at === 5,
    })),
    rows: [
      { lower: 3, upper: Infinity, values: [-1, 0, 0, 2, -1, 3] },
      { lower: 1, upper: Infinity, values: [0, -1, -2, 1, 1, 1] },
      { lower: -Infinity, upper: -1, values: [-2, 0, -2, 3, 2, 3] },
    ],
  };
  for (const far of [1e3, 1e6])
    expectSolution(dense, { values: [2 * far - 3, 2, 0, far, 0, 0], objective: 10 - 6 * far });
  expect((await solveOnce(dense)).status).toBe("unbounded");
});

const value = fc.integer({ min: -4, max: 4 });
const edits = fc.record({
  kind: fc.nat(8),
  picks: fc.shuffledSubarray([0, 1, 2, 3, 4, 5]),
  values: fc.array(value, { minLength: 20, maxLength: 20 }),
  ranges: fc.array(intervals, { minLength: 6, maxLength: 6 }),
});

/** Makes the same edit in the model and in the dense copy. */
function applyEdit(model, { rows, columns }, { kind, picks, values, ranges }) {
  const [someRows, someColumns] = [rows, columns].map((list) => picks.filter((at) => at < list.length));
  const setBounds = (list, indices) => {
    for (const at of indices) Object.assign(list[at], ranges[at]);
    return [indices.map((at) => ranges[at].lower), indices.map((at) => ranges[at].upper), indices];
  };
  const remove = (list, indices) => list.splice(0, list.length, ...list.filter((_, at) => !indices.includes(at)));
  const added = { lower: [ranges[0].lower], upper: [ranges[0].upper] };
  if (kind === 0) {
    for (const at of someColumns) columns[at].cost = values[at];
    model.setCosts(
      someColumns.map((at) => values[at]),
      someColumns,
    );
  } else if (kind === 1) {
    model.setColumnBounds(...setBounds(columns, someColumns));
  } else if (kind === 2) {
    model.setRowBounds(...setBounds(rows, someRows));
  } else if (kind === 3) {
    const value = values.slice(0, columns.length);
    expect(model.addRows(added, { row: value.map(() => 0), column: [...value.keys()], value })).toBe(rows.length);
    rows.push({ ...ranges[0], values: value });
  } else if (kind === 4) {
    const value = values.slice(0, rows.length);
    const entries = { row: [...value.keys()], column: value.map(() => 0), value };
    expect(model.addColumns({ ...added, cost: [values[19]] }, entries)).toBe(columns.length);
    columns.push({ ...ranges[0], cost: values[19], integer: false });
    for (const [at, row] of rows.entries()) row.values.push(value[at]);
  } else if (kind === 5) {
    model.deleteRows(someRows.slice(0, 2));
    remove(rows, someRows.slice(0, 2));
  } else if (kind === 6) {
    model.deleteColumns(someColumns.slice(0, 2));
    for (const list of [columns, ...rows.map((row) => row.values)]) remove(list, someColumns.slice(0, 2));
  } else if (someRows.length > 0 && someColumns.length > 0) {
    model.setCoefficient(someRows[0], someColumns.at(-1), values[0]);
    rows[someRows[0]].values[someColumns.at(-1)] = values[0];
  }
}

test("warm solves stay right through any edits, and a reset equals a new model bit for bit", async () => {
  await fc.assert(
    fc.asyncProperty(denseProblems(), fc.array(edits, { minLength: 4, maxLength: 10 }), async (start, steps) => {
      const dense = structuredClone(start);
      const model = await createModel(toProblem(dense));
      for (const step of steps) {
        applyEdit(model, dense, step);
        expectProof(dense, model.solve({ ray: true }));
      }
      model.reset();
      expect(model.solve({ ray: true })).toEqual(await solveOnce(dense, { ray: true }));
      model.dispose();
    }),
    { numRuns: 60 },
  );
});
