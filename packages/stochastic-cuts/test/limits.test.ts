import { expect, test } from "vitest";
import { defineProgram, solveProgram } from "../src/index.js";
import { newsvendor, upTo } from "./newsvendor.js";

test("a sample that cannot be held is refused", async () => {
  const solving = solveProgram(newsvendor(upTo(9), { products: 500 }), { scenarios: 1e6 });
  await expect(solving).rejects.toThrow("scenarios: got 1000000, each with 500 random values");
});

test.each(["saa", "sddp"])("%s can be stopped while it draws its sample", async (method) => {
  const controller = new AbortController();
  const draws = [];
  const onProgress = ({ stage, iteration }) => {
    if (stage === "drawing scenarios" && iteration > 0 && draws.push(iteration)) controller.abort();
  };
  const options = { method, scenarios: 1e6, signal: controller.signal, onProgress };
  const result = await solveProgram(newsvendor(upTo(9), { products: 5 }), options);
  expect([result.stoppedBy, draws]).toEqual(["signal", [5000]]);
});

test("an extensive form with integers that is stopped early still has a priced decision and a bound", async () => {
  const program = defineProgram({ stages: 2, initialState: { stock: 0 } }, (stage) => {
    if (stage.number === 1) return void stage.state("stock", { objective: 1, upper: 50 });
    const sold = stage.variable("sold", { objective: -4, upper: stage.random("demand", upTo(20)), integer: true });
    stage.constraint(
      "supply",
      [
        [1, sold],
        [-1, stage.state("stock").before],
      ],
      "<=",
      0,
    );
    for (const at of upTo(6000)) stage.variable(`idle${at}`, { objective: 1 });
  });
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "writing the extensive form" && controller.abort();
  const result = await solveProgram(program, {
    timeLimitSeconds: 600,
    samples: 5,
    signal: controller.signal,
    onProgress,
  });
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "signal", simulatedCost: { samples: 5 } });
  // The critical fractile is 3/4, so 15 is best: 15 - 4 × 9.75.
  expect(result.bound).toBeCloseTo(-24, 6);
  expect(result.warnings).toEqual([expect.stringContaining("the decision is that of the level method")]);
});
