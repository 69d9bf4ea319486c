import { readFileSync } from "node:fs";
import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { expect, test } from "vitest";
import { algorithmOne, bestOfAllChoices, targets } from "../../test/oracles/rationing.js";
import { dualBound, hindsightOptimum } from "./hindsight.js";
import { laneRequests } from "./lane-requests.js";
import { PACINGS, PRICE_UPDATES } from "./problem.js";
import { Rationer } from "./rationer.js";
import { reviewRationing } from "./review.js";

const listOf = (length, make) => Array.from({ length }, (_, at) => make(at));
const request = (id, reward, uses = { lane: 1 }) => ({ id, options: [{ id: "take", reward, uses }] });
const ONE_LANE = { capacity: [{ id: "lane", amount: 2 }], forecast: { minRequests: 2, maxRequests: 4 } };

/** A third of the days have whole trucks and no choice, and a third whole trucks with a choice. */
function randomDay(seed, count, leastAmount = 0) {
  const random = randomStream(seed);
  const kind = random.pick(["single", "choice", "bundles"]);
  const capacity = listOf(random.integer(1, 3), (at) => ({
    id: `C${at}`,
    amount: leastAmount + random.integer(0, count) / 2,
  }));
  const uses = () =>
    kind === "bundles"
      ? Object.fromEntries(capacity.filter(() => random.next() < 0.7).map(({ id }) => [id, random.between(0, 2)]))
      : { [random.pick(capacity).id]: 1 };
  const requests = listOf(count, (at) => ({
    id: `R${at}`,
    options: listOf(random.integer(0, kind === "single" ? 1 : 3), (option) => ({
      id: `O${option}`,
      reward: random.between(-1, 9),
      uses: uses(),
    })),
  }));
  const minRequests = random.integer(1, count);
  const forecast = { minRequests, maxRequests: random.integer(minRequests, 3 * minRequests) };
  const update = random.pick(PRICE_UPDATES);
  const maxReward = update === "multiplicative" ? 9 : random.pick([9, undefined]);
  return { problem: { capacity, forecast, maxReward }, options: { update, pacing: random.pick(PACINGS) }, requests };
}

test("it follows Algorithm 1 until a wanted option does not fit, and its prices do so throughout", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { problem, options, requests } = randomDay(seed, 30, 2);
      const settings = { ...options, startPrice: 2, priceStep: 0.3 };
      const rationer = new Rationer(problem, settings);
      const pace = targets(rationer.steps, problem.forecast.maxRequests);
      let allFitted = true;
      for (const [at, { wanted, fits, prices }] of algorithmOne(problem.capacity, pace, requests, settings).entries()) {
        const { optionId } = rationer.decide(requests[at]);
        allFitted &&= fits;
        if (allFitted) expect(optionId).toBe(wanted);
        for (const [j, { price }] of rationer.capacity.entries()) expect(price).toBeCloseTo(prices[j], 9);
      }
    }),
  );
});

test("nothing is overspent, hindsight is the best of all choices, and any prices bound it", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { problem, options, requests } = randomDay(seed, 7);
      const rationer = new Rationer(problem, options);
      const taken = requests.flatMap((one) => {
        const { optionId } = rationer.decide(one);
        for (const { price } of rationer.capacity) expect(price).toBeGreaterThanOrEqual(0);
        return one.options.filter(({ id }) => id === optionId);
      });
      for (const { id, amount } of problem.capacity)
        expect(taken.reduce((sum, { uses }) => sum + (uses[id] ?? 0), 0)).toBeLessThanOrEqual(amount);
      expect(rationer.reward).toBe(taken.reduce((sum, { reward }) => sum + reward, 0));

      const best = bestOfAllChoices(problem.capacity, requests);
      const hindsight = await hindsightOptimum(problem.capacity, requests);
      expect(hindsight.status).toBe("optimal");
      expect(hindsight.reward).toBeCloseTo(best, 6);
      const review = await reviewRationing(rationer);
      expect(review.hindsight.reward).toBeCloseTo(best, 6);
      const prices = problem.capacity.map((_, at) => randomStream(seed, at).between(0, 9));
      expect(Math.min(review.dualBound, dualBound(problem.capacity, requests, prices))).toBeGreaterThan(best - 1e-9);
      const stopped = await hindsightOptimum(problem.capacity, requests, { signal: AbortSignal.abort() });
      expect(stopped.reward).toBeLessThan(best + 1e-6);
      expect(stopped.bound).toBeGreaterThan(best - 1e-6);
    }),
    { numRuns: 50 },
  );
});

test("saving and restoring at every request, and repeating it, changes nothing", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { problem, options, requests } = randomDay(seed, 15);
      const whole = new Rationer(problem, options);
      let resumed = new Rationer(problem, options);
      for (const one of requests) {
        const decision = whole.decide(one);
        expect(resumed.decide(one)).toEqual(decision);
        resumed = Rationer.restore(resumed.save());
        expect(resumed.decide({ ...one, options: one.options.toReversed() })).toEqual({ ...decision, repeat: "same" });
      }
      expect(resumed.save()).toBe(whole.save());
      expect([resumed.capacity, resumed.guarantee()]).toEqual([whole.capacity, whole.guarantee()]);
    }),
  );
});

