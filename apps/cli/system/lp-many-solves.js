// Makes COUNT solves, checks each against a closed form, and prints how memory grew after the first 5%.
// Usage: node --expose-gc lp-many-solves.js warm|fresh|forgotten COUNT
import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createModel } from "@freightopt/lp-core";

const [kind, count] = [process.argv[2], Number(process.argv[3])];

let wasmMemory;
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...args) => {
  const loaded = await instantiate(...args);
  wasmMemory = Object.values(loaded.instance.exports).find((value) => value instanceof WebAssembly.Memory);
  return loaded;
};

/** 50 contract trucks at 3 a load, then the spot market at 5. */
const problem = {
  columns: { cost: [3, 5], upper: [50, Infinity], integer: [true, true] },
  rows: { lower: [0] },
  entries: { row: [0, 0], column: [0, 1], value: [1, 1] },
};

async function collect() {
  globalThis.gc();
  await nextTurn();
}

async function measure() {
  for (let pass = 0; pass < 3; pass++) await collect();
  const { heapUsed, rss } = process.memoryUsage();
  return { wasmBytes: wasmMemory.buffer.byteLength, heapBytes: heapUsed, residentBytes: rss, ms: performance.now() };
}

let model;
let before;
for (let solve = 0; solve < count; solve++) {
  if (solve === count / 20) before = await measure();
  if (kind !== "warm" || !model) model = await createModel(problem);
  const loads = solve % 97;
  model.setRowBounds([loads], [Infinity]);
  const options = solve % 100 === 0 ? { shouldStop: () => false } : { relax: true, timeLimitSeconds: 10 + loads };
  assert.equal(model.solve(options).objective, 3 * loads + 2 * Math.max(0, loads - 50));
  if (kind === "fresh") model.dispose();
  // Weak maps keep room for as many models as died between two collections, which would read as growth.
  if (solve % (kind === "forgotten" ? 100 : 1000) === 0) await collect();
}
const after = await measure();
console.log(JSON.stringify(Object.fromEntries(Object.keys(after).map((key) => [key, after[key] - before[key]]))));
