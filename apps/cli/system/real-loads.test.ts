import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomStream } from "@freightopt/foundation";
import { column, readTable, tableFile, writeTable } from "@freightopt/tables";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { auditAssignmentFile, csv, readPrices } from "./desk-files.js";
import { answer, scratch } from "./harness.js";

/** Largest first. */
function groups(rows, keyOf) {
  const byKey = new Map();
  for (const row of rows) byKey.set(keyOf(row), [...(byKey.get(keyOf(row)) ?? []), row]);
  return [...byKey.values()].sort((a, b) => b.length - a.length);
}

async function exportRows(context) {
  const { rows } = await readTable(tableFile(publicData(context, "freight", "loadsmart-loads.csv")), {
    loadsmart_id: column.id(),
    lane: column.text(),
    pickup_date: column.time(),
    source_price: column.number(),
    load_was_cancelled: column.boolean(),
  });
  return rows;
}

/** The hauled loads of the week, from Monday, in which Loadsmart picked up most. */
async function busiestWeek(context) {
  const hauled = (await exportRows(context)).filter((row) => !row.load_was_cancelled && row.source_price > 0);
  const distinct = groups(hauled, (row) => row.loadsmart_id).map(([first]) => first);
  return groups(distinct, (row) => Math.floor((row.pickup_date.hours + 72) / 168))[0];
}

test("the busiest week of real loads goes through plan and assign, and saves money", async (context) => {
  const week = await busiestWeek(context);
  const cwd = scratch();
  await writeTable(
    join(cwd, "week/loads.csv"),
    ["load_id", "origin", "destination", "curve", "median_price", "price_spread", "alternate_cost", "rounds"],
    week.map(({ loadsmart_id, lane, source_price: paid }) => [
      loadsmart_id,
      ...lane.split(" -> "),
      "logistic",
      paid,
      0.1 * paid,
      1.5 * paid,
      3,
    ]),
  );
  const busiestLanes = groups(week, (row) => row.lane).slice(0, 10);
  await writeTable(
    join(cwd, "week/contracts.csv"),
    ["contract_id", "kind", "count", "origin", "destination"],
    busiestLanes.map((loads, at) => [
      `lane-${at}`,
      "lane",
      Math.ceil(loads.length / 2),
      ...loads[0].lane.split(" -> "),
    ]),
  );

  const plan = answer(cwd, "plan", "week", "--out", "out");
  const { mean, standardError } = plan.saving;
  console.log(
    `${week.length} loads: saving ${mean.toFixed(0)} ± ${standardError.toFixed(0)} of ${plan.bifurcationCost.toFixed(0)}; bound ${plan.lowerBound.toFixed(0)}`,
  );
  expect(mean).toBeGreaterThan(4 * standardError);
  expect(plan.lowerBound).toBeLessThan(plan.expectedCost.mean);

  const random = randomStream(1, "carriers");
  const offers = await readPrices(join(cwd, "out"));
  const booked = [
    ...new Set(offers.filter((offer) => random.next() < offer.booking_probability).map((offer) => offer.load_id)),
  ];
  await writeTable(
    join(cwd, "booked.csv"),
    ["load_id"],
    booked.map((id) => [id]),
  );
  const assigned = answer(cwd, "assign", "out/plan.json", "--booked", "booked.csv");
  await auditAssignmentFile(join(cwd, "out"), booked, assigned.cost);
  expect(assigned.contractsUsed).toBeGreaterThan(0);
});

test("the raw export fits, and predicts later rates better than distance with shrunk lane means", async (context) => {
  const path = publicData(context, "freight", "loadsmart-loads.csv");
  const { skipped, rowsUsed, quality, shocks, laneShock, marketShock } = answer(scratch(), "fit", path);
  expect({ cancelled: skipped.cancelled, rows: rowsUsed + skipped.cancelled + skipped.zeroPrice }).toEqual({
    cancelled: 277,
    rows: 3290,
  });
  expect(shocks).toMatchObject({ market: "measured", lane: "measured" });
  expect(Math.hypot(laneShock, marketShock)).toBeLessThan(quality.model.rootMeanSquareLogError);
  expect(laneShock).toBeGreaterThan(marketShock);
  expect(quality.heldOut).toBe("latest");
  for (const measure of Object.keys(quality.model))
    expect(quality.model[measure], measure).toBeLessThan(quality.baseline[measure]);
});

test("a raw week of the export, priced from the weeks before it, goes through plan, reprice and assign", async (context) => {
  const week = await busiestWeek(context);
  const inWeek = new Set(week.map((row) => row.loadsmart_id));
  const weekStart = Math.min(...week.map((row) => row.pickup_date.hours));
  const earlier = new Set(
    (await exportRows(context)).filter((row) => row.pickup_date.hours < weekStart).map((row) => row.loadsmart_id),
  );
  const [header, ...lines] = readFileSync(publicData(context, "freight", "loadsmart-loads.csv"), "utf8")
    .trim()
    .split("\n");
  const linesOf = (ids) =>
    csv(
      header,
      lines.filter((line) => ids.has(line.split(",")[0])),
    );
  const lanes = groups(week, (row) => row.lane).slice(0, 10);
  const cwd = scratch({
    "week/loads.csv": linesOf(inWeek),
    "week/history.csv": linesOf(earlier),
    "week/contracts.csv": csv(
      "contract_id,kind,count,lane",
      lanes.map((loads, at) => `lane-${at},lane,${Math.ceil(loads.length / 2)},"${loads[0].lane}"`),
    ),
  });
  const plan = answer(
    cwd,
    "plan",
    "week",
    "--column",
    "load_id=loadsmart_id",
    "--premium",
    "50%",
    "--rounds",
    "3",
    "--out",
    "out",
  );
  console.log(
    `fitted week: saving ${plan.saving.mean.toFixed(0)} ± ${plan.saving.standardError.toFixed(0)} of ${plan.bifurcationCost.toFixed(0)}`,
  );
  expect(plan.fit.kind).toBe("paid-rates");
  expect(plan.saving.mean).toBeGreaterThan(4 * plan.saving.standardError);

  const random = randomStream(1, "carriers");
  const firstRound = (await readPrices(join(cwd, "out"))).filter(({ round }) => round === 1);
  const booked = firstRound.filter((offer) => random.next() < offer.booking_probability).map((offer) => offer.load_id);
  writeFileSync(join(cwd, "booked.csv"), csv("load_id", booked));
  expect(answer(cwd, "reprice", "out/plan.json", "--round", "2", "--booked", "booked.csv").openLoads).toBe(
    week.length - booked.length,
  );
  const assigned = answer(cwd, "assign", "out/plan.json", "--booked", "booked.csv");
  await auditAssignmentFile(join(cwd, "out"), booked, assigned.cost);
});
