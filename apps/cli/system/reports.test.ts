import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromiumPath } from "@freightopt/vitest-config/chromium";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { auditAssignmentFile, csv, numbered, readPrices } from "./desk-files.js";
import { answer, scratch } from "./harness.js";
import { newsvendor } from "./stochastic-files.js";

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: chromiumPath() });
});
afterAll(() => browser?.close());

/** Opens a report at a phone's width. It must load nothing, raise nothing, and not scroll sideways. */
async function open(folder) {
  const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
  const trouble = [];
  page.on("request", (request) => request.url().endsWith("/report.html") || trouble.push(request.url()));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => trouble.push("a dialog") && dialog.dismiss());
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  expect(await page.locator("main").innerText()).not.toMatch(/NaN|undefined|null|Infinity|∞/);
  return page;
}

const columnOf = (page, table, at) => page.locator(`#${table} tbody td:nth-child(${at})`).allInnerTexts();
const headings = (page) => page.locator("h2").allInnerTexts();

test("the plan's report shows the figures of its JSON, and its lane table sorts and filters", async () => {
  const cwd = scratch();
  const plan = answer(cwd, "demo", "--effort", "0.3", "--samples", "200", "--live-days", "3", "--out", "out");
  const page = await open(join(cwd, "out"));
  const tiles = await page.locator(".tiles").innerText();
  for (const figure of [
    plan.played.policies.live.saving.mean,
    plan.played.policies.ruleOfThumb.saving.mean,
    plan.saving.mean,
    plan.saving.mean - 1.96 * plan.saving.standardError,
    plan.expectedCost.mean,
    plan.lowerBound,
  ]) {
    expect(tiles).toContain(Math.round(figure).toLocaleString("en-US"));
  }
  expect((await headings(page)).join()).toMatch(
    /would save.*channel.*curves are off.*Contracts.*per load.*per mile.*Lanes.*Convergence.*assume/,
  );
  expect(await page.locator("svg[role=img]").count()).toBe(7);

  await page.locator("#lanes").getByRole("button", { name: "Miles", exact: true }).click();
  const miles = (await columnOf(page, "lanes", 5)).map((text) => Number(text.replace(",", "")));
  expect(miles).toEqual(miles.toSorted((a, b) => b - a));
  expect(miles[0]).toBe(1290);
  await page.getByLabel("Filter lanes").fill("houston");
  expect((await columnOf(page, "lanes", 1)).sort()).toEqual(["Dallas, TX", "Houston, TX"]);
});

