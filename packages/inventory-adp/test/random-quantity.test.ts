import { InputCheck } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { chancesOf } from "../src/internal.js";

function momentsOf(given) {
  const check = new InputCheck();
  const chances = chancesOf(check, "demand", given);
  check.finish();
  const moment = (power) => chances.reduce((sum, chance, quantity) => sum + chance * quantity ** power, 0);
  return [moment(0), moment(1), moment(2) - moment(1) ** 2];
}

test.each([
  [7, 7, 0],
  [{ kind: "poisson", mean: 650 }, 650, 650],
  // Rounding adds a twelfth to the variance.
  [{ kind: "normal", mean: 100.3, standardDeviation: 15 }, 100.3, 225 + 1 / 12],
  [{ kind: "negative-binomial", mean: 4, standardDeviation: 5 }, 4, 25],
  [{ kind: "uniform", min: 2, max: 4 }, 3, 2 / 3],
  [
    {
      kind: "table",
      rows: [
        { quantity: 4, probability: 0.25 },
        { quantity: 0, probability: 0.75 },
      ],
    },
    1,
    3,
  ],
  [{ kind: "observed", quantities: [1, 1, 4] }, 2, 2],
])("%j has its mean and variance", (given, mean, variance) => {
  expect(momentsOf(given)).toEqual([1, mean, variance].map((figure) => expect.closeTo(figure, 5)));
});

test.each([
  [1.5, /demand: got 1.5/],
  [{ kind: "gamma" }, /demand.kind/],
  [{ kind: "negative-binomial", mean: 4, standardDeviation: 2 }, /use a Poisson/],
  [{ kind: "table", rows: [{ quantity: 1, probability: 0.4 }] }, /sum to 0.4/],
  [{ kind: "observed", quantities: [] }, /one or more/],
])("%j is refused", (given, message) => expect(() => momentsOf(given)).toThrow(message));
