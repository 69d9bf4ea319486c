import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const STORED = fileURLToPath(new URL("stored/inventory-allocation-policy-1.json", import.meta.url));
const TABLES = {
  "plants.csv": "plant,storage_limit,stock,holding_cost\nFarm,2,3,1\n",
  "production.csv": "plant,quantity\nFarm,0\n",
  "markets.csv": "market,period,price\nTown,1,10\nTown,2,20\n",
  "demand.csv": "market,quantity,probability\nTown,1,0.5\nTown,2,0.5\n",
  "lanes.csv": "plant,market,cost\nFarm,Town,2\n",
};
const ALLOCATE = ["inventory", "allocate", "."];

test("stock is kept for a dearer period, and the profit meets the bound", () => {
  const { shipments, evaluation } = answer(scratch(TABLES), ...ALLOCATE);
  expect(shipments).toEqual([{ plant: "Farm", market: "Town", quantity: 1 }]);
  expect([evaluation.policies[0].value.mean, evaluation.bound]).toEqual([32, 32]);
});

test("a stored policy decides a later period, and is refused for other tables", () => {
  const { shipments } = answer(scratch(TABLES), ...ALLOCATE, "--policy", STORED, "--period", "2");
  expect(shipments).toMatchObject([{ quantity: 2 }]);
  const changed = scratch({ ...TABLES, "lanes.csv": "plant,market,cost\nFarm,Town,3\n" });
  expect(refusal(changed, ...ALLOCATE, "--policy", STORED, "--no-evaluate")).toMatch(/fitted for other lanes/);
});

test("a fault is named by its own row, after a distribution of several rows", () => {
  const cwd = scratch({ ...TABLES, "demand.csv": `${TABLES["demand.csv"]}Twon,1,1\n` });
  expect(refusal(cwd, ...ALLOCATE)).toMatch(/demand.csv, row 4, column "market": "Twon" is not in the markets/);
});
