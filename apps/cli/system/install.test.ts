import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch } from "./harness.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const PUBLISHED = [
  ...readdirSync(join(ROOT, "packages")).map((name) => join(ROOT, "packages", name)),
  join(ROOT, "apps/cli"),
];

// A user's shell has none of the settings that pnpm passes to the scripts it runs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|pnpm_|node_path$)/i.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Installs into an empty project, and uses every part that loads late: threads, HiGHS, formulas, charts and plan files. */
function expectWorkingInstall(...specs) {
  const project = scratch({ "package.json": "{}", "booked.csv": "load_id\nL1001\n" });
  run(project, "npm", "install", "--no-audit", "--no-fund", ...specs);
  const freightopt = (...args) =>
    JSON.parse(run(project, join(project, "node_modules/.bin/freightopt"), ...args, "--json"));
  freightopt("init", "day");
  writeFileSync(join(project, "day/curves.csv"), 'curve,formula\nramp,"min(1, price / 3000)"\n');
  const loads = join(project, "day/loads.csv");
  writeFileSync(loads, readFileSync(loads, "utf8").replace("logistic", "ramp"));
  expect(
    freightopt("plan", "day", "--effort", "2", "--samples", "100", "--threads", "2", "--out", "out").saving.mean,
  ).toBeGreaterThan(0);
  expect(readFileSync(join(project, "out/report.html"), "utf8")).toContain("<svg");
  expect(freightopt("assign", "out/plan.json", "--booked", "booked.csv").status).toBe("optimal");
}

test("the root package lists every outside dependency at the catalog's version", () => {
  const catalog = readFileSync(join(ROOT, "pnpm-workspace.yaml"), "utf8").replaceAll('"', "");
  const needed = PUBLISHED.flatMap((folder) => Object.keys(manifestOf(folder).dependencies)).filter(
    (name) => !name.startsWith("@freightopt/"),
  );
  const { dependencies } = manifestOf(ROOT);
  expect(Object.keys(dependencies).sort()).toEqual([...new Set(needed)].sort());
  for (const [name, version] of Object.entries(dependencies)) expect(catalog).toContain(`  ${name}: ${version}\n`);
});

test("npm install of the git repository gives a working command", () => {
  // A repository of the files as they are now, so that uncommitted work is tested too.
  const repository = scratch();
  for (const file of run(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n")) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", "--all");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message=Snapshot",
  );
  expectWorkingInstall(`git+${pathToFileURL(repository)}`);
});

test("npm install of the packed tarballs gives a working command", () => {
  const folder = scratch();
  run(
    ROOT,
    "npx",
    "-y",
    "pnpm@12",
    "--filter",
    "./packages/*",
    "--filter",
    "./apps/cli",
    "pack",
    "--pack-destination",
    folder,
  );
  expect(readdirSync(folder)).toHaveLength(PUBLISHED.length);
  expectWorkingInstall(...readdirSync(folder).map((tarball) => join(folder, tarball)));
});
