import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decideAllocation } from "../../src/index.js";

test("a stored policy that values only part of its storage sells today's demand, and keeps a unit for tomorrow's", () => {
  const policy = JSON.parse(
    readFileSync(new URL("../fixtures/stored/allocation-policy-2.json", import.meta.url), "utf8"),
  );
  const { shipments } = decideAllocation(policy, { stock: [{ plant: "Farm", quantity: 3 }] });
  expect(shipments).toMatchObject([{ plant: "Farm", market: "Town", quantity: 2 }]);
  expect(() => decideAllocation({ ...policy, formatVersion: 3 }, { stock: [] })).toThrow(/upgrade/);
});
