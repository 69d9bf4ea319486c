import { expect, test } from "vitest";
import { createModel } from "../../src/index.js";
import { packing } from "./examples.js";

test("a search that is deaf to its time limit is ended, with its best solution, and the model lives on", async () => {
  const problem = packing(200, 2000, 10, true);
  const start = problem.columns.cost.map((_, at) => Number(at === 0));
  const model = await createModel(problem);
  // Like one of HiGHS's long steps, this loop never looks at the clock.
  const onProgress = ({ stage }) => {
    while (stage !== "Presolve");
  };
  const result = model.solve({ timeLimitSeconds: 0.5, start, onProgress });
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "time-limit" });
  expect(result.objective).toBeGreaterThanOrEqual(problem.columns.cost[0]);
  expect(result.bound).toBeGreaterThan(result.objective);

  model.setColumnBounds(start, start);
  expect(model.solve({ timeLimitSeconds: 60 })).toMatchObject({
    status: "optimal",
    objective: problem.columns.cost[0],
  });
  model.dispose();
});

test("a huge LP, whose first solve runs apart, keeps its basis for the next", { timeout: 60_000 }, async () => {
  const count = 500_000;
  const cost = new Float64Array(count).fill(2).fill(1, 7, 8);
  const entries = { row: [0, 0], column: [0, 7], value: [1, 1] };
  const model = await createModel({ columns: { cost }, rows: { lower: [3] }, entries });
  expect(model.solve({ timeLimitSeconds: 50 }).objective).toBe(3);
  const basis = model.basis();
  expect([basis.indexOf(1), basis.lastIndexOf(1)]).toEqual([7, 7]);
  model.dispose();
});
