import { InputError, Run, randomStream } from "@freightopt/foundation";
import { describe, expect, test } from "vitest";
import { describeMoves } from "../src/dispatch.js";
import { comparePolicies, dispatch, informationValues } from "../src/index.js";
import { compile, createPolicy, planSubtree, samplesOf, scenariosOf, simulate, stateAt } from "../src/internal.js";
import { dealByVotes } from "../src/rolling/consensus.js";
import { loadChances } from "../src/rolling/outlooks.js";
import { createProgram } from "../src/rolling/program.js";
import { byRestrictedExpectation } from "../src/rolling/restricted-expectation.js";
import { solveRelaxation } from "../src/time-space/relaxation.js";
import { buildTimeSpace, firstMoves, horizonFrom } from "../src/time-space/time-space.js";
import fractional from "./fixtures/fractional-subtree.json" with { type: "json" };
import { bestWorth, worthOf } from "./oracles/best-first-period.js";
import { bestProfit } from "./oracles/best-plan.js";
import { forSeeds, smallFleet } from "./small-fleets.js";

const RULES = ["mean", "optimistic", "modal", "expected-gain", "consensus", "restricted-expectation", "subtree"];
const everyRule = (more) => Object.fromEntries(RULES.map((rule) => [rule, { kind: "rolling", rule, ...more }]));

/** A small fleet whose loads are a forecast for every period: Poisson numbers and single orders by turns. */
function uncertainFleet(seed, options) {
  const { loads, ...rest } = smallFleet(seed, options);
  const forecast = loads.map(({ period, latestPeriod, count, ...load }, at) => ({
    ...load,
    ...(at % 2 ? { meanCount: 0.37 * count } : { probability: 0.6 }),
    windowPeriods: latestPeriod - period,
    noticePeriods: at % 3 === 0 ? 1 : 0,
  }));
  return { ...rest, forecast };
}

/** Period 1 of a problem whose loads with a later `knownFrom` come only in the scenarios that name them. */
function twoStages(whole, scenarioIds) {
  const network = compile(whole);
  const state = stateAt(network, 1);
  const pick = (loads) => scenarioIds.map((ids) => loads.filter(({ id }) => ids.includes(id)));
  const scenarios = scenariosOf(network, state, whole.periods, pick(network.loads));
  const problem = { ...whole, loads: whole.loads.filter(({ knownFrom = 1 }) => knownFrom === 1) };
  const futures = pick(whole.loads);
  const worth = (counts) =>
    worthOf(problem, describeMoves(network, state, firstMoves(network, scenarios[0].space, counts)).moves, futures);
  return { problem, futures, scenarios, worth };
}

function randomStages(seed, options) {
  const problem = smallFleet(seed, { vehicles: 2, ...options });
  const random = randomStream(seed, "scenarios");
  const loads = problem.loads.map((load) => ({ ...load, knownFrom: load.period }));
  const unsure = loads.filter(({ period }) => period > 1).map(({ id }) => id);
  const fleet = [{ ...problem.fleet[0], availablePeriod: 1 }, ...problem.fleet.slice(1)];
  return twoStages(
    { ...problem, fleet, loads },
    [1, 2, 3].map(() => unsure.filter(() => random.next() < 0.5)),
  );
}

describe("the scenario subtree", () => {
  test("matches the best of all joint actions, between restricted expectation and the separate optima", () =>
    forSeeds(50, async (seed) => {
      const { problem, futures, scenarios, worth } = randomStages(seed, { types: 1 });
      const best = bestWorth(problem, futures);
      const { profit, counts } = await planSubtree(scenarios, new Run());
      expect(profit).toBeCloseTo(best, 6);
      expect(worth(counts)).toBeCloseTo(best, 6);
      expect(worth(await byRestrictedExpectation(scenarios, scenarios, new Run()))).toBeLessThanOrEqual(best + 1e-6);
      const separate = futures.map((future) => bestProfit({ ...problem, loads: [...problem.loads, ...future] }));
      expect(best).toBeLessThanOrEqual(separate.reduce((sum, each) => sum + each) / futures.length + 1e-6);
    }));

  test("with types and windows, bounds the best action and stays under each scenario's own bound", () =>
    forSeeds(8, async (seed) => {
      const { problem, futures, scenarios, worth } = randomStages(seed, { windows: true });
      const { profit, counts } = await planSubtree(scenarios, new Run());
      expect(profit).toBeGreaterThanOrEqual(bestWorth(problem, futures) - 1e-6);
      expect(worth(counts)).toBeGreaterThan(-Infinity);
      const { bound } = await comparePolicies(problem, { myopic: { kind: "myopic" } }, { histories: futures });
      expect(profit).toBeLessThanOrEqual(bound.mean + 1e-6);
    }));

  test("goes on to the MIP where half trucks would earn 200", async () => {
    const { problem, futures, scenarios, worth } = twoStages(fractional.problem, fractional.scenarios);
    const { profit, counts, wasFractional } = await planSubtree(scenarios, new Run());
    expect(wasFractional).toBe(true);
    expect([profit, worth(counts), bestWorth(problem, futures)]).toEqual([150, 150, 150]);
  });
});

