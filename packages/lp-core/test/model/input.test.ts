import { expect, test } from "vitest";
import { createModel, MinCostFlow, parseLp, parseMps } from "../../src/index.js";
import { TWO_PRODUCTS } from "./examples.js";

test("a model names the near misses in its problem, edits and options, and takes null as nothing", async () => {
  const columns = { ...TWO_PRODUCTS.columns, uper: [1, 1], lower: null };
  const model = await createModel({ ...TWO_PRODUCTS, columns, offset: null, owner: "me" });
  model.addRows({ upper: [1], lb: [0] }, null);
  const result = model.solve({ timeLimit: 5, gap: null, seed: 3 });
  expect(result.objective).toBe(19);
  expect(result.warnings).toEqual([
    "columns.uper is ignored; did you mean upper?",
    "rows.lb is ignored; did you mean lower?",
    "options.timeLimit is ignored; did you mean timeLimitSeconds?",
  ]);
  expect(model.solve(null).warnings).toHaveLength(2);
  model.dispose();
});

test("so does a flow", () => {
  const flow = new MinCostFlow({
    nodeCount: 2,
    supply: [2, -2],
    tail: [0],
    head: [1],
    cost: [3],
    upper: [1],
    lower: null,
  });
  expect(flow.solve({ timeLimitSeconds: null })).toMatchObject({
    objective: 6,
    warnings: ["upper is ignored; did you mean capacity?"],
  });
  expect(flow.solve({ timeLimit: 1 }).warnings).toHaveLength(2);
});

test.each([
  [" bin\n x", [true, true], Infinity, "read as the variable"],
  ["bin\n x", [true, false], 1, "read as the keyword"],
])("a variable that is named like a keyword is told by its indent (%#)", (list, integer, upper, warning) => {
  const { problem, warnings } = parseLp(`Maximize\n x + bin\nSubject To\n x + 2 bin <= 3.5\nGenerals\n${list}\nEnd`);
  expect([problem.columns.integer, problem.columns.upper[0]]).toEqual([integer, upper]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test("a star opens a comment in MPS, unless it opens a name", () => {
  const { problem } = parseMps("ROWS\n N C\n G NEED *to cover\n L *R\nCOLUMNS\n x NEED 1 *R 2 * note\nENDATA");
  expect([problem.rows.names, problem.entries.value]).toEqual([
    ["NEED", "*R"],
    [1, 2],
  ]);
});
