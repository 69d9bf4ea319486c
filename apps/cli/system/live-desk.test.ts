import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csv, numbered } from "./desk-files.js";
import { answer, freightopt, refusal, scratch } from "./harness.js";

const LOADS = "load_id,origin,destination,alternate_cost,median_price,price_spread,rounds,arrival_probability";
const twoLanes = () =>
  scratch({
    "day/loads.csv": csv(
      LOADS,
      ["A", "B"].flatMap((lane) => numbered(20, (at) => `${lane}${at},${lane},D,2250,1500,105,4,0.8`)),
    ),
    "day/contracts.csv": csv("contract_id,kind,count,origin", ["A,lane,12,A", "B,lane,15,B"]),
  });
const SHOCKED = ["day", "--lane-shock", "12%", "--effort", "0.2", "--out", "out"];

/** By load, the group and limit of its first row in prices.csv. */
function limitsIn(cwd) {
  const [header, ...rows] = readFileSync(join(cwd, "out/prices.csv"), "utf8").trim().split(/\r?\n/);
  expect(header).toMatch(/shadow_price,group,booking_limit$/);
  return Object.fromEntries(rows.map((row) => row.split(",")).map((cells) => [cells[0], cells.slice(-2).join(" of ")]));
}

test("booking limits go from plan through reprice, which learns each lane", () => {
  const cwd = twoLanes();
  const plan = answer(cwd, "plan", ...SHOCKED, "--booking-limits", "--live-days", "0");
  expect(plan.saving.mean / plan.bifurcationCost).toBeGreaterThan(0.09);
  expect(limitsIn(cwd)).toMatchObject({ A0: "1 of 8", A19: "1 of 8", B0: "2 of 5" });
  expect(readFileSync(join(cwd, "out/report.html"), "utf8")).toContain("not safe to leave up");

  writeFileSync(
    join(cwd, "booked.csv"),
    csv(
      "load_id",
      numbered(6, (at) => `A${at}`),
    ),
  );
  const again = ["reprice", "out/plan.json", "--round", "2", "--booked", "booked.csv"];
  expect(answer(cwd, ...again, "--out", "safe").warnings).toEqual([expect.stringMatching(/add --booking-limits/)]);
  expect(readFileSync(join(cwd, "safe/prices.csv"), "utf8")).not.toContain("booking_limit");
  const { believedLevels } = answer(cwd, ...again, "--booking-limits");
  expect(believedLevels.map(({ origin, priceLevel }) => [origin, Math.sign(priceLevel - 1)])).toEqual([
    ["A", -1],
    ["B", 1],
  ]);
  expect(limitsIn(cwd)).toMatchObject({ A19: "1 of 2", B0: "2 of 5" });
  expect(refusal(cwd, "plan", "day", "--booking-limits", "--method", "dual")).toMatch(
    /--booking-limits: only the method best/,
  );
});

test("a plan's summary leads with live, as posted and the rule of thumb", () => {
  const cwd = twoLanes();
  const { stdout } = freightopt(cwd, "plan", ...SHOCKED, "--live-days", "60");
  const shares = ["Run live", "Left as posted", "Rule of thumb"].map((name) =>
    Number(stdout.match(new RegExp(`${name} .*?([\\d.-]+)%`))[1]),
  );
  expect(shares[0]).toBeGreaterThan(shares[2] + 3);
  expect(shares[1]).toBeGreaterThanOrEqual(0);
  expect(stdout.indexOf("Run live")).toBeLessThan(stdout.indexOf("Expected cost"));
});

test("in a market that is 15% cheaper than planned for, the sure plan loses and the live desk does not", () => {
  const cwd = twoLanes();
  const result = answer(cwd, "backtest", ...SHOCKED, "--true-level", "0.85", "--samples", "12");
  expect(result.trueMarket).toEqual({ priceLevel: 0.85, marketShock: 0, laneShock: 0 });
  expect(result.unaware.saving.mean).toBeLessThan(0);
  expect(result.live.gainOverRuleOfThumb.mean).toBeGreaterThan(4 * result.live.gainOverRuleOfThumb.standardError);
  expect(readFileSync(join(cwd, "out/report.html"), "utf8")).toContain("really ask 0.85 times");
  expect(answer(cwd, "backtest", "day", "--no-live", "--samples", "2", "--effort", "0.1").live).toBeNull();
});
