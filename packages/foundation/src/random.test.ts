import { expect, test } from "vitest";
import { estimateMean } from "./estimate.js";
import { randomStream } from "./random.js";

const draws = (stream, count = 5) => Array.from({ length: count }, stream.next);

test("a name always gives the same numbers, and any other name different ones", () => {
  expect(draws(randomStream(1, "day", 2))).toEqual(draws(randomStream(1, "day", 2)));
  const names = [[1], [2], [2 ** 32 + 1], [1, 0], [1, ""], [1, "day", 2], [1, 2, "day"], [1, "da", "y", 2]];
  expect(new Set(names.map((name) => randomStream(...name).next())).size).toBe(names.length);
});

test("the first draws of neighbouring streams are uniform and uncorrelated", () => {
  const first = Array.from({ length: 20_000 }, (_, day) => randomStream(1, "day", day).next() - 0.5);
  const products = first.slice(1).map((value, day) => value * first[day]);
  for (const centred of [first, products, first.map((value) => value ** 2 - 1 / 12)]) {
    const { mean, standardError } = estimateMean(centred);
    expect(Math.abs(mean)).toBeLessThan(4 * standardError);
  }
});

test("normal draws have the asked mean and spread", () => {
  const stream = randomStream(3);
  const { mean, standardError } = estimateMean(Array.from({ length: 40_000 }, () => stream.normal(10, 2)));
  expect(mean).toBeCloseTo(10, 1);
  expect(standardError * 200).toBeCloseTo(2, 1);
});

test("whole numbers reach both ends", () => {
  const stream = randomStream(4);
  expect(new Set(Array.from({ length: 100 }, () => stream.integer(2, 4)))).toEqual(new Set([2, 3, 4]));
});
