import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const rowsOf = (cwd, path) => readFileSync(join(cwd, path), "utf8").trim().split("\n").slice(1);

const BOOK = {
  "p/lanes.csv": "origin,destination,miles,travel_periods,empty_cost\nA,B,400,2,300\nB,A,400,2,300\n",
  "p/drivers.csv": "Driver ID,Terminal,Domicile,Hours Driven,Range\nD1,A,A,0,500\n",
  "p/loads.csv":
    "load_id,origin,destination,available_period,due_period,reward,late_penalty_per_period\nout,A,B,1,1,900,50\nback,B,A,1,2,800,50\n",
};

test("a driver's plan has the rest and the late penalty worked out by hand", () => {
  const cwd = scratch(BOOK);
  expect(answer(cwd, "fleet", "drivers", "p", "--periods", "8", "--out", "out")).toMatchObject({
    objective: 1650,
    latePenalties: 50,
  });
  expect(rowsOf(cwd, "out/timeline.csv").slice(0, 5)).toEqual([
    "D1,drive,0,480",
    "D1,break,480,510",
    "D1,drive,510,690",
    "D1,rest,690,1290",
    "D1,drive,1290,1590",
  ]);
  expect(answer(cwd, "fleet", "drivers", "p", "--periods", "8", "--resume", "out/values.csv", "--exact").gap).toBe(0);
});

test("rules of the user's own read their own column, and their faults are named", () => {
  const rules = (move) =>
    `export default { columns: { fleet: { range: "number" } }, start: (row) => row.range, move: ${move} };`;
  const cwd = scratch({
    ...BOOK,
    "range.mjs": rules("(range, { miles }) => (miles > range ? null : { attributes: range - miles })"),
    "broken.mjs": rules("(range, { load }) => load.id"),
    "bad.csv": "driver_id,terminal,domicile\nD1,A,Nowhere\n",
  });
  expect(answer(cwd, "fleet", "drivers", "p", "--periods", "8", "--rules", "range.mjs").declined).toEqual([
    { loadId: "back", count: 1 },
  ]);
  expect(refusal(cwd, "fleet", "drivers", "p", "--rules", "broken.mjs")).toMatch(
    /broken.mjs, at move.*expected null or an object/,
  );
  expect(refusal(cwd, "fleet", "drivers", "p", "--fleet", "bad.csv")).toMatch(/bad.csv.*row 2.*domicile.*Nowhere/);
});

test("the queueing methods solve a book, and stand in the table of all policies", () => {
  const cwd = scratch({
    ...BOOK,
    "p/loads.csv": "load_id,origin,destination,earliest_departure,latest_departure,profit\nback,B,A,3,4,800\n",
  });
  expect(answer(cwd, "fleet", "solve", "p", "--method", "multiplier-adjustment")).toMatchObject({
    status: "optimal",
    objective: 500,
  });
  const { policies, skipped } = answer(cwd, "fleet", "compare", "p", "--policy", "all");
  const profits = Object.fromEntries(policies.map(({ name, profit }) => [name, profit.mean]));
  expect(profits).toMatchObject({
    myopic: 0,
    "rolling:subtree": 500,
    gradient: 500,
    "multiplier-adjustment": 500,
    resources: 500,
  });
  expect(skipped.map(({ name }) => name)).toEqual(["positioning"]);
});
