import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import {
  comparePolicies,
  planResources,
  priceLanes,
  rebalanceStations,
  solveFleet,
  trainPolicy,
} from "../src/index.js";
import { bestProfit } from "./oracles/best-plan.js";
import { forSeeds, smallFleet } from "./small-fleets.js";

const RUNS = 3;
const OWN_UNITS = { money: 1, mile: 1 };

/** Factors on every amount of money and on every distance: both extremes, and one in between. */
function unitsOf(seed) {
  const random = randomStream(seed, "units");
  const anyFactor = () => 10 ** random.between(-9, 9);
  return [
    { money: 1e-9, mile: random.pick([1e-9, 1]) },
    { money: 1e9, mile: random.pick([1e9, 1]) },
    { money: anyFactor(), mile: 10 ** random.between(-4, 4) },
  ];
}

/** Its amounts are not round, so that no two plans tie and rounding cannot choose among them. */
function fleetIn({ money, mile }, seed, shape) {
  const [problem, random] = [smallFleet(seed, shape), randomStream(seed, "amounts")];
  const uneven = (amount) => amount * random.between(1, 1.1);
  return {
    ...problem,
    lanes: problem.lanes.map((lane) => ({ ...lane, miles: uneven(lane.miles) * mile })),
    vehicleTypes: problem.vehicleTypes.map(({ type, emptyCostPerMile, waitingCost }) => ({
      type,
      emptyCostPerMile: (uneven(emptyCostPerMile) * money) / mile,
      waitingCost: uneven(waitingCost + 0.1) * money,
    })),
    suitability: problem.suitability.map((row) => ({ ...row, factor: uneven(row.factor) / 1.1 })),
    loads: problem.loads.map((load) => ({ ...load, profit: uneven(load.profit) * money })),
  };
}

function withForecast(problem) {
  const forecast = problem.loads.flatMap(({ origin, destination, profit, loadClass }) =>
    [1, 2, 3, 4].map((period) => ({
      origin,
      destination,
      loadClass,
      period,
      profit: profit * (1 + Math.sqrt(period) / 9),
      meanCount: 0.4,
    })),
  );
  return { ...problem, loads: [], forecast };
}

/** `amountsIn` gives amounts of money, which must be the same once they are taken back to the first unit. */
const expectSameIn = (amountsIn, unitsFor = unitsOf) =>
  forSeeds(RUNS, async (seed) => {
    const expected = await amountsIn(OWN_UNITS, seed);
    for (const units of unitsFor(seed)) {
      const amounts = (await amountsIn(units, seed)).map((amount) => amount / units.money);
      expect(amounts, JSON.stringify(units)).toEqual(expected.map((amount) => expect.closeTo(amount, 4)));
    }
  });

test.each(["auto", "arc-mip", "request-mip", "branch-and-price"])("%s proves the optimum in any units", (method) =>
  forSeeds(3 * RUNS, async (seed) => {
    const shape = { types: 1 + (seed % 3), windows: seed % 2 === 0 };
    const best = bestProfit(fleetIn(OWN_UNITS, seed, shape));
    for (const units of unitsOf(seed)) {
      const { status, objective, bound } = await solveFleet(fleetIn(units, seed, shape), { method });
      expect([status, objective / units.money, bound / units.money], JSON.stringify(units)).toEqual([
        "optimal",
        expect.closeTo(best, 5),
        expect.closeTo(best, 5),
      ]);
    }
  }),
);

test.each(["gradient", "multiplier-adjustment"])("%s finds the same plan and gap in any units", (method) =>
  expectSameIn(async (units, seed) => {
    const { objective, bound } = await solveFleet(fleetIn(units, seed, { windows: true }), { method, passes: 40 });
    return [objective, bound];
  }),
);

test("resources get the same plan and bound in any units", () =>
  expectSameIn(async (units, seed) => {
    const rules = { start: () => 0, move: () => ({ attributes: 0 }) };
    const plan = await planResources(fleetIn(units, seed, { windows: true }), rules, {
      passes: 10,
      exact: seed % 2 > 0,
    });
    return [plan.objective, plan.bound];
  }));

const RULES = ["mean", "optimistic", "modal", "expected-gain", "consensus", "restricted-expectation", "subtree"];

test.each([
  ["myopic", { kind: "myopic" }, 2],
  ...["exact", "cave", "linear"].map((recourse) => [recourse, { kind: "positioning", recourse, iterations: 10 }, 1]),
  ...RULES.map((rule) => [rule, { kind: "rolling", rule, scenarios: 3 }, 2]),
])("the policy %s earns the same in any units", (_, policy, mostTypes) =>
  expectSameIn(async (units, seed) => {
    const problem = withForecast(fleetIn(units, seed, { types: 1 + (seed % mostTypes) }));
    const { policies, bound } = await comparePolicies(problem, { policy }, { samples: 2 });
    return [...policies[0].profits, ...bound.bySample];
  }),
);

test.each(["linear", "piecewise", "hybrid", "lane"])("%s values are learned alike in any units", (values) =>
  expectSameIn(async (units, seed) => {
    const problem = withForecast(fleetIn(units, seed, { types: 1 + (seed % 2) }));
    const { learningCurve, policy } = await trainPolicy(problem, { values, passes: 8 });
    return [...learningCurve, ...policy.worth];
  }),
);

test("lanes get the same rates in any units", () =>
  expectSameIn(async ({ money, mile }, seed) => {
    const random = randomStream(seed, "lanes");
    const lanes = ["AB", "BA", "BC", "CA"].map(([origin, destination]) => ({
      origin,
      destination,
      travelPeriods: 1,
      miles: random.between(50, 150) * mile,
      costPerMile: (0.5 * money) / mile,
      currentRate: (random.between(0.7, 1.7) * money) / mile,
      elasticity: random.between(0.7, 3),
    }));
    const forecast = lanes.map(({ origin, destination }) => ({
      origin,
      destination,
      meanCount: random.between(0.2, 1),
    }));
    const problem = { periods: 3, lanes, forecast, fleet: [{ location: "A", count: 2 }] };
    const { rates, bound, evaluation } = await priceLanes(problem, { passes: 20, samples: 2 });
    return [...rates.map(({ rate }) => rate * mile), bound, evaluation.profit.mean];
  }));

// Stations are alike, so plans tie. At ordinary trip values, which are taken as they are, rounding may pick another.
test.each(["truck-by-truck", "integer"])("%s rebalances alike in any unit of money", (method) =>
  expectSameIn(
    async ({ money }, seed) => {
      const random = randomStream(seed, "stations");
      const stations = [..."ABC"].map((id, at) => ({
        id,
        latitude: at / 100,
        longitude: 0,
        bikes: 4 - 2 * at,
        capacity: 4,
      }));
      const trip = () => ({
        from: random.pick(stations).id,
        step: random.integer(2, 4),
        trips: random.between(0.5, 2),
      });
      const problem = {
        steps: 4,
        stations,
        trucks: ["A", "B"].map((station) => ({ id: station, station, capacity: 3 })),
        demand: Array.from({ length: 5 }, trip),
        reachMiles: 1,
        tripValue: [0.5 * money, 1.5 * money],
      };
      const { firstCome } = await rebalanceStations(problem, { method, iterations: 4, samples: 2 });
      return [firstCome.cost.withPlan.mean];
    },
    (seed) => unitsOf(seed).filter(({ money }) => money < 0.1 || money > 100),
  ),
);
