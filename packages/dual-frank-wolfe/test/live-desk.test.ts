import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { coverCosts } from "../../contract-assignment/test/oracles/routes.js";
import { backtest, believedLevels, openDesk, planPrices, playPlan, reprice } from "../src/index.js";
import { chanceAt } from "./oracles/exact.js";
import { bestLiveCost, costOfDesk, lognormalWorlds } from "./oracles/live.js";
import { joinDesks, KINDS, laneDesk, smallDesk } from "./small-desks.js";

const expectNear = ({ mean, standardError }, value, otherError = 0) =>
  expect(Math.abs(mean - value)).toBeLessThanOrEqual(
    4 * Math.hypot(standardError, otherError) + 1e-9 * Math.abs(value),
  );

/** Two prices are allowed for each load, so that every policy can be tried. */
function withMenus(problem, rounds) {
  const loads = problem.loads.map((load, at) => {
    const tick = Number((0.28 * load.alternateCost).toPrecision(2));
    return {
      ...load,
      rounds: rounds[at % rounds.length],
      curve: { kind: "logistic", medianPrice: 0.6 * load.alternateCost, priceSpread: 0.08 * load.alternateCost },
      priceRules: { tick, floor: 1.5 * tick, ceiling: 3.5 * tick },
      menu: [2 * tick, 3 * tick],
    };
  });
  return { ...problem, loads };
}

async function expectOrder(problem, worlds) {
  const { lowerBound } = await planPrices(problem, { method: "dual", samples: 0 });
  const best = bestLiveCost(problem, worlds);
  const desk = await openDesk(problem);
  const live = await costOfDesk(desk, problem, worlds);
  desk.dispose();
  expect(lowerBound).toBeLessThanOrEqual(best * (1 + 1e-9));
  expect(best).toBeLessThanOrEqual(live * (1 + 1e-9));
  return { best, live };
}

test.each(KINDS)("%s contracts: bound ≤ exact Bayesian dynamic program ≤ live desk", async (kind) => {
  const marketShock = [0.8, 1.25].map((priceLevel) => ({ priceLevel, probability: 0.5 }));
  for (const seed of [1, 2]) {
    const problem = { ...withMenus(smallDesk(kind, seed, { mostLoads: 3 }), [2, 2, 1]), marketShock };
    const worlds = marketShock.map(({ priceLevel, probability }) => ({
      probability,
      levels: problem.loads.map(() => priceLevel),
    }));
    await expectOrder(problem, worlds);
  }
});

test("under a lane shock the same holds, the desk is near the best, and the backtest finds its cost", async () => {
  const problem = { ...withMenus(laneDesk({ loads: 3, trucks: 1 }), [2]), laneShock: 0.15 };
  const { best, live } = await expectOrder(problem, lognormalWorlds(problem.loads, 0.15, 11));
  expect(live).toBeLessThan(1.03 * best);
  const plan = await planPrices(problem, { method: "dual", samples: 0 });
  expectNear((await playPlan(plan, { samples: 1000 })).policies.live.cost, live);
});

test.each(KINDS)("%s contracts: no posting is up whose booking would save less than its price", async (kind) => {
  for (const seed of [1, 2, 3, 4, 5]) {
    const problem = { ...smallDesk(kind, seed, { mostLoads: 6, smooth: true }), marketShock: 0.05, laneShock: 0.1 };
    const [costs, random, desk] = [coverCosts(problem), randomStream(seed, "events"), await openDesk(problem)];
    const bitOf = (loadId) => 1 << problem.loads.findIndex(({ id }) => id === loadId);
    for (let open = costs.length - 1; !desk.isClosed; ) {
      const postings = desk.postings();
      for (const { loadId, price } of postings)
        expect(price).toBeLessThan((costs[open] - costs[open ^ bitOf(loadId)]) * (1 + 1e-9));
      const loadId = postings.length > 0 && random.next() < 0.6 && random.pick(postings).loadId;
      await desk.apply(loadId ? { type: "booked", loadId } : { type: "next-round" });
      if (loadId) open ^= bitOf(loadId);
    }
    desk.dispose();
  }
});

test("on a lane that is 12% off, live saves 13% and the rule of thumb about 8.5%", async () => {
  const plan = await planPrices({ ...laneDesk(), laneShock: 0.12 }, { samples: 0, effort: 0.2 });
  const { lba, live, ruleOfThumb, posted } = (await playPlan(plan, { samples: 300 })).policies;
  expectNear(lba.cost, 13_139);
  expect(live.saving.mean / lba.cost.mean).toBeGreaterThan(0.13);
  expectNear(ruleOfThumb.saving, 0.085 * 13_139);
  expect(posted.saving.mean).toBeGreaterThan(-2 * posted.saving.standardError);
});

