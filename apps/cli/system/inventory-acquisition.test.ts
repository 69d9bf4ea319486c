import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const STORED = fileURLToPath(new URL("stored/inventory-acquisition-policy-1.json", import.meta.url));
const ACQUIRE = ["inventory", "acquire", "."];
// From 10 the price goes to 6 or 18. Five units are needed, and only three can be booked in the second period.
const CHAIN = {
  "transitions.csv": "from,to,probability\n10,6,0.75\n10,18,0.25\n6,6,1\n18,18,1\n",
  "outcomes.csv": "demand,unit_revenue\n5,20\n",
  "limits.csv": "period,max_units\n,9\n2,3\n",
};
const PATHS = {
  "price_paths.csv": `path,period,price\n${["A", "B", "C", "D"].map((path) => `${path},1,12\n${path},2,8\n`).join("")}`,
  "outcomes.csv": "path,demand,unit_revenue\nD,7,20\nC,7,20\nB,7,20\nA,7,20\n",
};

test("only what cannot wait for a likely fall is booked, and the profit meets the bound", () => {
  const { quantity, bound, evaluation } = answer(scratch(CHAIN), ...ACQUIRE, "--price", "10");
  expect([quantity, bound, evaluation.policies[0].value.mean]).toEqual([2, 100 - 2 * 10 - 3 * 9, 53]);
});

test("a stored policy decides a later period without the tables, and warns of a price that it never saw", () => {
  const later = ["inventory", "acquire", "--policy", STORED, "--period", "2", "--holdings", "3", "--price"];
  expect(answer(scratch(), ...later, "18")).toMatchObject({ quantity: 2, cost: 36, warnings: [] });
  expect(answer(scratch(), ...later, "25")).toMatchObject({ quantity: 0, warnings: [expect.stringMatching(/guess/)] });
});

test("past paths are scored on seasons that the fit did not see", () => {
  const { quantity, evaluation } = answer(scratch(PATHS), ...ACQUIRE, "--price", "12", "--price-step", "1");
  expect([quantity, evaluation.samples, evaluation.policies[0].value.mean]).toEqual([0, 4, 7 * (20 - 8)]);
});

test.each(["exact", "adp"])("a named price and demand give the newsvendor's order in one period: %s", (method) => {
  const cwd = scratch({
    "price_model.csv": "model,start,volatility\nRandom walk,20,2\n",
    "demand.csv": "min,max,unit_revenue\n1,10,45\n",
  });
  expect(answer(cwd, ...ACQUIRE, "--periods", "1", "--method", method).quantity).toBe(6);
});

test.each([
  [{ "price_paths.csv": `${PATHS["price_paths.csv"]}E,2,9\n` }, /row 10, column "path": "E" has no price for period 1/],
  [{ "price_paths.csv": PATHS["price_paths.csv"].replace("B,2,8", "B,2,-8") }, /row 5, column "price": got -8/],
  [{ "outcomes.csv": PATHS["outcomes.csv"].replace("C,7", "C,7.5") }, /outcomes.csv, row 3, column "demand": got 7.5/],
  [
    { "outcomes.csv": PATHS["outcomes.csv"].replace("C,", "X,") },
    /row 3, column "path": "X" is not in the price paths/,
  ],
  [{ "transitions.csv": CHAIN["transitions.csv"] }, /has both price_paths and transitions/],
])("a fault is named by its cell: %#", (changes, message) => {
  expect(refusal(scratch({ ...PATHS, ...changes }), ...ACQUIRE, "--price", "12")).toMatch(message);
});
