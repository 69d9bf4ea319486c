import { expect, test } from "vitest";
import { InputReader, RUN_FIELDS, shapeOf } from "./input-shape.js";

const RULES = shapeOf({ floor: true, ceiling: true });
const LOAD = shapeOf(
  { id: true, rounds: true, rate: true, capacity: true, price: "keeps-null", priceRules: RULES },
  { meant: { upper: "capacity" } },
);
const DAY = shapeOf({ loads: LOAD, cancelledLoadIds: true });
const OPTIONS = shapeOf({ ...RUN_FIELDS, maxIterations: true }, { aliases: { iterations: "maxIterations" } });

test("a near miss draws one warning, with its first place and a count", () => {
  const reader = new InputReader();
  const day = {
    loads: [{ id: "a" }, { round: 6, priceRules: { celing: 900 } }, { round: 2, upper: 1 }],
    canceledLoadIds: [],
  };
  expect(reader.read("", day, DAY)).toBe(day);
  reader.options({ timeLimit: 3, max_iterations: 4 }, OPTIONS);
  expect(reader.warnings.sort()).toEqual([
    "canceledLoadIds is ignored; did you mean cancelledLoadIds?",
    "loads[1].priceRules.celing is ignored; did you mean ceiling?",
    "loads[1].round is ignored, as in 1 more; did you mean rounds?",
    "loads[2].upper is ignored; did you mean capacity?",
    "options.max_iterations is ignored; did you mean maxIterations?",
    "options.timeLimit is ignored; did you mean timeLimitSeconds?",
  ]);
});

test("a caller's own fields draw none, nor does a near miss beside the field itself", () => {
  const reader = new InputReader();
  reader.read("", { loads: [{ date: 1, customer: "x", ids: [], round: 1, rounds: 2 }, 7, null] }, DAY);
  expect(reader.warnings).toEqual([]);
});

test("null is absent, and the caller's objects are not changed", () => {
  const day = {
    loads: [{ id: "a" }, { rounds: null, price: null, note: null, priceRules: { floor: null } }],
    cancelledLoadIds: null,
  };
  const before = structuredClone(day);
  const read = new InputReader().read("", day, DAY);
  expect(read).toStrictEqual({ loads: [{ id: "a" }, { price: null, note: null, priceRules: {} }] });
  expect(read.loads[0]).toBe(day.loads[0]);
  expect(day).toStrictEqual(before);
  expect(new InputReader().options(null, OPTIONS)).toEqual({});
});

test.each([
  [{ iterations: 3 }, 3],
  [{ iterations: 3, maxIterations: 5 }, 5],
  [{ iterations: 3, maxIterations: null }, 3],
  [{ maxIterations: null, iterations: 3 }, 3],
  [{ iterations: null }, undefined],
])("the alias in %o gives %s", (options, expected) => {
  expect(new InputReader().options(options, OPTIONS).maxIterations).toBe(expected);
});
