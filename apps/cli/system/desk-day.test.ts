import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { auditAssignmentFile, csv, RIGHT_CURVES, readPrices } from "./desk-files.js";
import { answer, interrupted, refusal, scratch } from "./harness.js";

function exampleDay() {
  const cwd = scratch();
  answer(cwd, "init", "day");
  return cwd;
}

test("a day is re-priced round by round from its plan file, and then assigned", async () => {
  const cwd = exampleDay();
  const out = join(cwd, "out");
  answer(cwd, "plan", "day", "--effort", "0.3", "--samples", "0", "--out", "out");
  const booked = [];
  for (const round of [2, 3]) {
    const offers = (await readPrices(out)).filter((offer) => offer.round === round - 1 && offer.price);
    booked.push(...offers.filter((_, at) => at % 7 === 0).map((offer) => offer.load_id));
    writeFileSync(join(cwd, "booked.csv"), csv("load_id", booked));
    const repriced = answer(
      cwd,
      "reprice",
      "out/plan.json",
      "--round",
      String(round),
      "--booked",
      "booked.csv",
      "--samples",
      "100",
    );
    expect(repriced).toMatchObject({ firstRound: round, openLoads: 315 - booked.length, warnings: [] });
    expect(repriced.lowerBound).toBeLessThan(repriced.expectedCost.mean);
    const prices = await readPrices(out);
    expect(prices).toHaveLength(repriced.openLoads * (5 - round));
    expect(prices.some((offer) => offer.round < round || booked.includes(offer.load_id))).toBe(false);
  }
  expect(refusal(cwd, "reprice", "out/plan.json", "--round", "5", "--booked", "booked.csv")).toMatch(
    /--round: got 5.*last round is 4/,
  );
  await auditAssignmentFile(out, booked, answer(cwd, "assign", "out/plan.json", "--booked", "booked.csv").cost);
});

test("a seed gives the same plan and the same backtest on any number of threads", () => {
  const cwd = exampleDay();
  const runs = ["1", "3"].map((threads) => {
    answer(
      cwd,
      "plan",
      "day",
      "--effort",
      "1",
      "--live-days",
      "2",
      "--seed",
      "9",
      "--threads",
      threads,
      "--out",
      "out",
    );
    const { policies, live, days } = answer(
      cwd,
      "backtest",
      "day",
      "--samples",
      "2",
      "--effort",
      "0.3",
      "--threads",
      threads,
      "--out",
      "out",
    );
    return { plan: readFileSync(join(cwd, "out/plan.json"), "utf8"), policies, live, days };
  });
  expect(runs[0].days).toBe(2);
  expect(Object.keys(runs[0].policies)).toEqual(["lba", "dual", "best", "repriced"]);
  expect(runs[1]).toEqual(runs[0]);
});

test.each(["1", "2"])(
  "on %s threads, Ctrl-C and a time limit each end a long plan with prices and a bound",
  async (threads) => {
    const cwd = exampleDay();
    const long = ["plan", "day", ...RIGHT_CURVES, "--effort", "1000", "--threads", threads, "--out", "out"];
    const { status, stdout } = await interrupted(cwd, [...long, "--json"], /refining/);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ stoppedBy: "signal", expectedCost: null });
    expect(await readPrices(join(cwd, "out"))).toHaveLength(4 * 315);

    const limited = answer(cwd, ...long, "--time-limit", "4");
    expect(limited.stoppedBy).toBe("time-limit");
    expect(limited.lowerBound).toBe(JSON.parse(stdout).lowerBound);
  },
);
