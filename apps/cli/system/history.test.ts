import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { column, readTable, tableFile } from "@freightopt/tables";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { csv, numbered, readPrices } from "./desk-files.js";
import { answer, interrupted, refusal, scratch } from "./harness.js";

const CONTRACTS = csv("contract_id,kind,count", ["c,lane,1"]);
const curveColumns = {
  load_id: column.id({ optional: true }),
  median_price: column.number(),
  price_spread: column.number(),
};
const readCurves = async (folder) => (await readTable(tableFile(join(folder, "curves.csv")), curveColumns)).rows;

test.for(["acceptance-exxon-valdez", "acceptance-natural-park"])(
  "%s fits, and plan refuses its falling curve",
  async (name, context) => {
    const survey = publicData(context, "freight", `${name}.csv`);
    const expected = readFileSync(publicData(context, "freight", "expected.csv"), "utf8")
      .split("\n")
      .find((line) => line.startsWith(name))
      .split(",");
    const cwd = scratch({
      "day/loads.csv": csv("load_id,origin,destination,alternate_cost", ["a,A,B,100"]),
      "day/contracts.csv": CONTRACTS,
    });
    const fit = answer(cwd, "fit", survey, "--loads", "day/loads.csv", "--out", "day");
    expect(Math.abs(fit.intercept - expected[4])).toBeLessThan(1e-6);
    expect(Math.abs(fit.slope / expected[5] - 1)).toBeLessThan(1e-6);
    expect(fit.warnings.join()).toMatch(/acceptance falls/);
    expect((await readCurves(join(cwd, "day")))[0].price_spread * expected[5]).toBeCloseTo(1, 6);
    expect(refusal(cwd, "plan", "day")).toMatch(
      /curves\.csv, row 2, column "price_spread".*would fall as the price rises/,
    );

    const fresh = scratch({ "loads.csv": readFileSync(join(cwd, "day/loads.csv")), "contracts.csv": CONTRACTS });
    cpSync(survey, join(fresh, "history.csv"));
    expect(refusal(fresh, "plan", ".")).toMatch(/history\.csv: acceptance falls as the price rises/);
  },
);

test("plan fits a history by lead time, with dearer curves for the later rounds", () => {
  const offers = [
    [72, 1000],
    [6, 1300],
  ].flatMap(([lead, median]) =>
    [800, 1000, 1200, 1400].map(
      (price) => `${price},1000,${Math.round(1000 / (1 + Math.exp((median - price) / 100)))},${lead}`,
    ),
  );
  const cwd = scratch({
    "loads.csv": csv("load_id,origin,destination,rounds", ["a,A,B,2", "b,A,B,2"]),
    "contracts.csv": CONTRACTS,
    "history.csv": csv("Offered Price,Offers,Accepted,Lead Time (h)", offers),
  });
  expect(answer(cwd, "plan", ".", "--premium", "50%", "--out", "out").fit).toMatchObject({
    kind: "offers",
    rowsUsed: 8,
  });
  const { curve, alternateCost } = JSON.parse(readFileSync(join(cwd, "out/plan.json"), "utf8")).loads[0].load;
  expect(curve.map(({ medianPrice }) => Math.round(medianPrice / 10))).toEqual([100, 130]);
  expect(alternateCost).toBeCloseTo(1.5 * curve[1].medianPrice, 6);
});

test("miles come from coordinates, in the rows or in a places table", async () => {
  // Along the equator a degree is 69.09 miles, and the road a fifth more. Carriers were paid 2 a mile.
  const cwd = scratch({
    "paid.csv": csv(
      "carrier rate,origin lat,origin lon,dest lat,dest lon",
      numbered(30, (at) => `${(2 * 1.2 * 69.09 * (at + 1)).toFixed(2)},0,0,0,${at + 1}`),
    ),
    "loads.csv": csv("load_id,origin,destination", ['a,"West, EC","East, EC"']),
    "places.csv": csv("CITY,STATE_CODE,LATITUDE,LONGITUDE", ["West,EC,0,-80", "East,EC,0,-70"]),
  });
  answer(cwd, "fit", "paid.csv", "--loads", "loads.csv", "--places", "places.csv", "--out", "out");
  expect((await readCurves(join(cwd, "out")))[0].median_price / (2 * 1.2 * 690.9)).toBeCloseTo(1, 2);
});

test("a history that cannot be fitted says what it lacks", () => {
  const cwd = scratch({
    "none.csv": csv("lane,amount", ["A -> B,5"]),
    "maybe.csv": csv("price,accepted", ["5,yes", "6,perhaps"]),
  });
  expect(refusal(cwd, "fit", "none.csv")).toMatch(/--column carrier_price=HEADER/);
  expect(refusal(cwd, "fit", "maybe.csv")).toMatch(/row 3, column "accepted": got "perhaps"/);
});

test("a broker's workbook, with its own headers and spellings, gives the clean folder's prices", async () => {
  const book = utils.book_new();
  const loads = [
    ["Open loads"],
    [],
    [
      "Load #",
      "Origin City",
      "Origin State",
      "Destination City",
      "Destination State",
      "Equipment Type",
      "Fallback",
      "Median Price",
      "Price Spread",
    ],
    ["001", "DALLAS", "TX", "St Louis", "MO", "Dry Van", "$1,800.00", 1200, 100],
    ["002", "Dallas", "tx", "St. Louis", "MO", "DRY VAN", "$2,100.00", 1300, 110],
  ];
  utils.book_append_sheet(book, utils.aoa_to_sheet(loads), "Loads");
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([
      ["Contract", "Type", "Trucks", "Lane", "Equipment"],
      ["c", "Lane", 1, "Dallas, TX -> St. Louis, MO", "dry van"],
    ]),
    "Contracts",
  );
  const cwd = scratch({
    "day.xlsx": write(book, { type: "buffer" }),
    "clean/loads.csv": csv("load_id,origin,destination,alternate_cost,median_price,price_spread", [
      "001,A,B,1800,1200,100",
      "002,A,B,2100,1300,110",
    ]),
    "clean/contracts.csv": CONTRACTS,
  });
  expect(answer(cwd, "plan", "day.xlsx", "--column", "alternate_cost=Fallback", "--out", "one").warnings).toEqual([]);
  answer(cwd, "plan", "clean", "--out", "other");
  expect(await readPrices(join(cwd, "one"))).toEqual(await readPrices(join(cwd, "other")));
});

test.each(["import('fs')", "price.constructor", "f(x) = f(x); f(1)", "ones(1e9, 1e9)", "(1e9)!", "1:1e12"])(
  "the formula %s is refused",
  (formula) => {
    const cwd = scratch({
      "loads.csv": csv("load_id,origin,destination,alternate_cost,curve", ["a,A,B,100,typed"]),
      "contracts.csv": CONTRACTS,
      "curves.csv": csv("curve,formula", [`typed,"${formula}"`]),
    });
    expect(refusal(cwd, "plan", ".")).toMatch(/curves\.csv, row 2, column "formula"/);
  },
);

test("a killed run leaves the earlier outputs whole", async () => {
  const cwd = scratch();
  answer(cwd, "demo", "--method", "dual", "--samples", "0", "--out", "out");
  const contents = () =>
    ["prices.csv", "plan.json", "report.html"].map((file) => readFileSync(join(cwd, "out", file), "utf8"));
  const before = contents();
  expect(
    (await interrupted(cwd, ["demo", "--effort", "1000", "--out", "out"], /refining/, "SIGKILL")).status,
  ).toBeNull();
  expect(contents()).toEqual(before);
});
