import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { answer, scratch } from "./harness.js";

test("every command of the walk-through runs without a warning", () => {
  const page = readFileSync(new URL("../../../docs/walk-through.md", import.meta.url), "utf8");
  const commands = [...page.matchAll(/^freightopt (.*)$/gm)].map(([, command]) => command.split(" "));
  expect(commands.map(([name]) => name)).toEqual(["init", "fit", "plan", "reprice", "assign", "backtest"]);
  const cwd = scratch();
  for (const command of commands) expect(answer(cwd, ...command).warnings).toEqual([]);
});
