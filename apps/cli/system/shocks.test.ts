import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { csv } from "./desk-files.js";
import { answer, freightopt, refusal, scratch } from "./harness.js";

const QUICK = ["--method", "dual", "--samples", "0", "--out", "out"];
const CONTRACTS = csv("contract_id,kind,count", ["c,lane,1"]);
const HEADER = "load_id,origin,destination,alternate_cost,median_price,price_spread,rounds,lane_shock,market_shock";
const row = (id, destination, shocks) => `${id},A,${destination},1800,1200,60,3,${shocks}`;
const dayOf = (...rows) =>
  scratch({ "day/loads.csv": csv(HEADER, rows), "day/contracts.csv": CONTRACTS, "none.csv": "load_id\n" });
const spreads = ({ laneLevels }) => Object.fromEntries(laneLevels.map((lane) => [lane.destination, lane.spread]));

test("a plan from fitted curves in a table is the plan from the history, shocks and all", () => {
  const history = fileURLToPath(new URL("../examples/broker/history.csv", import.meta.url));
  const loads = csv("load_id,lane,miles", [
    'a,"Chicago, IL -> Atlanta, GA",717',
    'b,"Chicago, IL -> Atlanta, GA",717',
    'c,"Chicago, IL -> Nowhere, NE",500',
  ]);
  const cwd = scratch({ "one/loads.csv": loads, "one/contracts.csv": CONTRACTS });
  cpSync(join(cwd, "one"), join(cwd, "two"), { recursive: true });
  cpSync(history, join(cwd, "one/history.csv"));
  const fit = answer(cwd, "fit", history, "--loads", "two/loads.csv", "--out", "two");
  expect(fit.shocks).toMatchObject({ market: "measured", lane: "measured" });
  expect(readFileSync(join(cwd, "two/report.html"), "utf8")).toContain(fit.shocks.notes[0]);

  const [one, two] = ["one", "two"].map((day) => answer(cwd, "plan", day, "--premium", "50%", ...QUICK));
  expect(one.marketShock).toBeCloseTo(fit.marketShock, 4);
  expect(spreads(one)["Nowhere, NE"]).toBeGreaterThan(2 * spreads(one)["Atlanta, GA"]);
  expect(two).toMatchObject({ marketShock: one.marketShock, laneLevels: one.laneLevels, warnings: [] });
  expect(two.lowerBound / one.lowerBound).toBeCloseTo(1, 6);
  expect([one.shockSources, two.shockSources]).toEqual([
    { market: ["history"], lane: ["history"] },
    { market: ["curves"], lane: ["curves"] },
  ]);
});

test("an undated history gives the usual shocks, and plan and backtest say so", () => {
  const cwd = scratch({
    "loads.csv": csv("load_id,origin,destination", ["a,A,B", "b,A,B"]),
    "bare.csv": csv("load_id,miles", ["a,100"]),
    "contracts.csv": CONTRACTS,
    "history.csv": csv("carrier_price", [900, 1000, 1100]),
  });
  const fit = answer(cwd, "fit", "history.csv", "--loads", "bare.csv");
  expect(fit).toMatchObject({ marketShock: 0.07, laneShock: 0.1, warnings: [expect.stringMatching(/one lane/)] });
  for (const command of ["plan", "backtest"]) {
    const { stdout } = freightopt(cwd, command, ".", "--premium", "50%", "--samples", "4", "--effort", "0.1");
    expect(stdout).toMatch(/Market shock \(a usual value.* 7\.0%.*\nLane shock \(a usual value.* 10\.0%/);
  }
});

test("shock columns count as the flags do, flags override them, and 0 turns a shock off", () => {
  const stated = dayOf(row("a", "B", "12%,7%"), row("b", "B", ","));
  const blank = dayOf(row("a", "B", ","), row("b", "B", ","));
  const bound = (cwd, ...flags) => answer(cwd, "plan", "day", ...QUICK, ...flags).lowerBound;
  const [shocked, plain] = [bound(stated), bound(blank)];
  expect(shocked).not.toBe(plain);
  expect(bound(blank, "--lane-shock", "12%", "--market-shock", "0.07")).toBe(shocked);
  expect(bound(stated, "--lane-shock", "0", "--market-shock", "0")).toBe(plain);
  expect(answer(stated, "demo", ...QUICK, "--lane-shock", "5%", "--market-shock", "0").laneShock).toBe(0.05);
});

test("shocks that disagree or are missing get a warning, and impossible ones are refused", () => {
  const cwd = dayOf(row("a", "B", "0.1,0.05"), row("b", "b", "0.2,0.06"), row("c", "C", ","));
  const plan = answer(cwd, "plan", "day", ...QUICK);
  expect([plan.marketShock, spreads(plan)]).toEqual([0.06, { B: 0.2 }]);
  expect(plan.warnings).toEqual([
    expect.stringMatching(/row 3.*market_shock runs from 5\.0% to 6\.0%.*largest/),
    expect.stringMatching(/row 3.*lane_shock runs from 10\.0% to 20\.0%/),
    expect.stringMatching(/row 4.*no lane_shock/),
  ]);
  expect(refusal(dayOf(row("a", "B", "0.7,")), "plan", "day")).toMatch(
    /loads\.csv, row 2, column "lane_shock": got 0\.7, expected a share from 0 to 0\.5/,
  );
});

test("re-pricing keeps the plan's shocks, takes a new lane's from the tables, and obeys the flag", () => {
  const rows = [row("a", "B", "0.1,0.05"), row("b", "B", "0.1,0.05")];
  const cwd = dayOf(...rows);
  const reprice = (...flags) =>
    answer(cwd, "reprice", "first/plan.json", "--round", "1", "--booked", "none.csv", ...QUICK, ...flags);
  answer(cwd, "plan", "day", ...QUICK, "--out", "first");
  writeFileSync(join(cwd, "day/loads.csv"), csv(HEADER, [...rows, row("c", "C", "0.3,0.05")]));
  const grown = reprice("--problem", "day");
  expect([grown.laneShock, spreads(grown), grown.shockSources.lane]).toEqual([0.1, { C: 0.3 }, ["plan", "loads"]]);
  expect(reprice("--lane-shock", "20%")).toMatchObject({ laneShock: 0.2, marketShock: 0.05 });

  answer(cwd, "plan", "day", ...QUICK, "--lane-shock", "0", "--out", "first");
  writeFileSync(join(cwd, "day/loads.csv"), csv(HEADER, [...rows, row("d", "D", "0.3,0.05")]));
  const off = reprice("--problem", "day");
  expect([off.laneShock, off.laneLevels]).toEqual([0, undefined]);
});
