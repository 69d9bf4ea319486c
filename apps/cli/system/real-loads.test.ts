import { join } from "node:path";
import { randomStream } from "@freightopt/foundation";
import { column, readTable, tableFile, writeTable } from "@freightopt/tables";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { auditAssignmentFile, readPrices } from "./desk-files.js";
import { answer, scratch } from "./harness.js";

/** Largest first. */
function groups(rows, keyOf) {
  const byKey = new Map();
  for (const row of rows) byKey.set(keyOf(row), [...(byKey.get(keyOf(row)) ?? []), row]);
  return [...byKey.values()].sort((a, b) => b.length - a.length);
}

/** The hauled loads of the week, from Monday, in which Loadsmart picked up most. */
async function busiestWeek(context) {
  const { rows } = await readTable(tableFile(publicData(context, "freight", "loadsmart-loads.csv")), {
    loadsmart_id: column.id(),
    lane: column.text(),
    pickup_date: column.time(),
    source_price: column.number(),
    load_was_cancelled: column.boolean(),
  });
  const hauled = rows.filter((row) => !row.load_was_cancelled && row.source_price > 0);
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
