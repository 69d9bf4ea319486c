import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { roundTrips, smallDesk } from "../test/small-desks.js";
import { loadPlan, savePlan, summaryOf } from "./plan-file.js";
import { planPrices } from "./plan-prices.js";
import { reprice } from "./reprice.js";

const savedText = async (problem) => {
  const plan = await planPrices(problem, { method: "dual", samples: 10 });
  return { plan, text: [...savePlan(plan)].join("") };
};

test.each([
  ["mixed contracts", smallDesk("mixed", 3, { mostLoads: 9 })],
  ["pairs by position", { ...roundTrips(4, 0), pairs: { outboundLoads: [0, 1], returnLoads: [5, 6] } }],
  ["no loads", { loads: [], contracts: [] }],
])("a plan with %s comes back whole", async (_, problem) => {
  const { plan, text } = await savedText(problem);
  const saved = await loadPlan(text);
  expect(saved.problem).toEqual(problem);
  expect(saved.summary).toEqual(summaryOf(plan));
  expect(saved.shadowPrices).toEqual(plan.shadowPrices);
  for (const at of problem.loads.keys()) {
    for (const round of [1, 2, 3]) expect(saved.postedPrice(at, round)).toBe(plan.postedPrice(at, round));
  }
});

test("a curve of points that loads share is stored once", async () => {
  const { text } = await savedText(
    roundTrips(4, 0, 1, { curve: { kind: "points", prices: [100, 200], probabilities: [0, 1] } }),
  );
  expect(text.match(/"points"/g)).toHaveLength(1);
});

test("what is not a plan, or is damaged or newer, is refused with the reason", async () => {
  const { text } = await savedText(roundTrips(2, 0));
  await expect(loadPlan(text.slice(0, 200))).rejects.toThrow(/not a whole JSON file/);
  await expect(loadPlan("null")).rejects.toThrow(/give a saved plan/);
  await expect(loadPlan(text.replace('"formatVersion": 1', '"formatVersion": 3'))).rejects.toThrow(
    /upgrade freightopt/,
  );
  await expect(loadPlan(text.replace('"prices":[', '"prices":["x",'))).rejects.toThrow(/plan\.loads\[0\]\.prices\[0\]/);
});

test("a plan stored without cancellations, conditions or a percentile opens and is re-priced", async () => {
  const plan = await loadPlan(readFileSync(new URL("../test/fixtures/stored/plan-1.json", import.meta.url), "utf8"));
  expect([plan.problem.loads.length, plan.cancelledLoadIds, plan.summary.costPercentile95]).toEqual([4, [], null]);
  const later = await reprice(plan, { round: 2, bookedLoadIds: ["L1"], samples: 0 });
  expect(later.postedPrice(1, 1)).toBe(plan.postedPrice(1, 1));
  expect(later.offers(3)).toHaveLength(1);
});

test("a plan stored in the middle of an uncertain day opens whole and is re-priced", async () => {
  const text = readFileSync(new URL("../test/fixtures/stored/plan-1-uncertain-day.json", import.meta.url), "utf8");
  const [stored, plan] = [JSON.parse(text), await loadPlan(text)];
  expect(plan).toMatchObject({
    firstRound: 2,
    bookedLoadIds: ["L0"],
    cancelledLoadIds: ["L3"],
    summary: stored.summary,
  });
  expect(plan.problem).toEqual({
    loads: stored.loads.map(({ load }) => ({ ...load, curve: stored.curves[0] })),
    contracts: stored.contracts,
    pairs: [{ outboundLoadId: "L1", returnLoadId: "L2" }],
    marketShock: stored.conditions.marketShock,
  });
  expect([1, 2, 3].map((round) => plan.postedPrice(1, round))).toEqual(stored.loads[1].prices);
  // L1 is the last load open, and its truck costs 20. Even with rejections, that is less than any carrier takes.
  const later = await reprice(plan, { round: 3, bookedLoadIds: ["L0", "L2"], samples: 0 });
  expect(later.offers(1)).toMatchObject([{ round: 3, bookingProbability: 0 }]);
  expect(later.cancelledLoadIds).toEqual(["L3"]);
});

test("a plan stored with lanes' levels and booking limits opens whole and is re-priced", async () => {
  const text = readFileSync(new URL("../test/fixtures/stored/plan-2.json", import.meta.url), "utf8");
  const [stored, plan] = [JSON.parse(text), await loadPlan(text)];
  expect(plan).toMatchObject({ bookingLimits: stored.bookingLimits, problem: stored.conditions, firstRound: 2 });
  const later = await reprice(plan, { round: 3, bookedLoadIds: ["A0"], samples: 0, bookingLimits: true });
  expect(later.bookingLimits).toMatchObject([{ limit: 2 }]);
  expect(later.problem.laneLevels[0].priceLevel).toBeGreaterThan(plan.problem.laneLevels[0].priceLevel);
});

test("a caller's own fields on a problem are not stored", async () => {
  const { text } = await savedText({ ...roundTrips(2, 1), marketShock: 0.02, batch: 1n });
  expect(JSON.parse(text).conditions).toEqual({ marketShock: 0.02 });
});
