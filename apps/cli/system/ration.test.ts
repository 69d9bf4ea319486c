import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { csv, numbered } from "./desk-files.js";
import { answer, freightopt, MAIN, refusal, scratch } from "./harness.js";

const OPTIONS = "request_id,option_id,reward,resource_id,consumption";
const day = (rows, folder = "day") => ({
  [`${folder}/capacity.csv`]: csv("resource_id,amount", ["truck,2", "dock,3"]),
  [`${folder}/forecast.csv`]: csv("min_requests,max_requests", ["2,4"]),
  [`${folder}/options.csv`]: csv(OPTIONS, rows),
});
const read = (cwd, path) => readFileSync(join(cwd, path), "utf8");

test("a day worked by hand, with an option on two resources and a repeated row", () => {
  const rows = [
    "A,own,1,truck,1",
    "A,own,,dock,0.5",
    "B,,1.5,truck,",
    "B,,1.5,truck,",
    "C,,8,truck,1",
    "D,,,,",
    "E,,9,truck,",
  ];
  const cwd = scratch(day(rows));
  const result = answer(cwd, "ration", "day", "--pacing", "high-guess", "--price-step", "4");
  expect(result).toMatchObject({
    requests: 5,
    taken: 2,
    reward: 9,
    firstComeFirstServed: 2.5,
    hindsight: { reward: 17 },
  });
  expect(result.guarantee).toMatchObject({ share: 0.5, isProved: false });
  expect(result.warnings).toEqual([
    expect.stringMatching(/row 5.*given before/),
    expect.stringMatching(/"E".*after the 4/),
  ]);
  expect(read(cwd, "freightopt-out/decisions.csv")).toBe(
    csv("request_id,position,outcome,option_id,reward,price,beyond_forecast", [
      "A,1,taken,own,1,0,no",
      "B,2,below-price,,1.5,2,no",
      "C,3,taken,truck,8,0,no",
      "D,4,no-option,,,,no",
      "E,5,no-capacity,,9,0,yes",
    ]),
  );
});

test.each(["subgradient", "multiplicative"])("the example over several calls is as in one: %s", (update) => {
  const cwd = scratch();
  expect(freightopt(cwd, "init", "day", "--example", "ration").stdout).toContain("freightopt ration day");
  const whole = answer(cwd, "ration", "day", "--out", "whole", "--update", update);
  expect(whole.guarantee.isProved).toBe(true);
  expect(whole.reward).toBeLessThan(whole.hindsight.reward);

  const [header, ...loads] = read(cwd, "day/loads.csv").trimEnd().split("\n");
  const calls = [loads.slice(0, 1), loads.slice(0, 150), [...loads.slice(140, 300), loads[299]], loads.slice(300)];
  const results = calls.map((rows, call) => {
    writeFileSync(join(cwd, "day/loads.csv"), csv(header, rows));
    return answer(
      cwd,
      "ration",
      "day",
      "--state",
      "state.json",
      "--out",
      "parts",
      ...(call ? [] : ["--update", update]),
    );
  });
  expect(results.map(({ decisions }) => decisions.filter(({ repeat }) => repeat === "same").length)).toEqual([
    0, 1, 11, 0,
  ]);
  expect(read(cwd, "parts/decisions.csv")).toBe(read(cwd, "whole/decisions.csv"));
  expect(results.at(-1)).toMatchObject({ reward: whole.reward, capacity: whole.capacity, guarantee: whole.guarantee });
  expect(JSON.parse(read(cwd, "state.json")).formatVersion).toBe(1);
});

