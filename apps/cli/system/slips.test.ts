// Ordinary mistakes that would otherwise change an answer in silence.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, scratch } from "./harness.js";

function example(name) {
  const cwd = scratch();
  answer(cwd, "init", ".", "--example", name);
  return {
    cwd,
    warningsOf: (command) => answer(cwd, ...command.split(" ")).warnings.join("\n"),
    edit: (file, ...change) => writeFileSync(join(cwd, file), readFileSync(join(cwd, file), "utf8").replace(...change)),
  };
}

test("an optional column under another name, and an arc to nowhere, are warned of", () => {
  const { warningsOf, edit } = example("network-place");
  const place = "stochastic network place . --samples 2 --iterations 1";
  expect(warningsOf(place)).toBe("");
  edit("arcs.csv", "mean_capacity", "avg_loads");
  edit("arcs.csv", "Chicago Tue,1", "Chicago Teu,1");
  expect(warningsOf(place)).toMatch(
    /"avg_loads" went unread; if that is one of .*mean_capacity.*no arc leaves "Chicago Teu"/s,
  );
});

test("a misnamed table is warned of", () => {
  const { cwd, warningsOf } = example("acquire");
  renameSync(join(cwd, "limits.csv"), join(cwd, "limit.csv"));
  expect(warningsOf("inventory acquire . --price 1850 --no-evaluate")).toMatch(
    /"limit.csv" was ignored; if it is the limits table/,
  );
});

test("a saved policy takes new stock in silence, but not a new forecast", () => {
  const { warningsOf, edit } = example("distribute");
  const distribute = "inventory distribute . --samples 0";
  expect(warningsOf(`${distribute} --method balance --out fitted`)).toBe("");
  edit("stock.csv", /\n([^,]+),(\d)/, "\n$1,1$2");
  expect(warningsOf(`${distribute} --policy fitted/policy.json`)).toBe("");
  edit("forecast.csv", /,12\b/, ",120");
  expect(warningsOf(`${distribute} --policy fitted/policy.json`)).toMatch(/tables have changed/);
});

test("a history that a newsvendor has already learned from is warned of", () => {
  const { warningsOf } = example("newsvendor");
  expect(warningsOf("inventory newsvendor . --unit-cost 400 --unit-revenue 150 --out fitted")).toMatch(
    /earns no more than it costs/,
  );
  expect(warningsOf("inventory newsvendor . --policy fitted/policy.json")).toMatch(/counts twice/);
});

test("a search that runs out of iterations says so, and a gap may be a percentage", () => {
  const { cwd } = example("network-route");
  expect(answer(cwd, "stochastic", "network", "route", ".", "--iterations", "2", "--gap", "0.01%").stoppedBy).toBe(
    "iteration-limit",
  );
});
