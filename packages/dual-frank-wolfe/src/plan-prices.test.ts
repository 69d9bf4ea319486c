import { mdpOracle, postedPriceOracle } from "@freightopt/mdp-pricing";
import { describe, expect, test } from "vitest";
import { exactCost, outcomeOf } from "../test/oracles/exact.js";
import { exampleOne, roundTrips } from "../test/small-desks.js";
import { planPrices } from "./plan-prices.js";

const expectNear = ({ mean, standardError }, value) => expect(Math.abs(mean - value)).toBeLessThan(4 * standardError);

describe("Example 1", () => {
  test("Algorithm 1 reaches shadow price 160 and price 130 at iteration 15", async () => {
    const plan = await planPrices(exampleOne(), { method: "dfw", samples: 20_000 });
    expect(plan).toMatchObject({ iterations: 15, bifurcationCost: 60_000, stoppedBy: "completed" });
    expect(plan.shadowPrices[999]).toBeCloseTo(160, 9);
    expect(plan.offers(999)).toEqual([
      { round: 1, price: expect.closeTo(130, 9), bookingProbability: expect.closeTo(0.3, 9) },
    ]);
    expect(plan.lowerBound).toBeCloseTo(39_000, 6);
    expectNear(plan.expectedCost, 40_733.82);
  });

  test("the fast solver agrees, and one more truck is worth the fall in the bound", async () => {
    const plan = await planPrices(exampleOne(), { method: "dual", samples: 0 });
    expect(plan.shadowPrices[0]).toBeCloseTo(160, 9);
    expect(plan).toMatchObject({ expectedCost: null, saving: null, samples: 0 });
    const smaller = { ...exampleOne(7), loads: exampleOne().loads.slice(0, 10) };
    // Three bookings at 130 each become two at 120.
    expect((await planPrices(smaller, { method: "dual" })).contracts[0].extraTruckWorth).toBeCloseTo(390 - 240, 4);
  });

  test("load bifurcation holds 700 loads back and posts the rest at 200", async () => {
    const plan = await planPrices(exampleOne(), { method: "lba" });
    expect(plan.expectedCost).toEqual({ mean: 60_000, standardError: 0 });
    const prices = plan.problem.loads.map((_, at) => plan.postedPrice(at, 1));
    expect([null, 200].map((price) => prices.filter((posted) => posted === price).length)).toEqual([700, 300]);
  });

  test("with a coarse tick, identical loads are split between two prices so that the trucks are filled", async () => {
    const plan = await planPrices(exampleOne(700, { priceRules: { tick: 25 } }), { method: "dual" });
    const prices = plan.problem.loads.map((_, at) => plan.postedPrice(at, 1));
    expect([125, 150].map((price) => prices.filter((posted) => posted === price).length)).toEqual([800, 200]);
    expect(plan.lowerBound).toBeCloseTo(800 * 0.25 * 125 + 200 * 0.5 * 150, 6);
  });
});

describe.each(["best", "dual", "dfw", "lba"])("edge cases with %s", (method) => {
  test("without trucks every load is priced against its alternate cost", async () => {
    for (const problem of [exampleOne(0), { ...exampleOne(), contracts: [] }]) {
      const plan = await planPrices(problem, { method });
      expect(plan).toMatchObject({ expectedCost: { mean: 200_000, standardError: 0 }, lowerBound: 200_000 });
      expect(plan.postedPrice(0, 1)).toBe(200);
    }
  });

  test("with more trucks than loads nothing is posted or paid", async () => {
    for (const problem of [
      exampleOne(5000),
      { ...roundTrips(10, 0.2), contracts: [{ id: "c", kind: "round_trip", count: 99 }] },
    ]) {
      const plan = await planPrices(problem, { method, samples: 20 });
      expect(plan).toMatchObject({ expectedCost: { mean: 0 }, lowerBound: 0, contracts: [{ extraTruckWorth: 0 }] });
      expect(plan.postedPrice(3, 1)).toBeNull();
    }
  });

  test("a load that no contract can take, and a contract that matches no load, stand alone", async () => {
    const loads = [{ ...exampleOne().loads[0], origin: "A" }];
    const plan = await planPrices({ loads, contracts: [{ id: "c", kind: "lane", count: 3, origin: "B" }] }, { method });
    expect(plan).toMatchObject({ lowerBound: 200, contracts: [{ matchesLoads: false, trucksUsed: 0 }] });
  });

  test("an aborted run still gives prices and a bound that holds", async () => {
    const plan = await planPrices(roundTrips(50, 0.1), { method, signal: AbortSignal.abort() });
    const finished = await planPrices(roundTrips(50, 0.1), { method: "dual", samples: 0 });
    expect(plan.stoppedBy).toBe("signal");
    expect(plan.lowerBound).toBeLessThanOrEqual(finished.lowerBound * 1.0001);
    expect([...plan.shadowPrices].every((price) => price >= 0 && price <= 300)).toBe(true);
  });
});

