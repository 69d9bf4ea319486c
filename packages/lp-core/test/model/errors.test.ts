import { InputError, SolverError } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { createModel } from "../../src/index.js";
import { loadRuntime } from "../../src/model/runtime.js";
import { packing, TWO_PRODUCTS } from "./examples.js";

test("every fault in a problem is named", async () => {
  const error = await createModel({
    sense: "maximise",
    columns: { cost: [Number.NaN, 1e20], lower: [Infinity, 0], upper: [1], integer: [0, 2] },
    rows: { upper: ["3"] },
    entries: { row: [0, 1], column: [0.5, 1], value: [1, Infinity] },
  }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.issues.map(({ place }) => place).join(" ")).toBe(
    "sense columns.cost[0] columns.cost[1] columns.lower[0] columns.upper columns.integer[1] rows.upper[0] " +
      "entries.row[1] entries.column[0] entries.value[1]",
  );
  await expect(createModel({})).rejects.toThrow(InputError);
});

test("a bad edit or option is refused and changes nothing", async () => {
  const model = await createModel(TWO_PRODUCTS);
  const huge = { row: [0, 0], column: [0, 0], value: [9e14, 9e14] };
  for (const [attempt, message] of [
    [() => model.setCosts([9]), "values: got a list of 1, expected a list of 2"],
    [() => model.setCosts([9, 9], [1, 1]), "columns[1]: got 1 again"],
    [() => model.setRowBounds([0], [Number.NaN], [0]), "upper[0]: got NaN"],
    [() => model.setColumnBounds([0], [0], [2]), "columns[0]: got 2, expected an index from 0 to 1"],
    [() => model.setCoefficient(-1, 0, 1), "row: got -1"],
    [() => model.addRows({ upper: [0] }, { row: [2], column: [0], value: [1] }), "entries.row[0]: got 2"],
    [() => model.addRows({ upper: [0] }, huge), "add up to"],
    [() => model.deleteRows(), "rows: got nothing"],
    [() => model.solve({ timeLimitSeconds: -1 }), "timeLimitSeconds: got -1"],
    [() => model.solve({ start: [1] }), "start: got a list of 1"],
  ]) {
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  }
  expect(model.solve().objective).toBe(19);
  model.dispose();
});

test("repeated entries add up, and added columns may be integer", async () => {
  const entries = { row: [0, 0, 0], column: [0, 0, 0], value: [1, 3, -2] };
  const model = await createModel({ sense: "max", columns: { cost: [1] }, rows: { upper: [7] }, entries });
  expect(model.solve().objective).toBe(3.5);
  model.addColumns({ cost: [5], integer: [true] }, { row: [0], column: [0], value: [2] });
  expect([...model.solve().values]).toEqual([0.5, 3]);
  model.deleteColumns([0]);
  expect(model.solve().objective).toBe(15);
  model.dispose();
});

test("a disposed model says so, and may be disposed again", async () => {
  const model = await createModel(TWO_PRODUCTS);
  model[Symbol.dispose]();
  model.dispose();
  expect(() => model.solve()).toThrow(/after dispose/);
});

test("running out of memory is a clear error, and the next model gets a fresh HiGHS", async () => {
  const bystander = await createModel(TWO_PRODUCTS);
  const large = await createModel(packing(2000, 20_000, 5));
  large.basis();
  // Pages that are claimed but never touched fill the heap at no real cost.
  (await loadRuntime()).guard((highs) => {
    for (let size = 2 ** 28; size >= 2 ** 16; size /= 2) while (highs._malloc(size));
  });
  const failure = await (async () => large.solve())().catch((error) => error);
  expect(failure).toBeInstanceOf(SolverError);
  expect(failure.message).toMatch(/aborted with 2048 MiB/);
  expect(failure.cause).toBeInstanceOf(WebAssembly.RuntimeError);

  expect(() => bystander.solve()).toThrow(/lost when HiGHS aborted/);
  bystander.dispose();
  large.dispose();
  const fresh = await createModel(TWO_PRODUCTS);
  expect(fresh.solve().objective).toBe(19);
  fresh.dispose();
});