test("hostile ids stay text in the report and the CSV files, and read back as themselves", async () => {
  const ids = ["=1+1", "</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "@SUM(A1)", "-007", "007"];
  const cwd = scratch({
    "day/loads.csv": csv(
      "load_id,origin,destination,alternate_cost,min_price,max_price",
      ids.map((id) => `${id},${id},B,300,100,200`),
    ),
    "day/contracts.csv": csv("contract_id,kind,count", [`${ids[1]},lane,1`, "=2+2,lane,1"]),
  });
  answer(cwd, "plan", "day", "--out", "out");
  const page = await open(join(cwd, "out"));
  expect(await page.locator("#loads tbody td:first-child").allTextContents()).toEqual(ids);
  expect(await page.locator("img").count()).toBe(0);
  expect((await readPrices(join(cwd, "out"))).map((row) => row.load_id)).toEqual(ids);

  const [header, firstRow] = readFileSync(join(cwd, "out/prices.csv"), "utf8").split("\n");
  writeFileSync(join(cwd, "booked.csv"), csv(header, [firstRow]));
  await auditAssignmentFile(
    join(cwd, "out"),
    ["=1+1"],
    answer(cwd, "assign", "out/plan.json", "--booked", "booked.csv").cost,
  );
  for (const file of ["prices.csv", "assignments.csv"])
    expect(readFileSync(join(cwd, "out", file), "utf8")).not.toMatch(/(^|,)"?[=+@-]/m);
});

test("at 100,000 loads the report stays small, and keeps one page of rows in the document", async () => {
  const row = (at) => `L${at},P${at % 300},Q${at % 301},${900 + (at % 997)},600,50,${100 + (at % 301)}`;
  const cwd = scratch({
    "day/loads.csv": csv(
      "load_id,origin,destination,alternate_cost,median_price,price_spread,miles",
      numbered(100_000, row),
    ),
    "day/contracts.csv": csv("contract_id,kind,count", ["c,lane,40000"]),
  });
  answer(cwd, "plan", "day", "--method", "dual", "--samples", "8", "--out", "out");
  expect(statSync(join(cwd, "out/report.html")).size).toBeLessThan(3e6);
  const page = await open(join(cwd, "out"));
  expect(await page.locator("*").count()).toBeLessThan(2000);
  await page.getByLabel("Filter loads").fill("L19999");
  expect(await columnOf(page, "loads", 1)).toEqual(["L19999"]);
});

test("backtests, fits, and plans with nothing to simulate get whole reports too", async () => {
  const cwd = scratch({
    "day/loads.csv": csv(
      "load_id,origin,destination,alternate_cost,min_price,max_price,rounds",
      numbered(6, (at) => `L${at},A,B,300,100,200,2`),
    ),
    "day/contracts.csv": csv("contract_id,kind,count", ["c,lane,3"]),
    "offers.csv": csv("price,offers,accepted", ["100,200,30", "150,200,90", "200,200,170"]),
    "paid.csv": csv(
      "carrier_price,miles",
      numbered(60, (at) => `${300 + 20 * at + 15 * (at % 5)},${100 + 10 * at}`),
    ),
    "all.csv": csv(
      "load_id",
      numbered(6, (at) => `L${at}`),
    ),
  });
  const chartsOf = async (...args) => {
    answer(cwd, ...args, "--out", "out");
    return (await open(join(cwd, "out"))).locator("svg[role=img]").count();
  };
  expect(await chartsOf("backtest", "day", "--samples", "30", "--effort", "0.1")).toBe(2);
  expect(await chartsOf("fit", "offers.csv")).toBe(2);
  expect(await chartsOf("fit", "paid.csv")).toBe(2);
  expect(await chartsOf("plan", "day", "--samples", "0")).toBe(2);
  expect(await chartsOf("reprice", "out/plan.json", "--round", "2", "--booked", "all.csv")).toBe(2);
});

test("the rationing report shows the figures of its JSON, and ids stay text", async () => {
  const cwd = scratch({
    "day/capacity.csv": csv("resource_id,amount", ["<b>lane</b>,5", "none,0"]),
    "day/forecast.csv": csv("min_requests,max_requests", ["10,30"]),
    "day/options.csv": csv(
      "request_id,reward,resource_id",
      numbered(20, (at) => `<img src=x>${at},${1000 + ((at * 370) % 900)},<b>lane</b>`),
    ),
  });
  const { reward, decisions } = answer(cwd, "ration", "day");
  const page = await open(join(cwd, "freightopt-out"));
  expect(await page.locator(".tile b").first().innerText()).toBe(reward.toLocaleString("en-US"));
  expect(await columnOf(page, "resources", 1)).toEqual(["<b>lane</b>", "none"]);
  expect(await columnOf(page, "decisions", 2)).toEqual(decisions.slice(0, 15).map(({ requestId }) => requestId));
});

test("the hours report draws each trip, the failing one first, and keeps names as text", async () => {
  const stops = ["A,0,0,12", "A,0,40,", "<b>B</b>,0,0,12", "<b>B</b>,20,20,"];
  const cwd = scratch({ "stops.csv": ["trip_id,earliest,latest,drive_hours", ...stops].join("\n") });
  answer(cwd, "hours", "check", "stops.csv", "--out", "out");
  const page = await open(join(cwd, "out"));
  expect((await headings(page)).slice(0, 2)).toEqual(["Trip <b>B</b>", "Trip A"]);
  expect(await page.locator("section").first().innerText()).toMatch(/stop 2 .* 2 h, because of the 11-hour/);
  expect(await page.locator("svg[role=img]").count()).toBe(2);
  expect(await columnOf(page, "segments", 2)).toEqual(["Service", "Driving", "Rest", "Driving", "Service"]);
});

test("the stochastic report shows its figures and their convergence, and keeps names as text", async () => {
  const cwd = scratch(newsvendor({ name: "</script><img/src=x>" }));
  answer(cwd, "stochastic", "solve", "news", "--save-cuts", "--out", "out");
  const page = await open(join(cwd, "out"));
  expect(await page.locator(".tile b").allInnerTexts()).toEqual(["30", "30", "5", "10"]);
  expect(await page.locator("svg[role=img]").textContent()).toMatch(/Proved bound.*Best cost/);
  expect(await columnOf(page, "decisions", 1)).toEqual(["</script><img/src=x>"]);
});

test("the fleet reports draw the plan, the learning curve and the values, and keep names as text", async () => {
  const cwd = scratch({
    "p/lanes.csv": "origin,destination,travel_periods,empty_cost\n<b>A</b>,B,1,5\nB,<b>A</b>,1,5\n",
    "p/fleet.csv": "vehicle_id,location\n<img/src=x>,B\n",
    "p/loads.csv": "origin,destination,period,profit\n<b>A</b>,B,2,305\n",
  });
  answer(cwd, "fleet", "solve", "p", "--out", "plan");
  const plan = await open(join(cwd, "plan"));
  expect(await plan.locator(".tile b").allInnerTexts()).toEqual(["300", "300", "1", "1"]);
  expect(await columnOf(plan, "legs", 1)).toEqual(["<img/src=x>", "<img/src=x>"]);
  answer(cwd, "fleet", "compare", "p", "--out", "compared");
  const compared = await open(join(cwd, "compared"));
  expect((await headings(compared)).join()).toMatch(/Side by side.*Learning curve.*is worth/);
  expect(await compared.locator("svg[role=img]").last().textContent()).toContain("<b>A</b>");
});
