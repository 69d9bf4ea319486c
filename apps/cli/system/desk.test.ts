import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { auditAssignmentFile, csv, EXAMPLE_ONE, numbered, RIGHT_CURVES, readPrices } from "./desk-files.js";
import { answer, freightopt, refusal, scratch } from "./harness.js";

test("Example 1 gives the paper's figures", async () => {
  const cwd = scratch(EXAMPLE_ONE);
  const plan = answer(cwd, "plan", "day", "--method", "dfw", "--samples", "20000", "--out", "out");
  expect(plan).toMatchObject({ iterations: 15, lowerBound: expect.closeTo(39_000, 6) });
  expect(Math.abs(plan.expectedCost.mean - 40_733.82)).toBeLessThan(4 * plan.expectedCost.standardError);
  const prices = await readPrices(join(cwd, "out"));
  expect(prices).toEqual(
    numbered(1000, (at) => ({ load_id: `L${at}`, round: 1, price: 130, booking_probability: 0.3, shadow_price: 160 })),
  );
  expect(answer(cwd, "plan", "day", "--method", "lba").expectedCost).toEqual({ mean: 60_000, standardError: 0 });
  expect(answer(cwd, "plan", "day", "--samples", "0").expectedCost).toBeNull();
});

test("the demo tells a desk its cost, saving, bound and contract use", () => {
  const cwd = scratch();
  const { status, stdout } = freightopt(cwd, "demo");
  expect(status).toBe(0);
  for (const words of [
    "synthetic",
    "Run live",
    "Left as posted",
    "Rule of thumb",
    "Expected cost",
    "Saving",
    "Lower bound",
    "Used",
    "One more truck",
  ])
    expect(stdout).toContain(words);
  expect(readdirSync(join(cwd, "freightopt-out")).sort()).toEqual(["plan.json", "prices.csv", "report.html"]);
});

test("a day goes from init through plan to a valid assignment", async () => {
  const cwd = scratch();
  answer(cwd, "init", "day");
  expect(refusal(cwd, "init", "day")).toMatch(/exists already/);
  const plan = answer(cwd, "plan", "day", ...RIGHT_CURVES, "--method", "dual", "--samples", "200", "--out", "out");
  expect(plan.warnings).toEqual([]);
  expect(plan.lowerBound).toBeLessThan(plan.expectedCost.mean);
  expect(plan.saving.mean).toBeGreaterThan(4 * plan.saving.standardError);

  const booked = (await readPrices(join(cwd, "out"))).filter((row, at) => row.round === 1 && row.price && at % 3 === 0);
  writeFileSync(
    join(cwd, "booked.csv"),
    csv(
      "load_id,price",
      booked.map((row) => `${row.load_id},${row.price}`),
    ),
  );
  const assigned = answer(cwd, "assign", "out/plan.json", "--booked", "booked.csv");
  const rows = await auditAssignmentFile(
    join(cwd, "out"),
    booked.map((row) => row.load_id),
    assigned.cost,
  );
  expect(assigned.status).toBe("optimal");
  expect(assigned.contractsUsed).toBe(rows.filter(({ stop }) => stop === 1).length);
  expect(assigned.spotSpend).toBeCloseTo(
    booked.reduce((sum, row) => sum + row.price, 0),
    6,
  );
});

test("named curves, a premium, price rules and a pairs table are all honoured", async () => {
  const cwd = scratch({
    "day/loads.csv": csv("load_id,origin,destination,curve,rounds,miles,price_tick", [
      "out,A,B,steps,1,,",
      "back,B,A,steps,1,,",
      "typed,C,D,by distance,1,100,",
      "ticked,C,D,by distance,2,100,25",
    ]),
    "day/curves.csv": csv("curve,price,probability,between,formula,max_price", [
      "steps,100,50%,step,,",
      "steps,200,100%,,,",
      'By Distance,,,,"min(1, max(0, price / miles - 1))",400',
    ]),
    "day/contracts.csv": csv("contract_id,kind,count,origin", ["fleet,Round Trip,1,A", "unused,lane,2,Z"]),
    "day/pairs.csv": csv("outbound_load_id,return_load_id", ["out,back"]),
  });
  const plan = answer(cwd, "plan", "day", "--premium", "50%", "--out", "out");
  expect(plan.warnings).toEqual([expect.stringMatching(/contracts\.csv, row 3.*"unused" matches no load/)]);
  // The formula is uniform from 100 to 200, so its median is 150, the alternate cost 225 and the best last price 162.5.
  expect((await readPrices(join(cwd, "out"))).map(({ price }) => price)).toEqual([
    undefined,
    undefined,
    162.5,
    150,
    expect.toBeOneOf([150, 175]),
  ]);
});

