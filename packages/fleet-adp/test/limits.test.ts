import { Run } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { dispatch, planResources, priceLanes, solveFleet } from "../src/index.js";
import { compile } from "../src/model/compile.js";
import { outOfTime } from "../src/model/out-of-time.js";
import { buildTimeSpace } from "../src/time-space/time-space.js";
import { smallFleet } from "./small-fleets.js";

/** Runs out of time at the first report of a stage, whatever the machine's speed. */
function stoppedAt(stage) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (progress) => progress.stage === stage && controller.abort() };
}

const withCounts = (problem, count) => ({ ...problem, fleet: problem.fleet.map((row) => ({ ...row, count })) });

test("a large network is not built without the time to solve it, and a small one always is", () => {
  const network = compile(smallFleet(1, { periods: 10_000, vehicles: 9 }));
  const supplies = [0, 3].map((slot) => ({ slot, period: 1, count: 1 }));
  const build = (last) =>
    buildTimeSpace(network, { first: 1, last, supplies, loads: [] }, new Run({ timeLimitSeconds: 0 }));
  expect([build(10_000), build(10).end]).toEqual([undefined, 60]);
});

test("work that gives up early does not pass for finished", async () => {
  const run = new Run({ timeLimitSeconds: 0.03 });
  await outOfTime(run);
  expect(run.interruption).toBe("time-limit");
  await expect(outOfTime(new Run())).rejects.toThrow("without an answer");
});

test.each([
  ...["subtree", "consensus", "restricted-expectation"].map((rule) => ({ kind: "rolling", rule, scenarios: 4 })),
  { kind: "rolling", rule: "mean" },
  { kind: "positioning" },
])("%o gives the myopic moves wherever it is stopped", async (policy) => {
  const problem = smallFleet(2, { types: 1 });
  problem.forecast = problem.lanes.map(({ origin, destination }) => ({ origin, destination, meanCount: 1, profit: 9 }));
  const myopic = await dispatch(problem, { kind: "myopic" });
  const whole = await dispatch(problem, policy);
  for (let looks = 0, isStopped = true; isStopped; looks = Math.ceil(1.3 * looks + 1)) {
    const { signal } = new AbortController();
    let left = looks;
    Object.defineProperty(signal, "aborted", { get: () => left-- <= 0 });
    const result = await dispatch(problem, policy, { signal });
    isStopped = result.stoppedBy !== "completed";
    expect(result).toEqual(isStopped ? { ...myopic, stoppedBy: "signal" } : whole);
  }
});

test.each(["positioning", "queueing"])("%s hauls the same loads with millions of spare vehicles", async (kind) => {
  const problem = smallFleet(3, { types: 1, vehicles: 20 });
  problem.loads = problem.loads.map((load) => ({ ...load, period: 1, latestPeriod: 1, loadClass: undefined }));
  const loaded = async (count) =>
    (await dispatch(withCounts(problem, count), { kind, passes: 5 })).moves.filter(({ action }) => action === "load");
  const plenty = await loaded(20);
  expect(plenty).not.toEqual([]);
  expect(await loaded(1e6)).toEqual(plenty);
});

test("a first plan that is cut short is legal, and keeps the loads that it has taken", async () => {
  const problem = withCounts(smallFleet(4, { periods: 300 }), 8000);
  problem.loads = problem.loads.map((load) => ({ ...load, loadClass: undefined, profit: 1000 }));
  const { status, stoppedBy, routes, moves } = await solveFleet(problem, stoppedAt("making a first plan"));
  expect([status, stoppedBy, routes.length]).toEqual(["feasible", "signal", 24_000]);
  expect(moves.some(({ action }) => action === "load")).toBe(true);
});

test("resources that are stopped at once pay for waiting to the end", async () => {
  const problem = { ...smallFleet(5, { types: 1 }), vehicleTypes: [{ type: "van", waitingCost: 2 }] };
  const rules = { start: () => 0, move: () => ({ attributes: 0 }) };
  const { objective } = await planResources(problem, rules, { timeLimitSeconds: 0 });
  expect(objective).toBe(-2 * problem.fleet.reduce((periods, { availablePeriod }) => periods + 5 - availablePeriod, 0));
});

test("many loads to price that are stopped at once get the rate and the bound of free vehicles", async () => {
  const lane = {
    origin: "A",
    destination: "B",
    travelPeriods: 1,
    miles: 1,
    costPerMile: 1,
    currentRate: 2,
    elasticity: 1,
  };
  const forecast = Array(30).fill({ origin: "A", destination: "B", meanCount: 1 });
  const problem = { periods: 1000, lanes: [lane], fleet: [{ location: "A" }], forecast };
  const { rates, bound, stoppedBy } = await priceLanes(problem, { timeLimitSeconds: 0 });
  // Each of 30,000 loads at the current rate earns (2 − rate / 2) × (rate − 1), which is most at 2.5.
  expect([rates[0].rate, bound, stoppedBy]).toEqual([expect.closeTo(2.5, 3), expect.closeTo(33_750, 2), "time-limit"]);
});
