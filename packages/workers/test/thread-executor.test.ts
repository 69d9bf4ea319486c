import { InputError, inlineExecutor, Run, runTasks } from "@freightopt/foundation";
import { afterAll, expect, test } from "vitest";
import { threadExecutor } from "../dist/index.js";
import { drawJob, failJob, spinJob } from "./jobs.js";

const executor = threadExecutor({ threads: 2, modules: [new URL("./jobs.js", import.meta.url)] });
afterAll(() => executor.close());

test("threads give the inline results, and each reads the setup once", async () => {
  const days = Array.from({ length: 50 }, (_, day) => day);
  const drawOn = (place) =>
    runTasks(place.open(drawJob, { scale: Float64Array.of(10) }), days, {
      run: new Run({ seed: 4 }),
      concurrency: place.concurrency,
    });
  const [threaded, inline] = [await drawOn(executor), await drawOn(inlineExecutor)];
  expect(threaded.map(({ value }) => value)).toEqual(inline.map(({ value }) => value));
  expect(threaded.every(({ threadId, preparations }) => threadId !== inline[0].threadId && preparations === 1)).toBe(
    true,
  );
});

test("null is absent, a near miss draws a warning, and missing modules are named", () => {
  expect(threadExecutor({ modules: [], threads: null }).concurrency).toBe(threadExecutor({ modules: [] }).concurrency);
  expect(threadExecutor({ modules: [], thread: 1, owner: "desk" }).warnings).toEqual([
    "options.thread is ignored; did you mean threads?",
  ]);
  for (const options of [null, { module: [] }])
    expect(() => threadExecutor(options)).toThrow(/modules.*expected a list/);
});

test("a task that blocks its thread still sees the signal and the time limit", async () => {
  const spin = executor.open(spinJob, null);
  expect(await spin(0, new Run({ signal: AbortSignal.timeout(50) }))).toBe("signal");
  expect(await spin(0, new Run({ timeLimitSeconds: 0.05 }))).toBe("time-limit");
});

test("failures come back as clear errors, and the pool goes on", async () => {
  const fail = executor.open(failJob, null);
  await expect(fail("input", new Run())).rejects.toEqual(new InputError("loads[1]", "is wrong"));
  await expect(fail("other", new Run())).rejects.toThrow("a worker thread failed: broken");
  await expect(fail("exit", new Run())).rejects.toThrow(/a worker thread failed/);
  await expect(executor.open({ name: "nobody" }, null)(0, new Run())).rejects.toThrow(
    /no module offers the job "nobody"/,
  );
});
