import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csv, numbered, RIGHT_CURVES } from "./desk-files.js";
import { answer, interrupted, MAIN, refusal, scratch } from "./harness.js";

const QUICK = ["--samples", "0", "--effort", "0.05"];
const DAY = {
  "day/loads.csv": csv(
    "load_id,origin,destination,alternate_cost,median_price,price_spread,rounds",
    numbered(6, (at) => `L${at},X,Y,1800,1200,100,4`),
  ),
  "day/contracts.csv": csv("contract_id,kind,count", ["c,lane,2"]),
  "none.csv": "load_id\n",
  "one.csv": "load_id\nL5\n",
};
const read = (cwd, name) => readFileSync(join(cwd, name), "utf8");
const plan = (cwd, ...flags) => answer(cwd, "plan", "day", ...QUICK, "--out", "out", ...flags);
const REPRICE = ["reprice", "out/plan.json", "--round", "2"];

test("a run does not write over what it read, by any name, and its results are not lost", () => {
  const cwd = scratch({ ...DAY, "in/assignments.csv": "load_id\nL1\n" });
  plan(cwd);
  symlinkSync("in/assignments.csv", join(cwd, "booked.csv"));
  const message = refusal(cwd, "assign", "out/plan.json", "--booked", "booked.csv", "--out", "in");
  expect(message).toMatch(/assignments\.csv.*this run read it.*--out/);
  expect(read(cwd, "booked.csv")).toBe("load_id\nL1\n");
  expect(readdirSync(join(cwd, "in"))).toEqual(["assignments.csv"]);
  expect(read(message.match(/results are in (\S+)/)[1], "assignments.csv")).toContain("L1,spot");
});

test("a user's table is not written over, an edited result is kept, and a result is replaced", () => {
  const cwd = scratch({ ...DAY, "mine/prices.csv": "lane,price\nX,3\n" });
  expect(refusal(cwd, "plan", "day", ...QUICK, "--out", "mine")).toMatch(/prices\.csv.*did not write it/);
  expect(readdirSync(join(cwd, "mine"))).toEqual(["prices.csv"]);

  plan(cwd);
  expect(plan(cwd, "--booking-limits").warnings).toEqual([]);
  appendFileSync(join(cwd, "out/prices.csv"), "my note\n");
  expect(plan(cwd).warnings).toEqual([expect.stringMatching(/prices-earlier-1\.csv/)]);
  expect(read(cwd, "out/prices-earlier-1.csv")).toContain("my note");
});

test("replaced plans are kept, and their assignments do not look current", () => {
  const cwd = scratch(DAY);
  plan(cwd);
  const morning = read(cwd, "out/plan.json");
  expect(plan(cwd).files.earlierPlan).toBeUndefined();
  const { files } = answer(cwd, ...REPRICE, ...QUICK, "--booked", "none.csv", "--cancelled", "one.csv");
  expect(read(cwd, files.earlierPlan)).toBe(morning);
  const assigned = answer(cwd, "assign", "out/plan.json", "--booked", "none.csv", "--cancelled", "none.csv");
  expect(assigned.warnings).toEqual([expect.stringMatching(/"L5"; they stay cancelled/)]);
  expect(plan(cwd).warnings).toEqual([
    expect.stringMatching(/re-priced for round 2/),
    expect.stringMatching(/assignments-earlier-1\.csv/),
  ]);
  expect(existsSync(join(cwd, "out/assignments.csv"))).toBe(false);
});

test("of two runs on one plan, the one that read it too early writes nothing", async () => {
  const cwd = scratch();
  answer(cwd, "init", "day");
  plan(cwd, ...RIGHT_CURVES, "--method", "dual");
  writeFileSync(join(cwd, "one.csv"), "load_id\nL1001\n");
  writeFileSync(join(cwd, "two.csv"), "load_id\nL1002\n");
  const slow = spawn(
    process.execPath,
    [MAIN, ...REPRICE, "--booked", "one.csv", "--effort", "1000", "--threads", "1"],
    { cwd },
  );
  let stderr = "";
  slow.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  await expect.poll(() => stderr, { timeout: 30_000 }).toMatch(/refining/);
  answer(cwd, ...REPRICE, ...QUICK, "--method", "dual", "--booked", "two.csv");
  slow.kill("SIGINT");
  expect((await once(slow, "close"))[0]).toBe(2);
  expect(stderr).toMatch(/another run replaced it/);
  expect(JSON.parse(read(cwd, "out/plan.json")).bookedLoadIds).toEqual(["L1002"]);
});

test("SIGTERM ends a run as Ctrl-C does", async () => {
  const long = ["demo", ...RIGHT_CURVES, "--effort", "1000", "--threads", "1", "--json"];
  const { status, stdout } = await interrupted(scratch(), long, /refining/, "SIGTERM");
  expect([status, JSON.parse(stdout).stoppedBy]).toEqual([0, "signal"]);
});