/** Days on two lanes, played with nothing but the plan's prices and limits. */
function simulate(problem, plan, days) {
  const random = randomStream(7, "independent days");
  const costs = Array.from({ length: days }, () => {
    const market = Math.exp(problem.marketShock * random.normal());
    let cost = 0;
    for (const { origin, count } of problem.contracts) {
      const level = market * Math.exp(problem.laneShock * random.normal());
      let open = [...problem.loads.keys()].filter((at) => problem.loads[at].origin === origin);
      const load = problem.loads[open[0]];
      let room = plan.bookingLimits?.find(({ loadIds }) => loadIds.includes(load.id))?.limit ?? Infinity;
      for (let round = 1; round <= load.rounds; round++) {
        open = open.filter((at) => {
          const price = plan.postedPrice(at, round);
          if (price === null || room === 0 || random.next() >= chanceAt(load, price / level)) return true;
          [cost, room] = [cost + price, room - 1];
          return false;
        });
      }
      cost += Math.max(0, open.length - count) * load.alternateCost;
    }
    return cost;
  });
  const mean = costs.reduce((sum, cost) => sum + cost) / days;
  return { mean, standardError: Math.sqrt(costs.reduce((sum, cost) => sum + (cost - mean) ** 2, 0)) / days };
}

const TWO_LANES = {
  ...joinDesks(laneDesk(), laneDesk({ name: "B", loads: 10, trucks: 4, medianPrice: 900 })),
  marketShock: 0.07,
  laneShock: 0.1,
};

test.each([false, true])(
  "a plan's stated cost is that of an independent simulation (limits: %s)",
  async (bookingLimits) => {
    const plan = await planPrices(TWO_LANES, { bookingLimits, effort: 0.2 });
    expectNear(simulate(TWO_LANES, plan, 10_000), plan.expectedCost.mean, plan.expectedCost.standardError);
    expect(plan.saving.mean / plan.bifurcationCost).toBeGreaterThanOrEqual(bookingLimits ? 0.09 : 0);
    expect(plan.bookingLimits?.map(({ limit }) => limit)).toEqual(bookingLimits ? [8, 6] : undefined);
  },
);

/** The mean and standard deviation of a lane's log level after `booked` of its loads took one price. */
function posterior({ loads, laneShock }, price, booked) {
  const worlds = lognormalWorlds(loads, laneShock, 401).map(({ probability, levels: [level] }) => {
    const chance = chanceAt(loads[0], price / level);
    return { log: Math.log(level), weight: probability * chance ** booked * (1 - chance) ** (loads.length - booked) };
  });
  const moment = (power) => worlds.reduce((sum, { log, weight }) => sum + weight * log ** power, 0);
  const mean = moment(1) / moment(0);
  return {
    priceLevel: expect.closeTo(Math.exp(mean), 3),
    spread: expect.closeTo(Math.sqrt(moment(2) / moment(0) - mean ** 2), 3),
  };
}

test.each([0, 2, 9])("after %i bookings the desk and reprice both believe what Bayes' rule says", async (booked) => {
  const problem = { ...laneDesk({ trucks: 0, priceRules: { neverFall: true } }), laneShock: 0.12 };
  const bookedLoadIds = problem.loads.slice(0, booked).map(({ id }) => id);
  const desk = await openDesk(problem);
  const price = desk.price("A0");
  for (const loadId of bookedLoadIds) await desk.apply({ type: "booked", loadId });
  await desk.apply({ type: "next-round" });
  expect(believedLevels(desk.problem)).toMatchObject([posterior(problem, price, booked)]);

  const plan = await planPrices(problem, { samples: 0 });
  const later = await reprice(plan, { round: 2, bookedLoadIds, samples: 0 });
  expect(believedLevels(later.problem)).toMatchObject([posterior(problem, plan.postedPrice(0, 1), booked)]);
});

test("one lane's bookings move another's level only through the market", async () => {
  const levelOfB = async (marketShock) => {
    const desk = await openDesk({
      ...joinDesks(laneDesk(), laneDesk({ name: "B", rounds: 0 })),
      marketShock,
      laneShock: 0.1,
    });
    while (desk.postings().length > 0) await desk.apply({ type: "booked", loadId: desk.postings()[0].loadId });
    await desk.apply({ type: "next-round" });
    return believedLevels(desk.problem).map(({ priceLevel }) => priceLevel);
  };
  const [[a, b], [, alone]] = [await levelOfB(0.07), await levelOfB(0)];
  expect(a).toBeLessThan(b);
  expect(b).toBeLessThan(0.97);
  expect(alone).toBe(1);
});

test("a backtest in another market costs what that market's own curves say, and is bounded there", async () => {
  const problem = laneDesk({ loads: 6, trucks: 3, rounds: 1 });
  const { policies, live, lowerBound } = await backtest(problem, {
    samples: 200,
    effort: 0.1,
    trueMarket: { priceLevel: 0.8 },
  });
  const split = await planPrices(problem, { method: "lba", samples: 0 });
  const price = Math.max(...problem.loads.map((_, at) => split.postedPrice(at, 1)));
  const chance = chanceAt(problem.loads[0], price / 0.8);
  expectNear(policies.lba.cost, 3 * (chance * price + (1 - chance) * 2250));
  expect(lowerBound).toBeLessThan(split.lowerBound);
  expect(live.cost.mean).toBeGreaterThan(lowerBound);
  await expect(backtest(problem, { trueMarket: { loadLevels: { nobody: 1 } } })).rejects.toThrow(
    /nobody.*no load has this id/,
  );
});