test("a user's own oracle gives the plan that the same curves give", async () => {
  const problem = roundTrips(20, 0.2);
  const builtIn = postedPriceOracle(problem.loads);
  const oracle = { respond: (...query) => builtIn.respond(...query), offers: (...query) => builtIn.offers(...query) };
  const bare = { ...problem, loads: problem.loads.map(({ curve, ...load }) => load) };
  const [own, usual] = [
    await planPrices(bare, { oracle, method: "dual", samples: 0 }),
    await planPrices(problem, { method: "dual", samples: 0 }),
  ];
  expect(own.lowerBound / usual.lowerBound).toBeCloseTo(1, 3);
  expect(own.offers(0)[0].round).toBe(1);
});

test("an oracle that answers NaN is named as the fault", async () => {
  const oracle = { respond: (_loads, _costs, response) => response.expectedSpend.fill(Number.NaN), offers: () => [] };
  await expect(planPrices(exampleOne(), { oracle })).rejects.toThrow(/oracle: for loads\[0\].*expectedSpend NaN/);
});

test("faults in curves and in contracts are reported together", async () => {
  const problem = { loads: [{ id: "a", alternateCost: 5 }], contracts: [{ id: "c", kind: "lane", count: -1 }] };
  await expect(planPrices(problem)).rejects.toThrow(/loads\[0\]\.curve.*\ncontracts\[0\]\.count/);
  await expect(planPrices(exampleOne(), { method: "fast", samples: 1 })).rejects.toThrow(/method.*\nsamples/);
});

test("a seed gives one result, and another seed other days", async () => {
  const costWith = async (seed) =>
    (await planPrices(roundTrips(10, 0.2), { seed, samples: 50, effort: 0.1 })).expectedCost;
  expect(await costWith(5)).toEqual(await costWith(5));
  expect(await costWith(6)).not.toEqual(await costWith(5));
});

test("the saving under wrong curves is what the same prices would save against the true ones", async () => {
  const problem = roundTrips(4, 0.4, 2, { rounds: 2 });
  const plan = await planPrices(problem, { method: "dual", samples: 16_000 });
  const split = await planPrices(problem, { method: "lba" });
  expect(plan.sensitivity.map(({ priceLevel }) => priceLevel)).toEqual([0.8, 0.9, 1.1, 1.2]);
  for (const { priceLevel, bifurcationCost, saving } of plan.sensitivity) {
    const curve = { kind: "uniform", minPrice: 100 * priceLevel, maxPrice: 200 * priceLevel };
    const truth = { ...problem, loads: problem.loads.map((load) => ({ ...load, curve })) };
    const posted = truth.loads
      .map((load, at) =>
        outcomeOf(
          load,
          split.offers(at).map(({ price }) => price),
        ),
      )
      .filter(({ spend }) => spend > 0);
    expect(bifurcationCost).toBeCloseTo(
      posted.reduce((sum, { spend, unbooked }) => sum + spend + 300 * unbooked, 0),
      6,
    );
    expectNear(saving, bifurcationCost - exactCost(truth, plan));
  }
});

test("a market with states plugs in, and with one state it is the plain curve", async () => {
  const problem = roundTrips(10, 0.2, 1, { rounds: 2 });
  const oracle = mdpOracle(problem.loads.map(({ curve }) => ({ rounds: 2, states: [{ name: "calm", curve }] })));
  const options = { method: "dual", samples: 0 };
  expect(
    (await planPrices(problem, { ...options, oracle })).lowerBound / (await planPrices(problem, options)).lowerBound,
  ).toBeCloseTo(1, 3);
});
