import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { decideNewsvendor, evaluateNewsvendor, fitNewsvendor, observeSales } from "../src/index.js";

const TERMS = { unitCost: 150, unitRevenue: 200, salvage: 50 };

function drawPoisson(mean, random) {
  let count = 0;
  for (let product = random.next(); product > Math.exp(-mean); product *= random.next()) count++;
  return count;
}

/** Under Poisson demand with a mean of 20. */
function trueProfit(quantity, { unitCost, unitRevenue, salvage }) {
  let profit = -unitCost * quantity;
  for (let demand = 0, chance = Math.exp(-20); demand < 100; chance *= 20 / ++demand)
    profit += chance * (unitRevenue * Math.min(demand, quantity) + salvage * Math.max(0, quantity - demand));
  return profit;
}

function historyOf(seed, days, [least, most]) {
  const random = randomStream(seed);
  return Array.from({ length: days }, () => {
    const provided = random.integer(least, most);
    return { provided, used: Math.min(provided, drawPoisson(20, random)) };
  });
}

const adviceOn = async (item, options) => decideNewsvendor((await fitNewsvendor({ items: [item] }, options)).policy)[0];

test("a known demand gives the critical quantity, its profit, and a bound that it meets", async () => {
  const problem = { items: [{ ...TERMS, demand: { kind: "poisson", mean: 20 } }] };
  const { policy } = await fitNewsvendor(problem);
  expect(decideNewsvendor(policy)).toMatchObject([
    { quantity: 18, range: [18, 18], expectedProfit: expect.closeTo(761.25, 2) },
  ]);
  const { bound, policies } = await evaluateNewsvendor(problem, policy);
  expect([bound, ...policies.map(({ value }) => value.mean)]).toEqual(
    [18, 18, 20].map((quantity) => expect.closeTo(trueProfit(quantity, TERMS), 6)),
  );
});

test("with nothing sold out, the advice is the best quantity in hindsight", async () => {
  for (let seed = 1; seed <= 50; seed++) {
    const history = historyOf(seed, 20, [99, 99]).map(({ provided, used }) => ({ provided, used: used / 4 }));
    const earned = (quantity) =>
      history.reduce((sum, { used }) => sum + 150 * Math.min(used, quantity) - 100 * quantity, 0) / 20;
    const { quantity, expectedProfit } = await adviceOn({ ...TERMS, history });
    expect(earned(quantity)).toBeCloseTo(Math.max(...history.map(({ used }) => earned(used))), 9);
    expect(expectedProfit).toBeCloseTo(earned(quantity), 9);
  }
});

test.each([
  [150, 18],
  [100, 22],
])("1,500 days of censored sales lose under 0.5% at a cost of %i", async (unitCost, best) => {
  const terms = { ...TERMS, unitCost };
  let [loss, covered] = [0, 0];
  for (let seed = 1; seed <= 40; seed++) {
    const { quantity, range } = await adviceOn({ ...terms, history: historyOf(seed, 1500, [14, 26]) });
    loss += (1 - trueProfit(quantity, terms) / trueProfit(best, terms)) / 40;
    covered += Number(range[0] <= best && best <= range[1]);
  }
  expect(loss).toBeLessThan(0.005);
  expect(covered).toBeGreaterThanOrEqual(36);
});

test("a history that never provided enough says so, and following the advice finds the answer", async () => {
  const { policy: start } = await fitNewsvendor({ items: [{ ...TERMS, history: historyOf(1, 200, [8, 8]) }] });
  expect(decideNewsvendor(start)).toMatchObject([{ isConclusive: false, range: [8, null], quantity: 10 }]);
  const random = randomStream(2);
  let policy = start;
  for (let day = 0; day < 600; day++) {
    const [{ quantity }] = decideNewsvendor(policy);
    policy = observeSales(policy, [{ provided: quantity, used: Math.min(quantity, drawPoisson(20, random)) }]);
  }
  expect(Math.abs(decideNewsvendor(policy)[0].quantity - 18)).toBeLessThanOrEqual(1);
});

test.each(["kaplan-meier", "cave"])("one period at a time, through JSON, equals one fit by %s", async (method) => {
  const history = historyOf(3, 40, [15, 25]);
  let { policy } = await fitNewsvendor({ items: [{ ...TERMS, history: [] }] }, { method });
  for (const sales of history) policy = observeSales(JSON.parse(JSON.stringify(policy)), [sales]);
  expect(policy).toEqual((await fitNewsvendor({ items: [{ ...TERMS, history }] }, { method })).policy);
});

test("the folds' score is near the true profit, and above that of taking sales for demand", async () => {
  const terms = { ...TERMS, unitCost: 75 };
  const problem = { items: [{ ...terms, history: historyOf(4, 3000, [12, 27]) }] };
  const { policy } = await fitNewsvendor(problem);
  const [advised, uncorrected] = (await evaluateNewsvendor(problem, policy)).policies;
  expect(Math.abs(advised.value.mean - trueProfit(decideNewsvendor(policy)[0].quantity, terms))).toBeLessThan(
    4 * advised.value.standardError,
  );
  expect(uncorrected.lead.mean).toBeGreaterThan(2 * uncorrected.lead.standardError);
});

test("faults are named", async () => {
  await expect(adviceOn({ ...TERMS, history: [{ provided: 3, used: 4 }] })).rejects.toThrow(
    /items\[0\].history\[0\].used/,
  );
  await expect(adviceOn({ ...TERMS, salvage: 150, history: [] })).rejects.toThrow(/salvage/);
  const { policy } = await fitNewsvendor({ items: [{ ...TERMS, history: [] }] });
  expect(() => decideNewsvendor({ ...policy, formatVersion: 2 })).toThrow(/upgrade/);
  expect(() => decideNewsvendor({ ...policy, items: [{ ...policy.items[0], counts: 3 }] })).toThrow(
    /policy.items\[0\].counts/,
  );
});
