import { expect, test } from "vitest";
import { nameKey } from "./names.js";

test("spellings of one name share a key, and different names do not", () => {
  expect(new Set(["St. Louis, MO", " ST LOUIS MO", "st_louis,\u00a0mo"].map(nameKey)).size).toBe(1);
  expect(new Set(["1.12", "11.2", "02134", "2134"].map(nameKey)).size).toBe(4);
});
