// Runs the manual's examples. The walk-through, the hours' and the queue's have tests of their own.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { answer, scratch } from "./harness.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const read = (...parts) => readFileSync(join(ROOT, ...parts), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

/** What the manual takes a desk to have at hand. */
const OWN_FILES = { "booked.csv": "load_id\n", "off.csv": "load_id\n" };
/** These need a server or the public data, or are run whole elsewhere. */
const NOT_HERE = /benchmarks|queue\.md|walk-through|hours|lp\.md/;
const UNTIMED = /^(init|fleet forecast|stochastic decide|ration)/;

/** A short limit keeps this quick. The commands' results are tested elsewhere. */
const run = (cwd, command) =>
  answer(cwd, ...command.split(/ +/), ...(UNTIMED.test(command) ? [] : ["--time-limit", "1"]));

const commandsOf = (page) =>
  [...read(page).matchAll(/^(?:\$ )?freightopt ([^#\n]*[^#\s])/gm)].map(([, command]) => command);

test.each(PAGES.filter((page) => !NOT_HERE.test(page) && commandsOf(page).length > 0))(
  "the commands of %s run",
  (page) => {
    const cwd = scratch(OWN_FILES);
    for (const command of commandsOf(page)) expect(run(cwd, command), command).toHaveProperty("warnings");
  },
);

describe("the table of papers", () => {
  const rows = [
    ...read("docs/papers.md").matchAll(/\| `([\w-]+)`: `(\w+)` +\| `([\w-]+)` +\| `([^`]+)` +\| `([\w-]+)`/g),
  ].map(([, library, name, example, command, paper]) => ({ library, name, example, command, paper }));

  test("has twenty, and the benchmark knows each", () => {
    expect(new Set(rows.map(({ paper }) => paper)).size).toBe(20);
    for (const { paper } of rows) expect(read("apps/benchmark/src/reproduce/papers.ts")).toContain(`["${paper}",`);
  });

  test.each(rows)("$paper has its function, and runs on its example", async ({ library, name, example, command }) => {
    expect(await import(pathToFileURL(join(ROOT, "packages", library, "dist/index.js")).href)).toHaveProperty(name);
    const cwd = scratch();
    cpSync(join(ROOT, "apps/cli/examples", example), join(cwd, "day"), { recursive: true });
    expect(Object.keys(run(cwd, command)).length).toBeGreaterThan(2);
  });
});

/** What the manual's programs take as given. */
const GIVEN = `
  import { readFileSync } from "node:fs";
  const [core, time, stoch] = ["cor", "tim", "sto"].map((kind) => readFileSync("examples/commitments/commitments." + kind, "utf8"));
  const text = readFileSync("examples/leases/leases.sof.json", "utf8");
  const ends = [{ origin: "A", destination: "B" }, { origin: "B", destination: "A" }];
  const trucksToday = [{ location: "A", count: 2, availablePeriod: 3 }];
  const loadsToday = [{ ...ends[0], id: "L1", period: 3, profit: 9 }];
  const problem = {
    periods: 4,
    lanes: ends.map((lane) => ({ ...lane, travelPeriods: 1, emptyCost: 1 })),
    forecast: ends.map((lane) => ({ ...lane, meanCount: 1, profit: 5 })),
    loads: loadsToday,
    fleet: [{ location: "A", count: 2 }],
  };
`;
const programs = PAGES.flatMap((page) =>
  [...read(page).matchAll(/```js\n(.*?)```/gs)].map(([, code]) => ({ page, code })),
);

test.each(programs)("a program of $page runs, with the figures that its comments give", ({ code }) => {
  const checked = code.replace(/^(.*); \/\/ (-?\d+)\b.*$/gm, "assert.equal($1, $2);");
  const input = `import assert from "node:assert/strict";${GIVEN}${checked}\nconsole.log("ran");`;
  const options = { cwd: join(ROOT, "apps/cli"), input, encoding: "utf8" };
  expect(execFileSync(process.execPath, ["--input-type=module"], options)).toMatch(/ran\n$/);
});

test("every link of the manual leads to a file and a heading", () => {
  const readmes = ["packages", "apps"].flatMap((folder) =>
    readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}/README.md`),
  );
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of [...PAGES, ...readmes, "CONTRIBUTING.md"])
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${link}`).toBe(true);
      if (anchor)
        expect(anchorsOf(target.endsWith(".md") ? target : `${target}/README.md`), `${page}: ${link}`).toContain(
          anchor,
        );
    }
});
