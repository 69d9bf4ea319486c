import { expect, test } from "vitest";
import { InputCheck } from "./input-check.js";

test("reports every fault with its place, value and remedy", () => {
  const check = new InputCheck();
  check.within("loads", 3).number("chance", 85, { min: 0, max: 1, hint: "write 85% as 0.85" });
  check.number("rounds", 1.5, { whole: true, above: 0 });
  check.number("miles", undefined, { optional: true });
  check.within("").number("seed", Number.NaN);
  check.oneOf("method", "fast", ["best", "dual"]);
  expect(() => check.finish()).toThrow(
    [
      "loads[3].chance: got 85, expected a number from 0 to 1; write 85% as 0.85",
      "loads[3].rounds: got 1.5, expected a whole number above 0",
      "seed: got NaN, expected a number",
      'method: got "fast", expected one of best, dual',
    ].join("\n"),
  );
});

test("counts the faults that it does not list", () => {
  const check = new InputCheck();
  for (let row = 0; row < 5000; row++) check.within("loads", row).number("cost", "n/a");
  expect(() => check.finish()).toThrow(/and 4980 more$/);
});
