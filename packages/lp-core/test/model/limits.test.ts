import { expect, onTestFinished, test } from "vitest";
import { createModel } from "../../src/index.js";
import { packing, TWO_PRODUCTS } from "./examples.js";

async function open(problem) {
  const model = await createModel(problem);
  onTestFinished(() => model.dispose());
  return model;
}

const HARD_MIP = packing(30, 200, 30, true);

test("a time limit returns the best so far under a proved bound, and holds for that solve only", async () => {
  const model = await open(HARD_MIP);
  const result = model.solve({ timeLimitSeconds: 0.3, start: HARD_MIP.columns.cost.map((_, at) => Number(at === 0)) });
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "time-limit" });
  expect(result.objective).toBeGreaterThanOrEqual(HARD_MIP.columns.cost[0]);
  expect(result.bound).toBeGreaterThan(result.objective);
  expect(model.solve({ timeLimitSeconds: 0 }).stoppedBy).toBe("time-limit");
  expect(model.solve({ relax: true }).status).toBe("optimal");
});

test("a start survives even when there is no time to search", async () => {
  const start = HARD_MIP.columns.cost.map((_, at) => Number(at === 0));
  const result = (await open(HARD_MIP)).solve({ timeLimitSeconds: 0, start });
  expect(result).toMatchObject({ status: "feasible", objective: HARD_MIP.columns.cost[0], bound: Infinity });
});

test("a time limit does not count earlier solves", async () => {
  const model = await open(packing(100, 300, 4));
  const costs = packing(100, 300, 4).columns.cost;
  for (const startedAt = performance.now(); performance.now() - startedAt < 800; ) {
    model.setCosts(costs.reverse());
    expect(model.solve({ timeLimitSeconds: 0.5 }).status).toBe("optimal");
  }
});

test("node limits and gaps end the search", async () => {
  const model = await open(packing(5, 40, 5, true));
  expect(model.solve({ nodeLimit: 0 }).stoppedBy).toBe("node-limit");
  const loose = model.solve({ relativeGap: 0.2 });
  expect(loose.status).toBe("optimal");
  expect(loose.gap).toBeGreaterThan(0);
  expect(loose.gap).toBeLessThanOrEqual(0.2);
});

test("a signal stops a MIP with the incumbent that progress announced", async () => {
  const model = await open(HARD_MIP);
  const controller = new AbortController();
  let announced = 0;
  const onProgress = ({ objective }) => {
    announced = objective ?? 0;
    if (announced > 0) controller.abort();
  };
  const result = model.solve({ signal: controller.signal, onProgress, timeLimitSeconds: 30 });
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "signal" });
  expect(result.objective).toBeCloseTo(announced, 6);
  expect(model.solve({ relax: true, shouldStop: () => false }).status).toBe("optimal");
});

test.each(["simplex", "interior-point"])("%s can be stopped and then resumed", async (method) => {
  const model = await open(packing(100, 300, 4));
  let polls = 0;
  const stopped = model.solve({ method, shouldStop: () => ++polls > 3 });
  expect(stopped).toMatchObject({ stoppedBy: "signal", bound: Infinity });
  expect(model.solve({ method, shouldStop: () => false }).status).toBe("optimal");
});

test("the basis stays warm across edits and integer solves, until a reset", async () => {
  const model = await open(packing(100, 300, 4, true));
  const pollsOfRelaxation = () => {
    let polls = 0;
    expect(model.solve({ relax: true, shouldStop: () => ++polls < 0 }).status).toBe("optimal");
    return polls;
  };
  const cold = pollsOfRelaxation();
  model.solve({ nodeLimit: 0 });
  expect(pollsOfRelaxation()).toBeLessThan(cold / 5);
  model.addRows({ upper: [1] }, { row: [0, 0], column: [0, 1], value: [1, 1] });
  model.addColumns({ cost: [1], upper: [1] }, { row: [0], column: [0], value: [1] });
  model.solve({ nodeLimit: 0 });
  expect(pollsOfRelaxation()).toBeLessThan(cold / 5);
  model.reset();
  expect(pollsOfRelaxation()).toBeGreaterThan(cold / 2);
});

test("a reset leaves no trace of a long history", async () => {
  const problem = packing(60, 200, 4);
  problem.columns.cost.fill(1);
  const model = await open(problem);
  for (let round = 1; round < 10; round++) {
    model.setCosts(problem.columns.cost.map((_, at) => (at * round) % 7));
    model.solve();
  }
  model.setCosts(problem.columns.cost);
  model.reset();
  expect(model.solve()).toEqual((await open(problem)).solve());
});

test("a callback's error reaches the caller and leaves the model usable", async () => {
  const model = await open(TWO_PRODUCTS);
  const onProgress = () => {
    throw new RangeError("mine");
  };
  expect(() => model.solve({ onProgress })).toThrow("mine");
  expect(() => model.solve({ onProgress: () => model.dispose() })).toThrow(/from a callback/);
  expect(model.solve().objective).toBe(19);
});
