import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("./lp-many-solves.js", import.meta.url));

test.each([
  [100_000, "warm"],
  [100_000, "fresh"],
  [10_000, "forgotten"],
])("%i solves on %s models do not grow memory", (count, kind) => {
  const growth = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", SCRIPT, kind, String(count)], { encoding: "utf8" }),
  );
  expect(growth.wasmBytes).toBe(0);
  expect(growth.heapBytes).toBeLessThan(1_000_000);
});