const VERSION_ONE = readFileSync(new URL("../../test/fixtures/stored/rationing-1.json", import.meta.url), "utf8");

test("a state of version 1 opens, and a damaged or newer one is refused", () => {
  const rationer = Rationer.restore(VERSION_ONE);
  expect(rationer.decide(request("A", 7))).toMatchObject({ outcome: "taken", reward: 5, repeat: "changed" });
  expect(rationer.decide(request("B", 1))).toMatchObject({ outcome: "below-price", position: 2, price: 2 });
  expect(rationer.capacity).toEqual([{ id: "lane", amount: 2, used: 1, price: 0 }]);
  const changed = (from, to) => () => Rationer.restore(VERSION_ONE.replace(from, to));
  expect(changed('"formatVersion":1', '"formatVersion":2')).toThrow(/upgrade/);
  expect(changed('"amount":2', '"amount":0')).toThrow(/state.answered\[0\].decision/);
  expect(changed("[2]", "[-2]")).toThrow(/state.prices\[0\]/);
  expect(changed("}}]}", "")).toThrow(/not a whole JSON file/);
});

test("the next best option is taken once the best has run out", () => {
  const capacity = [1, 0, 5].map((amount, at) => ({ id: `C${at}`, amount }));
  const rationer = new Rationer({ ...ONE_LANE, capacity }, { priceStep: 0.01 });
  const options = [9, 99, 5].map((reward, at) => ({ id: `C${at}`, reward, uses: { [`C${at}`]: 1 } }));
  expect(["A", "B"].map((id) => rationer.decide({ id, options }).optionId)).toEqual(["C0", "C2"]);
  expect(rationer.decide({ id: "C", options: options.slice(0, 2) }).outcome).toBe("no-capacity");
  expect(rationer.decide({ id: "D", options: [] }).outcome).toBe("no-option");
});

test("a request may search its own options", async () => {
  const rationer = new Rationer(ONE_LANE, { startPrice: 1 });
  // It earns √use, which is best at a use of 1 / (4 price²).
  const bestOption = (priceOf) => ({
    id: "part",
    reward: 0.5 / priceOf("lane"),
    uses: { lane: 0.25 / priceOf("lane") ** 2 },
  });
  expect(rationer.decide({ id: "A", bestOption })).toMatchObject({ outcome: "taken", reward: 0.5, price: 0.25 });
  await expect(reviewRationing(Rationer.restore(rationer.save()))).rejects.toThrow(/not listed/);
});

test("the allowance and its step are those of Theorem 2", () => {
  const capacity = [100, 50].map((amount) => ({ id: `C${amount}`, amount }));
  const problem = { capacity, forecast: { minRequests: 100, maxRequests: 400 }, maxReward: 3 };
  const guarantee = (options) => new Rationer(problem, { pacing: "fixed", ...options }).guarantee();
  const [c1, c2, c3] = [3 / 0.25, 1.5 ** 2 / (2 * 0.5), 12 ** 2 / 2];
  const { share, safestStep, isProved } = guarantee({});
  expect([share, isProved]).toEqual([0.5, true]);
  expect(safestStep).toBeCloseTo(Math.sqrt(c3 / (c2 * 400)), 12);
  expect(guarantee({ priceStep: safestStep }).allowance).toBeCloseTo(c1 + 2 * Math.sqrt(c2 * c3 * 400), 9);
  expect(guarantee({ update: "multiplicative", priceStep: 0.1, startPrice: 1 }).allowance).toBeCloseTo(
    c1 + (1.5 ** 2 / 2) * (2 * 12 * Math.exp(0.1)) * 0.1 * 400 + (12 * Math.log(12) - 12 + 2) / 0.1,
    9,
  );
  const surprised = new Rationer(problem);
  surprised.decide(request("A", 4, { C50: 1 }));
  expect(surprised.guarantee().isProved).toBe(false);
});

test.each(PRICE_UPDATES)("by default, %s decisions do not depend on the units of money or capacity", (update) => {
  const outcomes = (money, unit) => {
    const random = randomStream(1);
    const capacity = [{ id: "lane", amount: 30 * unit, maxUse: unit }];
    const forecast = { minRequests: 100, maxRequests: 300 };
    const rationer = new Rationer({ capacity, forecast, maxReward: money }, { update });
    return listOf(200, (at) => rationer.decide(request(`R${at}`, money * random.next(), { lane: unit })).outcome);
  };
  expect(outcomes(1, 1)).toContain("below-price");
  expect(outcomes(1024, 4096)).toEqual(outcomes(1, 1));
});

test("on uniform rewards the mean share is the reference's", async () => {
  const problem = { capacity: [{ id: "lane", amount: 500 }], forecast: { minRequests: 1000, maxRequests: 3000 } };
  let [earned, best] = [0, 0];
  for (let day = 0; day < 10; day++) {
    const random = randomStream(1, day);
    const rationer = new Rationer(problem, { priceStep: 3000 ** -0.5 });
    for (let at = 0; at < 1000; at++) rationer.decide(request(`R${at}`, random.next()));
    earned += rationer.reward;
    best += (await hindsightOptimum(problem.capacity, rationer.answered)).reward;
  }
  expect(Math.abs(earned / best - 0.769)).toBeLessThan(0.02);
});

