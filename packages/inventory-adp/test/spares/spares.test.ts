import { Run, randomStream } from "@freightopt/foundation";
import { ConcaveFunction } from "@freightopt/value-functions";
import { expect, test } from "vitest";
import { decideSpares, evaluateSpares, fitSpares } from "../../src/index.js";
import { Dispatch, exactSavings } from "../../src/spares/dispatch.js";
import { gridOf } from "../../src/spares/grid.js";
import { placeByGroups } from "../../src/spares/grouped-values.js";
import { placeByMedian } from "../../src/spares/p-median.js";
import { placeByMip, smoothQuadratic, zeroQuadratic } from "../../src/spares/quadratic-values.js";

const range = (length) => [...Array(length).keys()];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
const bestSaving = (savings, [spare, ...rest], failed) =>
  spare === undefined
    ? 0
    : Math.max(
        bestSaving(savings, rest, failed),
        ...failed.map(
          (bank) =>
            savings[spare][bank] +
            bestSaving(
              savings,
              rest,
              failed.filter((other) => other !== bank),
            ),
        ),
      );

const LINE = {
  horizonDays: 1,
  onSiteDays: 0.05,
  banks: [
    [0, 0.3, 20],
    [0, 0.2, 12],
    [4, 0.1, 30],
    [10, 0.25, 16],
  ].map(([place, failureProbability, congestionCost], at) => ({
    bank: `${at + 1}`,
    substation: `${place}`,
    owner: `${at % 2}`,
    failureProbability,
    congestionCost,
  })),
  transfers: subsets([0, 4, 10], 2).map(([from, to]) => ({
    from: `${from}`,
    to: `${to}`,
    transportCost: 0.2 * (to - from),
    transferDays: 0.05 + 0.05 * (to - from),
  })),
};

function randomProblem(seed, count, settings) {
  const random = randomStream(seed);
  return {
    banks: range(count).map((at) => ({
      bank: `b${at}`,
      owner: `${at % 3}`,
      failureProbability: random.next() / count,
      congestionCost: random.between(10, 30),
    })),
    transfers: subsets(range(count), 2).map(([from, to]) => ({
      from: `b${from}`,
      to: `b${to}`,
      transportCost: random.between(0, 9),
      transferDays: random.between(0, 300),
    })),
    ...settings,
  };
}

test("four banks on a line have their enumerated costs", async () => {
  const { policy } = await fitSpares({ ...LINE, spares: 2, maxSpares: 3 });
  for (const [at, cost] of [0, -9.3916, -13.1121, -14.4041].entries())
    expect(policy.counts[at].cost.mean).toBeCloseTo(cost, 9);
  expect(policy.counts[2].worthOfOneMore.mean).toBeCloseTo(14.4041 - 13.1121, 9);
  const bunched = { ...policy, placement: policy.placement.map((own, at) => ({ ...own, bank: `${at + 1}` })) };
  const { policies, bound, samples } = await evaluateSpares(LINE, bunched);
  expect(policies[0].value.mean).toBeCloseTo(-11.2542, 9);
  expect(samples).toBe(0);
  expect(bound).toBeLessThanOrEqual(-13.1121);
  expect(decideSpares(JSON.parse(JSON.stringify(policy)), { failed: ["2", "3", "4"] })).toMatchObject({
    sent: [{ to: "3" }, { from: "4", to: "4" }],
    leftDown: ["2"],
  });
});

test.each(["substation", "owner", "linear", "quadratic", "p-median"])("%s buys the spares that pay", async (method) => {
  const { policy } = await fitSpares({ ...LINE, maxSpares: 3, purchasePrice: 2 }, { method, iterations: 50 });
  expect(policy.placement.map(({ substation }) => substation)).toEqual(["0", "10"]);
});

test("a dispatch and all its differences match brute force on 1,000 cases", () => {
  for (const seed of range(1000)) {
    const random = randomStream(seed);
    const draw = () => (seed % 2 ? random.integer(0, 3) / 10 : Math.max(0, random.between(-2, 9)));
    const savings = range(6).map(() => range(6).map(draw));
    const [spares, failed] = range(2).map(() => range(6).filter(() => random.next() < 0.55));
    const dispatch = new Dispatch(exactSavings(savings), failed, spares);
    const best = bestSaving(savings, spares, failed);
    const used = dispatch.sent.filter((spare) => spare >= 0);
    expect(spares.filter((spare) => used.includes(spare))).toHaveLength(used.length);
    const errors = [...dispatch.worths()].map((worth, bank) => {
      const others = spares.filter((spare) => spare !== bank);
      return worth - bestSaving(savings, [bank, ...others], failed) + bestSaving(savings, others, failed);
    });
    errors.push(
      dispatch.saving - best,
      total(failed.map((bank, at) => savings[dispatch.sent[at]]?.[bank] ?? 0)) - best,
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-9);
  }
});

