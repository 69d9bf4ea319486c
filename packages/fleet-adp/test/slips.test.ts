import { expect, test } from "vitest";
import * as fleet from "../src/index.js";

const LANE = { origin: "A", destination: "B", travelPeriods: 1, miles: 100 };
const PRICED = { ...LANE, costPerMile: 1, currentRate: 2, elasticity: 2 };
const KNOWN = {
  periods: 2,
  lanes: [LANE],
  fleet: [{ location: "A" }],
  loads: [{ id: "L", origin: "A", destination: "B", period: 1, profit: 5 }],
};
const RANDOM = { ...KNOWN, lanes: [PRICED], forecast: [{ origin: "A", destination: "B", meanCount: 1 }] };
const RULES = { start: () => 0, move: () => ({ attributes: 0 }) };

const CALLS = {
  solveFleet: [KNOWN, (problem, options) => fleet.solveFleet(problem, options)],
  trainPolicy: [KNOWN, (problem, options) => fleet.trainPolicy(problem, { ...options, passes: 2 })],
  dispatch: [KNOWN, (problem, options) => fleet.dispatch(problem, { kind: "rolling", rule: null }, options)],
  comparePolicies: [KNOWN, (problem, options) => fleet.comparePolicies(problem, { own: { kind: "myopic" } }, options)],
  informationValues: [KNOWN, (problem, options) => fleet.informationValues(problem, { ...options, samples: 2 })],
  planResources: [KNOWN, (problem, options) => fleet.planResources(problem, RULES, options)],
  planDrivers: [KNOWN, (problem, options) => fleet.planDrivers(problem, options)],
  priceLanes: [RANDOM, (problem, options) => fleet.priceLanes(problem, { ...options, passes: 2, samples: 2 })],
};

test.each(Object.entries(CALLS))("%s warns of slips, and takes null for absent", async (_, [problem, call]) => {
  const sloppy = { ...problem, rates: null, fleet: [{ location: "A", count: null, availablePeriods: 2, plate: "X" }] };
  expect(await call(sloppy, { seed: null, timeLimit: 9 })).toEqual({
    ...(await call(problem, null)),
    warnings: [
      "fleet[0].availablePeriods is ignored; did you mean availablePeriod?",
      "options.timeLimit is ignored; did you mean timeLimitSeconds?",
    ],
  });
});

test("so do policies, histories and stations", async () => {
  const history = [0, 168].map((hours) => ({ ...LANE, pickupHours: 480_000 + hours, profit: 5, revenue: null }));
  const stations = [{ id: "A", latitude: 0, longitude: 0, bikes: 1, capacity: 2 }];
  const bikes = { steps: 2, stations, trucks: [{ id: "T", capacity: 2, onboard: 1 }], demand: [], reachMiles: 1 };
  const trips = [
    { from: "A", to: "A", startHours: 8.1, endHours: 8.2 },
    { from: null, startHours: 9, endHours: null },
  ];
  const results = [
    await fleet.dispatch(KNOWN, { kind: "rolling", senarios: 3 }),
    fleet.estimateForecast(history, { vehicle: 3 }),
    await fleet.rebalanceStations({ ...bikes, roads: null }, { iterations: 1, samples: 2 }),
    fleet.estimateTripDemand(trips, { stations: ["A"], startHour: 8, steps: 2, stepMinutes: 15, day: "all" }),
  ];
  expect(results.map(({ warnings }) => warnings)).toEqual([
    ["policy.senarios is ignored; did you mean scenarios?"],
    ["options.vehicle is ignored; did you mean vehicles?"],
    ["trucks[0].onboard is ignored; did you mean onBoard?"],
    ["options.day is ignored; did you mean days?"],
  ]);
});

test("iterations works as passes does", async () => {
  expect((await fleet.trainPolicy(KNOWN, { iterations: 3 })).passes).toBe(3);
  expect((await fleet.planDrivers(KNOWN, { iterations: 3 })).learningCurve).toHaveLength(3);
  expect((await fleet.priceLanes(RANDOM, { method: "deterministic", iterations: 3, samples: 2 })).passes).toBe(3);
  await expect(fleet.solveFleet(KNOWN, { method: "gradient", iterations: 0 })).rejects.toThrow("passes");
  await expect(fleet.dispatch(KNOWN, { kind: "queueing", iterations: 0 })).rejects.toThrow("passes");
});