describe("bad input", () => {
  const header = "load_id,origin,destination,alternate_cost,median_price,price_spread";
  const good = {
    "day/loads.csv": csv(header, ["a,A,B,900,600,50", "b,B,A,900,600,50"]),
    "day/contracts.csv": csv("contract_id,kind,count", ["c,lane,1"]),
  };

  test.each([
    [
      "bad cells in two tables",
      {
        "day/loads.csv": csv(header, ["a,A,B,lots,600,50"]),
        "day/contracts.csv": csv("contract_id,kind,count", ["c,lane,-1"]),
      },
      /loads\.csv, row 2, column "alternate_cost".*"lots".*\n.*contracts\.csv, row 2, column "count"/,
    ],
    [
      "a repeated id",
      { "day/loads.csv": csv(header, ["a,A,B,900,600,50", "a,A,B,900,600,50"]) },
      /row 3, column "load_id": "a" is used twice/,
    ],
    ["half a curve", { "day/loads.csv": csv(header, ["a,A,B,900,600,"]) }, /row 2, column "price_spread": is blank/],
    [
      "no alternate cost",
      { "day/loads.csv": csv("load_id,origin,destination,min_price,max_price", ["a,A,B,1,2"]) },
      /no alternate_cost column.*--premium/,
    ],
    ["no loads", { "day/loads.csv": csv(header) }, /no loads/],
    [
      "an unknown load in a pair",
      { "day/pairs.csv": csv("outbound_load_id,return_load_id", ["a,z"]) },
      /pairs\.csv, row 2, column "return_load_id": no load has the id "z"/,
    ],
    [
      "a routes contract without routes",
      { "day/contracts.csv": csv("contract_id,kind,count", ["c,routes,1"]) },
      /add a routes table/,
    ],
    [
      "a shift that ends before it starts",
      { "day/contracts.csv": csv("contract_id,kind,count,shift_start,shift_end", ["c,lane,1,22:00,06:00"]) },
      /row 2, column "shift_end".*past midnight/,
    ],
    [
      "dates beside times of day",
      {
        "day/loads.csv": csv(`${header},pickup_earliest`, ["a,A,B,900,600,50,2026-03-02 08:00"]),
        "day/contracts.csv": csv("contract_id,kind,count,shift_start", ["c,lane,1,06:00"]),
      },
      /"shift_start": this time has no date/,
    ],
    [
      "a curve that falls",
      { "day/curves.csv": csv("curve,price,probability", ["x,1,0.5", "x,2,0.4"]) },
      /curves\.csv, row 3, column "probability".*less likely/,
    ],
  ])("%s is named with its place", (_, files, message) => {
    expect(refusal(scratch({ ...good, ...files }), "plan", "day")).toMatch(message);
  });

  test.each([
    [
      "a slip in a curve's name",
      { "day/curves.csv": csv("curve,price,probability", ["stpes,1,0.5"]) },
      /curves\.csv, row 2.*no load uses/,
    ],
    ["a pairs table with no rows", { "day/pairs.csv": csv("outbound_load_id,return_load_id") }, /lists no pair/],
    [
      "a header one slip away",
      { "day/contracts.csv": csv("contract_id,kind,count,equipmnet", ["c,lane,1,van"]) },
      /"equipmnet" means equipment/,
    ],
    [
      "a cancelled load",
      { "day/loads.csv": csv(`${header},Status`, ["a,A,B,900,600,50,Cancelled"]) },
      /row 2.*marked cancelled/,
    ],
  ])("%s gets a warning", (_, files, message) => {
    expect(answer(scratch({ ...good, ...files }), "plan", "day", "--samples", "0").warnings).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test("bad flags and paths exit 2, and leave earlier results as they were", () => {
    const cwd = scratch({ ...good, "unknown.csv": csv("load_id", ["z"]) });
    answer(cwd, "plan", "day", "--out", "out");
    const before = readFileSync(join(cwd, "out/plan.json"), "utf8");
    expect(refusal(cwd, "plan", "nowhere", "--out", "out")).toMatch(/nowhere/);
    expect(refusal(cwd, "plan", "day", "--out", "unknown.csv")).toMatch(/a file is in the way/);
    expect(refusal(cwd, "plan", "day", "--method", "fast")).toMatch(/best, dual, dfw, lba/);
    expect(refusal(cwd, "plan", "day", "--column", "cost=x")).toMatch(/"cost" is none of our columns/);
    expect(refusal(cwd, "assign", "unknown.csv", "--booked", "unknown.csv")).toMatch(
      /unknown\.csv: this is not a whole JSON file/,
    );
    expect(refusal(cwd, "assign", "out/plan.json", "--booked", "unknown.csv")).toMatch(/row 2.*no load has the id "z"/);
    expect(readFileSync(join(cwd, "out/plan.json"), "utf8")).toBe(before);
  });
});
