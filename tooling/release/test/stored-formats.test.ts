import { basename } from "node:path";
import { expect, test } from "vitest";
import { storedFormats, storedSamples } from "../src/stored-formats.js";
import { packageFiles, ROOT, readText } from "../src/workspace.js";
import frozen from "./frozen-samples.json" with { type: "json" };

const FORMATS = storedFormats();
const SAMPLES = storedSamples();

test.each(FORMATS)("$format has a sample of every version up to $version", ({ format, version }) => {
  const sampled = new Set(SAMPLES.filter((sample) => sample.format === format).map((sample) => sample.version));
  const versions = Array.from({ length: version }, (_, at) => at + 1);
  expect(sampled, "Save a small file in a `stored` folder, and test it").toEqual(new Set(versions));
});

test("the source still knows the format of every sample", () => {
  expect(SAMPLES.filter((sample) => !FORMATS.some(({ format }) => format === sample.format))).toEqual([]);
});

test("no sample has changed or gone", () => {
  const digests = Object.fromEntries(SAMPLES.map(({ file, digest }) => [file, digest]));
  expect(digests, "Add a new sample to frozen-samples.json, and never change an old one").toEqual(frozen);
});

test("a test of its own package names each sample", () => {
  const tests = packageFiles().filter((file) => file.endsWith(".test.ts"));
  const isNamed = (sample) =>
    tests.some(
      (file) =>
        file.startsWith(`${sample.split("/", 2).join("/")}/`) && readText(ROOT, file).includes(basename(sample)),
    );
  expect(SAMPLES.filter(({ file }) => !isNamed(file))).toEqual([]);
});