test.each([1, 2, 3])("a planted quadratic is recovered, and its MIP matches enumeration (seed %i)", async (seed) => {
  const random = randomStream(seed);
  const terms = range(10).map((bank) => range(bank + 1).map(() => random.between(-3, 3)));
  const value = (banks) => total(banks.flatMap((one) => banks.map((other) => terms[one][other] ?? 0)));
  const worthsAt = (banks) =>
    Float64Array.from(range(10), (bank) => {
      const others = banks.filter((other) => other !== bank);
      return value([bank, ...others]) - value(others);
    });
  const learned = zeroQuadratic(10);
  smoothQuadratic(learned, [seed, 5, 8], worthsAt, 1);
  for (const [one, row] of terms.entries())
    for (const [other, term] of row.entries())
      expect(one === other ? learned.singles[one] : learned.pairs[10 * one + other]).toBeCloseTo(term, 9);
  expect(value(await placeByMip(learned, range(4), new Run()))).toBeCloseTo(
    Math.max(...subsets(range(10), 4).map(value)),
    9,
  );
});

test("the sorted placement matches enumeration", () => {
  for (const seed of range(30)) {
    const random = randomStream(seed);
    const corrections = Float64Array.from(range(9), () => random.between(-3, 0));
    const groups = range(3).map((group) => ({
      banks: range(3).map((at) => 3 * group + at),
      curve: ConcaveFunction.fromSegments({
        breakpoints: [0, 1, 2],
        slopes: [6, 3, 0].map((least) => least + 3 * random.next()),
      }),
    }));
    const value = (chosen) =>
      total(chosen.map((bank) => corrections[bank])) +
      total(groups.map(({ banks, curve }) => curve.valueAt(banks.filter((bank) => chosen.includes(bank)).length)));
    expect(value(placeByGroups(groups, corrections, 4))).toBeCloseTo(Math.max(...subsets(range(9), 4).map(value)), 9);
  }
});

test("with one failure the p-median matches enumeration, and sharing never costs", async () => {
  for (const seed of range(8)) {
    const bests = [];
    for (const sharing of [true, false]) {
      const grid = gridOf(randomProblem(seed, 10, { singleFailure: true, sharing }));
      const value = (spares) =>
        total(grid.chances.map((chance, bank) => chance * bestSaving(grid.savings, spares, [bank])));
      const { placement, mostSaving } = await placeByMedian(grid, 3, new Run());
      bests.push(Math.max(...subsets(range(10), 3).map(value)));
      expect(value(placement)).toBeCloseTo(bests.at(-1), 6);
      expect(mostSaving).toBeCloseTo(bests.at(-1), 5);
    }
    expect(bests[0]).toBeGreaterThanOrEqual(bests[1]);
  }
});

test("a run with no time still places every spare, and sampled costs carry errors", async () => {
  const problem = randomProblem(1, 15, { spares: 3 });
  const { policy, stoppedBy } = await fitSpares(problem, { timeLimitSeconds: 0 });
  expect([stoppedBy, policy.placement.length, policy.counts[0].worthOfOneMore]).toEqual(["time-limit", 3, null]);
  const { policies, samples } = await evaluateSpares(problem, policy, { samples: 200 });
  expect(samples).toBe(200);
  expect(policies[0].value.standardError).toBeGreaterThan(0);
  await expect(evaluateSpares(LINE, policy)).rejects.toThrow(/policy.placement\[0\].bank/);
});

test("chances come from units, records and distributions, and stretch with the lead time", () => {
  const banks = [{}, { pastFailures: 1, pastHorizons: 10 }, { failures: { kind: "observed", quantities: [0, 2] } }].map(
    (risk, at) => ({ bank: `${at}`, substation: "s", congestionCost: 4, ...risk }),
  );
  const units = [0.5, 0.2].map((failureProbability) => ({ bank: "0", failureProbability }));
  const grid = gridOf({ banks, units, leadTimeDays: 730 });
  expect(grid.chances).toEqual([0.84, 0.19, 0.75].map((chance) => expect.closeTo(chance, 12)));
  expect(grid.congestionCosts).toEqual([8, 8, 8]);
  expect(() => gridOf({ banks })).toThrow(/banks\[0\].failureProbability/);
});
