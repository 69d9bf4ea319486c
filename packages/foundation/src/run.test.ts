import { expect, test } from "vitest";
import { Run, relativeGap } from "./run.js";

test("a busy loop that breathes sees a signal from a timer", async () => {
  const run = new Run({ signal: AbortSignal.timeout(10) });
  while (!run.interruption) await run.breathe();
  expect(run.interruption).toBe("signal");
  expect(run.remainingSeconds).toBe(0);
});

test("a stage gets its share of the time left", () => {
  const stage = new Run({ timeLimitSeconds: 1000, seed: 5 }).stage(0.25);
  expect(stage.remainingSeconds).toBeCloseTo(250, -1);
  expect(stage.seed).toBe(5);
  expect(new Run({ timeLimitSeconds: 0 }).stage(0.5).interruption).toBe("time-limit");
  expect(new Run().stage(0.5).remainingSeconds).toBe(Infinity);
});

test("bad options are refused", () => {
  expect(() => new Run({ seed: 0.5, timeLimitSeconds: -1 })).toThrow(/seed: got 0.5.*\ntimeLimitSeconds: got -1/);
});

test("the gap is never NaN", () => {
  expect(relativeGap(200, 150)).toBe(0.25);
  expect(relativeGap(Infinity, -Infinity)).toBe(Infinity);
});
