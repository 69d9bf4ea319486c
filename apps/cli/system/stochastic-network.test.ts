import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const rowsOf = (cwd, path) => readFileSync(join(cwd, path), "utf8").trim().split("\n").slice(1);

test("place sends as many units as a load is likely enough for, and names a faulty distribution", () => {
  const arcs = "id,from,to,stage,unit_cost\nstay,A,end,1,0\ngo,A,B,1,30\nidle,B,end,2,0\nload,B,end,2,-100\n";
  const tables = (folder, chances) => ({
    [`${folder}/arcs.csv`]: arcs,
    [`${folder}/supply.csv`]: "node,units\nA,3\n",
    [`${folder}/capacity_pmf.csv`]: `arc,value,probability\n${chances}`,
  });
  const cwd = scratch({ ...tables("p", "load,0,0.5\nload,1,0.3\nload,2,0.2\n"), ...tables("q", "load,0,0.5\n") });
  expect(answer(cwd, "stochastic", "network", "place", "p", "--out", "out").bound).toBeCloseTo(-20, 9);
  expect(rowsOf(cwd, "out/moves.csv")).toEqual(["stay,A,end,2", "go,A,B,1"]);
  expect(rowsOf(cwd, "out/values.csv")).toEqual(["B,1,50", "B,2,20", "B,3,0"]);
  expect(refusal(cwd, "stochastic", "network", "place", "q")).toMatch(
    /capacity_pmf.csv, row 2, column "probability".*sum to 0.5/,
  );
});

test("route proves the bundled airport's plan, and names an arc that does not exist", () => {
  const cwd = scratch();
  answer(cwd, "init", "p", "--example", "network-route");
  const { status, objective, bound, now } = answer(cwd, "stochastic", "network", "route", "p");
  expect([status, objective / bound < 1.002, now.length > 0]).toEqual(["optimal", true, true]);
  expect(refusal(cwd, "stochastic", "network", "route", "p", "--column", "arc=scenario")).toMatch(/capacities.csv/);
});
