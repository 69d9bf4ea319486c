import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch } from "@freightopt/vitest-config/scratch";
import { expect, inject, test } from "vitest";
import { isOurs, manifestOf, PUBLISHED, ROOT, readText, run, snapshotCheckout } from "../src/workspace.js";
import { npmInstall, projectWith } from "./project.js";

/** Uses every part that loads late: threads, HiGHS, formulas, charts and plan files. */
function expectWorkingCommand(project) {
  writeFileSync(join(project, "booked.csv"), "load_id\nL1001\n");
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
  const catalog = readText(ROOT, "pnpm-workspace.yaml").replaceAll('"', "");
  const needed = PUBLISHED.flatMap(({ manifest }) => Object.keys(manifest.dependencies)).filter(
    (name) => !isOurs(name),
  );
  const { dependencies } = manifestOf(ROOT);
  expect(Object.keys(dependencies).sort()).toEqual([...new Set(needed)].sort());
  for (const [name, version] of Object.entries(dependencies)) expect(catalog).toContain(`  ${name}: ${version}\n`);
});

test("npm install of the git repository gives a working command", () => {
  const [repository, project] = [scratch(), scratch({ "package.json": "{}" })];
  snapshotCheckout(repository);
  npmInstall(project, `git+${pathToFileURL(repository)}`);
  expectWorkingCommand(project);
});

test("npm install of the command's tarball gives a working command, of the new version", () => {
  const project = projectWith("@freightopt/cli");
  expectWorkingCommand(project);
  const printed = run(project, join(project, "node_modules/.bin/freightopt"), "--version");
  expect(printed.trim()).toBe(inject("release").packed["@freightopt/cli"].version);
});