test("the baselines on a day worked by hand", async () => {
  const rationer = new Rationer(ONE_LANE, { priceStep: 4 });
  for (const [at, reward] of [1, 1.5, 8, 9].entries()) rationer.decide(request(`R${at}`, reward));
  // Paced for 2 the price stays 0. Paced for 4 it is 0, 2, 0 and 2.
  expect(await reviewRationing(rationer)).toMatchObject({
    firstComeFirstServed: 2.5,
    lowGuess: 2.5,
    highGuess: 9,
    hindsight: { status: "optimal", reward: 17 },
  });
});

test("bad input is refused and changes nothing", () => {
  expect(() => new Rationer(ONE_LANE, { update: "multiplicative" })).toThrow(/never leaves 0/);
  const rationer = new Rationer(ONE_LANE);
  const before = rationer.save();
  expect(() => rationer.decide(request("A", Number.NaN))).toThrow(/request.options\[0\].reward: got NaN/);
  expect(() => rationer.decide(request("A", 1, { road: 1 }))).toThrow(/no capacity has the id "road"/);
  expect(() => rationer.decide(request("A", 1, { lane: -1 }))).toThrow(/uses.lane: got -1/);
  expect(rationer.save()).toBe(before);
});

test("a load's options are the lane contracts that fit it, at the spot cost less their rate", () => {
  const load = (id, origin, equipment) => ({ id, origin, destination: "Houston", equipment, alternateCost: 900 });
  const { capacity, requests } = laneRequests(
    {
      loads: [load("A", "DALLAS", "van"), load("B", "Dallas", "reefer"), load("C", "Austin"), load("B", "Austin")],
      contracts: [
        { id: "van", kind: "lane", origin: "Dallas", equipment: "van", count: 2, rate: 500 },
        { id: "any", kind: "lane", origin: "Dallas", count: 1 },
        { id: "fleet", kind: "routes", count: 9, routes: [["A", "Z"]] },
      ],
    },
    ({ alternateCost }) => alternateCost - 100,
  );
  expect(capacity.map(({ id, amount }) => `${id} ${amount}`)).toEqual(["van 2", "any 1"]);
  expect(requests.map(({ id, options }) => [id, ...options.map((option) => `${option.id} ${option.reward}`)])).toEqual([
    ["A", "van 300", "any 800"],
    ["B", "any 800"],
    ["C"],
    ["B"],
  ]);
});

test("no figure is NaN or infinite, however large or small the amounts", async () => {
  const size = fc.constantFrom(5e-324, 1e-300, 1e-9, 1, 1e12);
  const day = fc.record({
    amount: size,
    use: size,
    reward: size,
    maxUse: fc.option(size),
    update: fc.constantFrom(...PRICE_UPDATES),
  });
  await fc.assert(
    fc.asyncProperty(day, async ({ amount, use, reward, maxUse, update }) => {
      const problem = { ...ONE_LANE, capacity: [{ id: "lane", amount, maxUse }], maxReward: reward };
      const rationer = new Rationer(problem, { update });
      const answers = ["a", "b", "c"].map((id) => rationer.decide(request(id, reward, { lane: use })));
      const review = await reviewRationing(rationer);
      JSON.stringify([answers, review, rationer.capacity, rationer.guarantee()], (field, value) => {
        if (typeof value === "number") expect(Number.isFinite(value), field).toBe(true);
        return value;
      });
      expect(Rationer.restore(rationer.save()).reward).toBe(rationer.reward);
    }),
    { numRuns: 150, examples: [[{ amount: 1e12, use: 1e-300, reward: 1e12, maxUse: null, update: "subgradient" }]] },
  );
});

test("hindsight is the same in any unit of money", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { problem, requests } = randomDay(seed, 6);
    const { capacity } = problem;
    const { reward } = await hindsightOptimum(capacity, requests);
    for (const money of [1e-9, 1e9]) {
      const scaled = requests.map(({ id, options }) => ({
        id,
        options: options.map((option) => ({ ...option, reward: option.reward * money })),
      }));
      expect((await hindsightOptimum(capacity, scaled)).reward / money).toBeCloseTo(reward, 6);
    }
  }
});

test("a slip in a name draws a warning, null means absent, and neither is saved", async () => {
  const rationer = new Rationer({ ...ONE_LANE, maxReward: null, maxRewards: 9 }, { pacing: null, startprice: 3 });
  expect((await reviewRationing(rationer, { timeLimit: 5 })).warnings).toEqual([
    "maxRewards is ignored; did you mean maxReward?",
    "options.startprice is ignored; did you mean startPrice?",
    "options.timeLimit is ignored; did you mean timeLimitSeconds?",
  ]);
  expect(rationer.save()).toBe(new Rationer(ONE_LANE).save());
});