test("a contract's reward is the expected spot cost less its rate", () => {
  const cwd = scratch({
    "day/loads.csv": csv("load_id,origin,destination,alternate_cost,min_price,max_price", ["A,O,D,200,100,200"]),
    "day/contracts.csv": csv("contract_id,kind,count,origin,rate", ["C,lane,1,O,60", "F,round_trip,1,O,"]),
  });
  const { reward, warnings } = answer(cwd, "ration", "day", "--min-requests", "1", "--max-requests", "3");
  // The best price is 150, which half of the carriers take.
  expect(reward).toBeCloseTo((150 + 200) / 2 - 60, 9);
  expect(warnings).toEqual([expect.stringContaining('1 contract, such as "F"')]);
  expect(refusal(cwd, "ration", "day")).toMatch(/no forecast table.*--min-requests/);
});

test("calls at the same moment lose no answer and give no truck twice", async () => {
  const cwd = scratch(Object.assign({}, ...numbered(4, (at) => day([`R${at},,${10 ** at},truck,1`], `day${at}`))));
  const call = (at) => [MAIN, "ration", `day${at}`, "--state", "state.json", "--price-step", "0.01", "--json"];
  const runs = await Promise.all(numbered(4, (at) => promisify(execFile)(process.execPath, call(at), { cwd })));
  const decisions = runs.map(({ stdout }) => JSON.parse(stdout).decisions[0]);
  expect(decisions.map(({ position }) => position).sort()).toEqual([1, 2, 3, 4]);
  expect(decisions.filter(({ outcome }) => outcome === "taken")).toHaveLength(2);
  expect(existsSync(join(cwd, "state.json.lock"))).toBe(false);
});

test("a state is left as it was by other terms, and a file that is no state is never replaced", () => {
  const cwd = scratch({ ...day(["A,,5,truck,1"]), "notes.json": "{}" });
  const args = ["ration", "day", "--state", "state.json"];
  expect(freightopt(cwd, ...args).stdout).toMatch(/^A +take truck$.*began a day/ms);
  const before = read(cwd, "state.json");
  expect(refusal(cwd, ...args, "--max-requests", "9")).toMatch(/--max-requests: got 9, but .* began with 4/);
  writeFileSync(join(cwd, "day/options.csv"), csv(OPTIONS, ["A,,6,truck,1"]));
  expect(answer(cwd, ...args).warnings).toEqual([expect.stringContaining("the earlier answer stands")]);
  writeFileSync(join(cwd, "day/capacity.csv"), csv("resource_id,amount", ["truck,1"]));
  expect(refusal(cwd, ...args)).toMatch(/capacity.csv, row 2.*"truck" 1, but.*\n.*"dock" none/);
  expect(read(cwd, "state.json")).toBe(before);
  expect(refusal(cwd, "ration", "day", "--state", "notes.json")).toMatch(/notes.json: .*give a saved state/);
  expect(read(cwd, "notes.json")).toBe("{}");
});

test("option ids that look alike get a warning", () => {
  const { warnings } = answer(scratch(day(["A,OWN,5,truck,1", "A,own,5,dock,1"])), "ration", "day");
  expect(warnings).toEqual([expect.stringContaining('row 3: "own" and "OWN" count as two options')]);
});

test("faults name their cells", () => {
  const cwd = scratch({
    ...day(["A,x,5,van,1", "B,x,5,truck,1", "B,x,6,dock,1", "C,x,,truck,1", "D,,5,,", "E,x,5,,"]),
    ...day([], "back"),
    "back/forecast.csv": csv("min_requests,max_requests", ["9,4"]),
  });
  const message = refusal(cwd, "ration", "day");
  expect(message).toContain('row 2, column "resource_id": the capacity table has no "van"');
  expect(message).toContain('row 4, column "reward": got 6');
  expect(message).toContain('row 5, column "reward": is blank');
  for (const row of [6, 7]) expect(message).toContain(`row ${row}, column "resource_id": is blank`);
  expect(refusal(cwd, "ration", "back")).toContain('forecast.csv, row 2, column "max_requests": got 4');
  expect(answer(cwd, "ration", "back", "--min-requests", "2")).toMatchObject({ requests: 0, reward: 0 });
  expect(refusal(cwd, "ration", ".")).toContain("needs the tables");
});