test("with orders that are sure to come, every rule earns the most that there is", () =>
  forSeeds(12, async (seed) => {
    const { loads, ...rest } = smallFleet(seed, { types: 1 });
    const forecast = loads.flatMap(({ latestPeriod, count, ...load }) =>
      Array(count).fill({ ...load, probability: 1 }),
    );
    const never = { ...forecast[0], period: 3, profit: 1000, probability: 0 };
    const { policies } = await comparePolicies(
      { ...rest, forecast: [...forecast, never] },
      everyRule({ spreadEmpties: true }),
      { samples: 1, bound: false },
    );
    const best = bestProfit({ ...rest, loads });
    expect(policies.map(({ name }) => name)).toEqual(RULES);
    for (const { name, profit } of policies) expect(profit.mean, name).toBeCloseTo(best, 6);
  }));

test("on Poisson forecasts with windows and types, every rule makes legal moves and stays under the bound", () =>
  forSeeds(5, async (seed) => {
    const problem = uncertainFleet(seed, { types: 1 + (seed % 2), windows: seed % 3 > 0 });
    const options = { horizon: 3, scenarios: 3, emptiesOnlyToLoads: seed % 5 < 2 };
    const { policies, bound } = await comparePolicies(problem, everyRule(options), { samples: 2 });
    expect(policies).toHaveLength(RULES.length);
    for (const { profits } of policies)
      for (const [at, profit] of profits.entries()) expect(profit).toBeLessThanOrEqual(bound.bySample[at] + 1e-6);
  }));

test("a model kept from period to period acts as well as the best plan of each", () =>
  forSeeds(12, async (seed) => {
    const { loads: rows, ...rest } = smallFleet(seed, { types: 1, periods: 5 });
    const daily = rows.slice(0, 2).map(({ period, latestPeriod, count, ...load }) => load);
    const loads = [1, 2, 3, 4, 5].flatMap((period) => daily.map((load) => ({ ...load, period })));
    const problem = {
      ...rest,
      fleet: rest.fleet.slice(0, 2),
      forecast: daily.map((load) => ({ ...load, probability: 1 })),
    };
    const { policies } = await comparePolicies(
      problem,
      { mean: { kind: "rolling", rule: "mean" } },
      { samples: 1, bound: false },
    );
    expect(policies[0].profit.mean).toBeCloseTo(bestProfit({ ...problem, loads }), 6);
  }));

test("a flow or LP that is changed in place has the optimum of a new one", () =>
  forSeeds(12, async (seed) => {
    const network = compile(smallFleet(seed, { types: 1 + (seed % 2), windows: seed % 3 === 0 }));
    const space = buildTimeSpace(network, horizonFrom(network, stateAt(network, 1), 4));
    const random = randomStream(seed, "changes");
    const program = await createProgram(space);
    for (let round = 0; round < 3; round++) {
      const next = {
        ...space,
        supply: space.supply.map((count) => count * random.integer(0, 3)),
        profit: round === 1 ? space.profit.map((profit) => profit * random.next()) : space.profit,
        horizon: {
          ...space.horizon,
          loads: space.horizon.loads.map((load) => ({ ...load, count: random.pick([0, 0.4, load.count]) })),
        },
      };
      program.update(next);
      expect(program.solve(new Run()).profit).toBeCloseTo((await solveRelaxation(next, new Run())).profit, 6);
    }
    program.dispose();
  }));

test("what is not yet known never changes a decision", async () => {
  const network = compile(uncertainFleet(5, { windows: true }));
  const sample = samplesOf(network, 1, "evaluation")(0);
  const other = { ...sample, loads: sample.loads.filter(({ knownFrom }) => knownFrom <= 2) };
  expect(other.loads.length).toBeLessThan(sample.loads.length);
  for (const spec of Object.values(everyRule({ scenarios: 3 }))) {
    const play = async (each) =>
      (await simulate(network, await createPolicy(network, spec), each, new Run(), 2)).profitByPeriod;
    expect(await play(other)).toEqual(await play(sample));
  }
});

