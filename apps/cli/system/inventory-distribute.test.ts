import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const STORED = fileURLToPath(new URL("stored/inventory-distribution-policy-1.json", import.meta.url));
const SITES =
  "site,role,period,holding_cost,backlog_cost,lead_time\nHub,warehouse,,1,,\nA,retailer,,2,9,\nB,retailer,,2,5,1\n";
const TABLES = {
  "sites.csv": SITES,
  "forecast.csv": "retailer,period,quantity\nA,,4\nB,,3\nB,3,2\n",
  "stock.csv": "site,on_hand,on_order,arrival_period\nHub,5,,\nB,,3,1\n",
};
const COMMAND = ["inventory", "distribute", "."];

test("scarce stock goes where a backlog costs most, and a certain demand costs what the bound says", () => {
  const cwd = scratch({ ...TABLES, "sites.csv": `${SITES}B,,2,,20,\n` });
  const { purchase, shipments, shortfall, evaluation } = answer(cwd, ...COMMAND, "--samples", "2");
  expect([purchase.quantity, shipments[0].quantity, shipments[1].quantity, shortfall]).toEqual([8, 2, 3, 2]);
  expect(evaluation.policies[0].value.mean).toBeCloseTo(evaluation.bound, 6);
});

test("an order that is due after its lead time is named", () => {
  const cwd = scratch({ ...TABLES, "stock.csv": `${TABLES["stock.csv"]}B,,2,3\n` });
  expect(refusal(cwd, ...COMMAND)).toMatch(/stock.csv, row 4, column "arrival_period": got 3.*lead time of 1/);
});

test("a stored policy decides a later period", () => {
  const cwd = scratch({ ...TABLES, "stock.csv": "site,on_hand\nHub,9\nB,3\n" });
  const { shipments } = answer(cwd, ...COMMAND, "--policy", STORED, "--period", "2", "--samples", "2");
  expect(shipments).toMatchObject([
    { site: "A", quantity: 4 },
    { site: "B", quantity: 2, arrivalPeriod: 3 },
  ]);
});
