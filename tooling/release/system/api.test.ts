import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { API_FOLDER, currentListings } from "../src/api/listings.js";
import { readText } from "../src/workspace.js";

const REMEDY = "Undo what removes or renames, then run `pnpm api` and commit the listings";
const FILES = readdirSync(API_FOLDER).sort();

let listings: Record<string, string>;
beforeAll(async () => {
  listings = await currentListings();
});

test("each public entry point has a listing, and none has gone", () => {
  expect(Object.keys(listings).sort(), REMEDY).toEqual(FILES);
});

test.each(FILES)("the build offers what %s lists", (file) => {
  expect(listings[file], REMEDY).toBe(readText(API_FOLDER, file));
});

test.each(FILES)("%s takes no type from an internal entry point, where no listing guards it", (file) => {
  expect(listings[file].split("\n").filter((line) => /@freightopt\/[\w-]+\/internal/.test(line))).toEqual([]);
});
