import { expect, test } from "vitest";
import { greatCircleMiles } from "./distance.js";

test("right angles on the globe are a quarter of its girth", () => {
  const quarter = (Math.PI * 3958.8) / 2;
  expect(greatCircleMiles({ latitude: 0, longitude: 135 }, { latitude: 0, longitude: -135 })).toBeCloseTo(quarter, 6);
  expect(greatCircleMiles({ latitude: 45, longitude: 0 }, { latitude: 45, longitude: 180 })).toBeCloseTo(quarter, 6);
});
