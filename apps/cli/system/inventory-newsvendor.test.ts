import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const STORED = fileURLToPath(new URL("stored/inventory-newsvendor-policy-1.json", import.meta.url));
const PRICES = ["--unit-cost", "150", "--unit-revenue", "200", "--salvage", "50"];

test("a history that always sold out is said not to tell, and a fault in it is named", () => {
  const cwd = scratch({
    "h.csv": `Stocked;Sold\n${"8;8\n".repeat(30)}`,
    "bad.csv": "quantity_provided,quantity_used\n5,3\n5,7\n",
  });
  const { quantity, isConclusive, warnings } = answer(cwd, "inventory", "newsvendor", "h.csv", ...PRICES);
  expect([quantity, isConclusive, warnings]).toEqual([
    10,
    false,
    [expect.stringMatching(/does not show enough demand.*8 or more/)],
  ]);
  expect(refusal(cwd, "inventory", "newsvendor", "bad.csv", ...PRICES)).toMatch(
    /bad.csv, row 3, column "quantity_used": got 7/,
  );
});

test("each item takes its own demand and its own prices", () => {
  const cwd = scratch({ "d.csv": "item,mean,quantity\nA,20,\nB,,4\nB,,9\nB,,7\n", "e.csv": "item,unit_cost\nB,60\n" });
  const { items } = answer(cwd, "inventory", "newsvendor", "d.csv", "--economics", "e.csv", ...PRICES);
  expect(items).toMatchObject([
    { item: "A", quantity: 18 },
    { item: "B", quantity: 9 },
  ]);
});

test("a stored policy takes one more period", () => {
  const { items } = answer(scratch(), "inventory", "newsvendor", "--policy", STORED, "--provided", "6", "--used", "2");
  expect(items).toMatchObject([{ item: "vans", periods: 4, quantity: 3 }]);
});
