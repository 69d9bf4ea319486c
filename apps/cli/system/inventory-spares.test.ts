import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const STORED = fileURLToPath(new URL("stored/inventory-spares-policy-1.json", import.meta.url));
const LINE = {
  "banks.csv":
    "bank,substation,congestion_cost,failure_probability,past_failures,past_horizons\n1,A,20,30%,,\n2,A,12,,2,10\n3,B,30,,,\n4,C,16,,,\n",
  "units.csv": "bank,failure_probability\n3,0.1\n",
  "failures.csv": "bank,quantity\n4,0\n4,1\n4,0\n4,0\n",
  "transfers.csv": "from,to,transport_cost,transfer_days\nA,B,0.8,25\nA,C,2,55\nB,C,1.2,35\n",
  "settings.csv": "spares,horizon_days,on_site_days\n2,100,5\n",
};

test("four banks on a line get their best placement, and a fault is named", () => {
  const { placement, expectedCost, worthOfOneMore } = answer(scratch(LINE), "inventory", "spares", ".");
  expect(placement.map(({ substation }) => substation)).toEqual(["A", "C"]);
  expect(expectedCost.mean).toBeCloseTo(-13.1121, 9);
  expect(worthOfOneMore.mean).toBeCloseTo(1.292, 9);
  expect(refusal(scratch({ ...LINE, "settings.csv": "spares\n5\n" }), "inventory", "spares", ".")).toMatch(
    /settings.csv, row 2, column "spares": got 5/,
  );
});

test("a stored policy sends its spares to today's failures", () => {
  const failed = ["2", "3", "4"].flatMap((bank) => ["--failed", bank]);
  const { dispatch } = answer(scratch(LINE), "inventory", "spares", ".", "--policy", STORED, ...failed);
  expect(dispatch).toMatchObject({ sent: [{ to: "3" }, { from: "4", to: "4" }], leftDown: ["2"] });
});
