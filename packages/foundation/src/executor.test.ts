import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { inlineExecutor, runTasks } from "./executor.js";
import { Run } from "./run.js";

const scale = { name: "scale", prepare: (factor) => (task) => sleep(task, task * factor) };

test("results keep the order of their tasks, whichever ends first", async () => {
  const results = await runTasks(inlineExecutor.open(scale, 10), [9, 1, 4, 0], { run: new Run(), concurrency: 3 });
  expect(results).toEqual([90, 10, 40, 0]);
});

test("no task starts after an interruption", async () => {
  const stop = new AbortController();
  const options = {
    run: new Run({ signal: stop.signal }),
    concurrency: 1,
    onDone: (done) => done >= 0.5 && stop.abort(),
  };
  expect(await runTasks(inlineExecutor.open(scale, 2), [1, 2, 3, 4], options)).toEqual([2, 4]);
});
