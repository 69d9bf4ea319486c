import { expect, test } from "vitest";
import { endsOf } from "./lanes.js";

test.each([
  "Winston-Salem, NC -> Toledo, OH",
  "Winston-Salem, NC→Toledo, OH",
  "Winston-Salem, NC to Toledo, OH",
  "Winston-Salem, NC - Toledo, OH",
])("%s has two ends", (lane) =>
  expect(endsOf({ lane })).toEqual({ origin: "Winston-Salem, NC", destination: "Toledo, OH" }),
);

test("a lane that cannot be split is a fault, unless the ends have their own columns", () => {
  expect(endsOf({ lane: "L-17" })).toMatch(/expected two places/);
  expect(endsOf({ lane: "L-17", origin: "A", destination: "B" })).toEqual({ origin: "A", destination: "B" });
});
