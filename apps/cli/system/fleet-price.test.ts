import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, freightopt, interrupted, refusal, scratch } from "./harness.js";

const HEADER = "origin,destination,miles,cost_per_mile,current_rate,sensitivity_q,curvature_k,min_rate,max_rate";
const market = (lanes, more = {}) => ({
  "p/lanes.csv": `${HEADER}\n${lanes}\n`,
  "p/forecast.csv": "origin,destination,period,loads_at_current_rate\nA,B,1,5\n",
  "p/fleet.csv": "location,trucks\nA,100\n",
  ...more,
});
const QUICK = ["--passes", "100", "--samples", "100", "--out", "out"];

test("with ample trucks each lane gets its closed form's rate, or its limit, and names stay text", () => {
  const cwd = scratch(
    market("A,B,100,0.5,1.2,0.5,,,\nA,=<i>C,100,0,1,0.5,2,,\nA,D,100,0.5,1.2,1,,,1.3", {
      "p/forecast.csv": "origin,destination,period,loads_at_current_rate\nA,B,1,5\nA,=<i>C,1,5\nA,D,1,5\n",
    }),
  );
  const { rates, profit, bound, warnings } = answer(cwd, "fleet", "price", "p", ...QUICK);
  expect(rates.map(({ rate }) => Number(rate.toFixed(4)))).toEqual([1.15, 1, 1.3]);
  expect(Math.abs(profit.mean - bound)).toBeLessThan(4 * profit.standardError);
  expect(warnings).toEqual([expect.stringMatching(/every trip takes one period/)]);
  expect(readFileSync(join(cwd, "out/rates.csv"), "utf8")).toMatch(/A,B,1,1.15,1.2,-0.0417,5.4167,5,.*\s+A,"?'=<i>C/);
  expect(readFileSync(join(cwd, "out/report.html"), "utf8")).not.toContain("<i>C");
});

test("the example gains within its blocks and limits, and its policy can be held fixed and dispatched", () => {
  const cwd = scratch({
    "today/fleet.csv": 'location,trucks\n"Dallas, TX",1\n',
    "today/lanes.csv": 'lane,travel_periods,empty_cost\n"Dallas, TX -> Houston, TX",1,400\n',
    "today/loads.csv": 'load_id,lane,period,profit\nL1,"Dallas, TX -> Houston, TX",1,2000\n',
  });
  expect(freightopt(cwd, "init", "p", "--example", "fleet-price").stdout).toContain("freightopt fleet price p");
  const { rates, gain, profit, bound, warnings } = answer(cwd, "fleet", "price", "p", "--max-change", "8%", ...QUICK);
  expect(warnings).toEqual([]);
  expect(gain.mean).toBeGreaterThan(2 * gain.standardError);
  expect(profit.mean).toBeLessThan(bound);
  expect(new Set(rates.map(({ periods }) => periods.join("")))).toEqual(new Set(["12345", "67"]));
  for (const { rate, currentRate } of rates) expect(Math.abs(rate / currentRate - 1)).toBeLessThan(0.08 + 1e-9);
  const held = answer(cwd, "fleet", "price", "p", "--policy", "out/policy.json", "--rate-per", "lane", ...QUICK);
  expect(held.rates).toHaveLength(rates.length / 2);
  expect(held.files.earlierPolicy).toBeNull();
  expect(answer(cwd, "fleet", "dispatch", "today", "--policy", "out/policy.json").moves).toMatchObject([
    { loadId: "L1" },
  ]);
});

test("faults are named by file, row and column, and the problem's own folder is not written to", () => {
  const refused = (files, ...flags) => refusal(scratch(files), "fleet", "price", "p", ...flags);
  expect(refused(market("A,B,100,0.5,1.2,1,,3,"))).toMatch(/lanes.csv, row 2, column "min_rate".*above 2.4/);
  expect(refused(market("A,B,100,0.5,,1,,,"))).toMatch(/forecast.csv, row 2.*no current rate/);
  const sound = "A,B,100,0.5,1.2,1,,,";
  expect(refused(market(sound, { "p/blocks.csv": "period,block\n1,a\n1,b\n" }))).toMatch(/blocks.csv, row 3.*twice/);
  expect(refused(market(sound), "--out", "p/")).toMatch(/--out: is the problem's own folder/);
});

test("Ctrl-C leaves the rates found so far", async () => {
  const cwd = scratch(market("A,B,100,0.5,1.2,1,,,"));
  const flags = ["--method", "deterministic", "--passes", "1000000", "--out", "out", "--json"];
  const { stdout } = await interrupted(cwd, ["fleet", "price", "p", ...flags], /training the policy/);
  expect(JSON.parse(stdout)).toMatchObject({ stoppedBy: "signal", gain: null });
  expect(readFileSync(join(cwd, "out/rates.csv"), "utf8")).toContain("A,B,1,1.45,");
});
