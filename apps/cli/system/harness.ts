import { spawn, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

export { scratch } from "@freightopt/vitest-config/scratch";

export const MAIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));

/** Runs the built command in `cwd`. No run may ever show a stack trace. */
export function freightopt(cwd, ...args) {
  const run = spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(run.stderr).not.toMatch(/^\s+at .*:\d+/m);
  return run;
}

/** Runs a command that must succeed, and returns its JSON. */
export function answer(cwd, ...args) {
  const { status, stdout, stderr } = freightopt(cwd, ...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Runs a command that must be refused as bad input, and returns the message. */
export function refusal(cwd, ...args) {
  const { status, stderr } = freightopt(cwd, ...args);
  expect(status, stderr).toBe(2);
  return stderr;
}

/** Runs a command and sends it `signal` once its stderr matches `cue`. */
export function interrupted(cwd, args, cue, signal = "SIGINT") {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd });
  const run = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => {
    run.stdout += chunk;
  });
  child.stderr.on("data", (chunk) => {
    run.stderr += chunk;
    if (!child.killed && cue.test(run.stderr)) child.kill(signal);
  });
  return new Promise((resolve) => child.on("close", (status) => resolve({ ...run, status })));
}