describe("one truck, two periods from a load", () => {
  const lane = (origin, destination) => ({ origin, destination, travelPeriods: 1, emptyCost: 10 });
  const chase = (order, period = 3) => ({
    periods: 4,
    lanes: [lane("A", "B"), lane("B", "C"), lane("C", "A")],
    fleet: [{ location: "A" }],
    forecast: [{ origin: "C", destination: "A", period, profit: 100, ...order }],
  });
  const action = async (problem, policy) => (await dispatch(problem, { kind: "rolling", ...policy })).moves[0].action;

  test.each([
    ["optimistic", { probability: 0.01 }, "empty"],
    ["optimistic", { meanCount: 0.01 }, "empty"],
    ["modal", { probability: 0.5 }, "empty"],
    ["modal", { probability: 0.49 }, "wait"],
    ["modal", { meanCount: 0.7 }, "empty"],
    ["modal", { meanCount: 0.69 }, "wait"],
    ["expected-gain", { probability: 0.21 }, "empty"],
    ["expected-gain", { probability: 0.19 }, "wait"],
    ["expected-gain", { meanCount: 0.23 }, "empty"],
    ["expected-gain", { meanCount: 0.22 }, "wait"],
    ["mean", { meanCount: 0.6 }, "empty"],
    ["mean", { meanCount: 0.1 }, "wait"],
  ])("%s on %o: %s", async (rule, order, expected) => expect(await action(chase(order), { rule })).toBe(expected));

  test.each(RULES)("%s leaves as late as it can, and not at all if that is no move to a load", async (rule) => {
    const sure = { probability: 1 };
    expect(await action(chase(sure), { rule })).toBe("empty");
    expect(await action(chase(sure, 4), { rule })).toBe("wait");
    expect(await action(chase(sure), { rule, horizon: 2 })).toBe("wait");
    expect(await action(chase(sure), { rule, emptiesOnlyToLoads: true })).toBe("wait");
    expect(await action(chase({ ...sure, origin: "B", destination: "C" }, 2), { rule, emptiesOnlyToLoads: true })).toBe(
      "empty",
    );
  });

  test("a policy's faults and a dead end are named", async () => {
    const problem = chase({ probability: 1 });
    for (const [field, value] of Object.entries({ rule: "best", horizon: 0, scenarios: 1.5, spreadEmpties: "yes" }))
      await expect(action(problem, { [field]: value })).rejects.toThrow(field);
    const barred = {
      ...problem,
      vehicleTypes: [{ type: "van" }],
      rates: [{ type: "van", origin: "B", destination: "B", allowed: false }],
    };
    expect(await action(barred, {})).toBe("empty");
    await expect(action(barred, { emptiesOnlyToLoads: true })).rejects.toThrow("stranded");
    const lanes = problem.lanes.with(1, { ...problem.lanes[1], allowsEmpty: false });
    await expect(action({ ...barred, lanes }, {})).rejects.toThrow("van may neither wait at B nor leave it empty");
  });

  test("information is worth what the closed forms say", async () => {
    const problem = chase({ probability: 0.5, noticePeriods: 1 });
    const policy = { kind: "rolling", rule: "optimistic" };
    const { profits, values, confirmedPeriods } = await informationValues(problem, { policy, horizon: 3, samples: 12 });
    const comes = profits.fullyClairvoyant.bySample.map((profit) => profit > 0);
    expect([confirmedPeriods, new Set(comes).size]).toEqual([2, 2]);
    expect(profits.myopic.mean).toBe(0);
    expect(profits.policy.bySample).toEqual(comes.map((does) => (does ? 80 : -10)));
    expect(profits.rollingClairvoyant.bySample).toEqual(comes.map((does) => (does ? 80 : 0)));
    const share = comes.filter(Boolean).length / 12;
    expect(values.earlyConfirmation.mean).toBeCloseTo(10 * (1 - share), 9);
    expect(values.earlyConfirmation.standardError).toBeCloseTo(10 * Math.sqrt((share * (1 - share)) / 11), 9);
    expect(values.shareGained.mean).toBeCloseTo((90 * share - 10) / (80 * share), 9);
    const short = (await informationValues(problem, { policy, horizon: 2, samples: 12 })).values;
    expect(short.longerHorizon.mean).toBeCloseTo(80 * share, 9);
    expect(short.perfectInformation.mean).toBeCloseTo(short.earlyConfirmation.mean + short.longerHorizon.mean, 9);
    expect(short.shareGained).toBeNull();
    await expect(informationValues(problem, { samples: 1 })).rejects.toThrow(InputError);
    expect(await informationValues(problem, { signal: AbortSignal.abort() })).toMatchObject({
      stoppedBy: "signal",
      samples: 0,
      values: null,
    });
  });
});

test("consensus rounds halves up, prefers loads, and herds empties unless it is told to spread them", () => {
  // Waiting, two empty moves and a load, out of one place.
  const space = (vehicles) => ({
    tail: [0, 0, 0, 0],
    lane: [-1, 0, 1, 0],
    load: [-1, -1, -1, 0],
    supply: [vehicles],
    horizon: { loads: [{ count: 1 }] },
  });
  const deal = (vehicles, votes, spread) => [...dealByVotes(space(vehicles), Float64Array.from(votes), 10, spread)];
  expect(deal(1, [5, 0, 0, 5], false)).toEqual([0, 0, 0, 1]);
  expect(deal(1, [3, 2, 2, 3], false)).toEqual([1, 0, 0, 0]);
  expect(deal(3, [0, 20, 10, 0], false)).toEqual([0, 3, 0, 0]);
  expect(deal(3, [0, 20, 10, 0], true)).toEqual([0, 2, 1, 0]);
});

test("a Poisson number's chances add up to its mean", () => {
  expect(loadChances(2).further[0]).toBeCloseTo(1 - Math.exp(-2), 9);
  for (const mean of [1e-5, 0.3, 7, 900, 1e6]) {
    const { sure, further } = loadChances(mean);
    expect((sure + further.reduce((sum, chance) => sum + chance)) / mean).toBeCloseTo(1, 2);
  }
});
