import { assignLoads } from "@freightopt/contract-assignment";
import { expect, test } from "vitest";
import { backtest, loadPlan, openDesk, planPrices, reprice, savePlan } from "../src/index.js";
import { joinDesks, laneDesk } from "./small-desks.js";

const QUICK = { samples: 0, effort: 0.05 };
const day = () =>
  joinDesks(laneDesk({ loads: 8, trucks: 3 }), laneDesk({ name: "B", loads: 4, trucks: 0, medianPrice: 700 }));
const offersOf = (plan) => plan.problem.loads.map((_, position) => plan.offers(position));
const textOf = (plan) => [...savePlan(plan)].join("");

test("slips draw warnings from every function, and a caller's own fields do not", async () => {
  const problem = laneDesk({
    loads: 3,
    trucks: 1,
    rounds: undefined,
    round: 6,
    priceRules: { celing: 900 },
    customer: "x",
  });
  const slips = [
    expect.stringMatching(/^loads\[0\]\.round is ignored, as in 2 more; did you mean rounds\?$/),
    expect.stringMatching(/celing.*ceiling/),
  ];
  const plan = await planPrices(problem, QUICK);
  for (const { warnings } of [plan, await openDesk(problem), await backtest(problem, { samples: 2 })])
    expect(warnings).toEqual(slips);
  expect(textOf(plan)).not.toContain("did you mean");
  const changes = { round: 1, bookedLoadIds: [], canceledLoadIds: ["A0"] };
  expect((await reprice(plan, changes)).warnings).toEqual([expect.stringMatching(/canceledLoadIds.*cancelledLoadIds/)]);
  expect((await assignLoads(problem, changes)).warnings).toEqual([expect.stringMatching(/canceledLoadIds/)]);
  expect((await planPrices(day(), QUICK)).warnings).toEqual([]);
});

test("null is absent, and iterations is maxIterations", async () => {
  const { loads, contracts } = day();
  const withNulls = {
    loads: loads.map((load) => ({
      ...load,
      equipment: null,
      priceRules: { floor: null },
      cancellationProbability: null,
    })),
    contracts: contracts.map((contract) => ({ ...contract, rate: null, destination: null })),
    pairs: null,
    marketShock: null,
  };
  const plan = await planPrices(withNulls, { ...QUICK, seed: null, gap: null, method: null, oracle: null });
  expect(offersOf(plan)).toEqual(offersOf(await planPrices(day(), QUICK)));
  expect(await planPrices(day(), { method: "dfw", samples: 0, iterations: 2 })).toMatchObject({ iterations: 2 });
});

test("no truck takes a cancelled load", async () => {
  const { trucks, cost } = await assignLoads(laneDesk({ loads: 3, trucks: 3 }), { cancelledLoadIds: ["A1"] });
  expect([trucks.flatMap(({ loadIds }) => loadIds).sort(), cost]).toEqual([["A0", "A2"], 0]);
});

test("sorting the caller's loads changes no plan, even while it is being made", async () => {
  const problem = day();
  const planning = planPrices(problem, QUICK);
  problem.loads.reverse();
  const plan = await planning;
  expect(textOf(plan)).toBe(textOf(await planPrices(day(), QUICK)));
  expect(() => plan.problem.loads.reverse()).toThrow(TypeError);
});

test("a loaded plan is a whole plan, and saves as it was", async () => {
  const first = await planPrices({ ...day(), marketShock: 0.07, laneShock: 0.1 }, { ...QUICK, samples: 20 });
  const plan = await reprice(first, { ...QUICK, round: 2, bookedLoadIds: ["B0"], cancelledLoadIds: ["A7"] });
  const loaded = await loadPlan(savePlan(plan));
  expect(offersOf(loaded)).toEqual(offersOf(plan));
  expect([loaded.lowerBound, loaded.summary.lowerBound]).toEqual([plan.lowerBound, plan.lowerBound]);
  expect(JSON.parse(textOf(loaded))).toEqual(JSON.parse(textOf(plan)));
  await expect(loadPlan(plan)).rejects.toThrow(/expected the text of a saved plan/);
});

test("re-pricing the same or an earlier round corrects what a wrong file taught", async () => {
  const morning = await planPrices({ ...day(), marketShock: 0.1, laneShock: 0.05 }, { ...QUICK, bookingLimits: true });
  const inRound = async (plan, round, bookedLoadIds) =>
    loadPlan(savePlan(await reprice(plan, { ...QUICK, bookingLimits: true, round, bookedLoadIds })));
  const booked = ["A0", "A1", "A2", "B0", "B1"];
  const [right, stale] = [await inRound(morning, 2, booked), await inRound(morning, 2, [])];
  expect(offersOf(stale)[3]).not.toEqual(offersOf(right)[3]);
  for (const wrong of [stale, await inRound(await inRound(stale, 3, []), 4, booked)])
    expect(JSON.parse(textOf(await inRound(wrong, 2, booked)))).toEqual(JSON.parse(textOf(right)));

  const forgetful = await reprice({ ...stale, earlierPlans: undefined }, { ...QUICK, round: 2, bookedLoadIds: booked });
  expect(forgetful.warnings).toEqual([expect.stringMatching(/cannot correct/)]);
});

test("a large shocked plan that is stopped at once has a looser bound, which is still one", async () => {
  const lanes = ["A", "B", "C"].map((name) => laneDesk({ name, loads: 300, trucks: 0 }));
  const problem = {
    ...joinDesks(...lanes),
    contracts: [{ id: "any", kind: "lane", count: 400 }],
    marketShock: 0.07,
    laneShock: 0.1,
  };
  const whole = await planPrices(problem, { method: "dual", samples: 0 });
  const stopped = await planPrices(problem, { timeLimitSeconds: 0, bookingLimits: true });
  expect(stopped).toMatchObject({ stoppedBy: "time-limit", relaxationGap: null, expectedCost: null });
  expect(stopped.lowerBound).toBeLessThan(whole.lowerBound);
  expect(stopped.lowerBound).toBeGreaterThan(0.5 * whole.lowerBound);
});
