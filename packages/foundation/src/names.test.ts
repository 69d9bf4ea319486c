import { expect, test } from "vitest";
import { nameKey } from "./names.js";

test("spellings of one name share a key, and different names do not", () => {
  expect(new Set(["St. Louis, MO", " ST LOUIS MO", "st_louis,\u00a0mo"].map(nameKey)).size).toBe(1);
  expect(new Set(["1.12", "11.2", "02134", "2134"].map(nameKey)).size).toBe(4);
});

test("names match whatever their case, spacing, accents and punctuation", () => {
  expect(nameKey("Coeur d’Alène,ID")).toBe(nameKey(" COEUR D'ALENE  id"));
  const distinct = ["1-23", "12-3", "123", "上海", "北京", "-", "?", "A+", "A"];
  expect(new Set(distinct.map(nameKey)).size).toBe(distinct.length);
});
