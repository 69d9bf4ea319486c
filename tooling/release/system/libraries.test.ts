import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runReadmeExample } from "@freightopt/vitest-config/readme";
import { expect, test } from "vitest";
import { importsUnder, packageOf } from "../src/imports.js";
import { isOurs, LIBRARIES, manifestOf, publicSubpaths, readText, run } from "../src/workspace.js";
import { npmInstall, projectWith } from "./project.js";

const TSC = join(createRequire(import.meta.url).resolve("typescript/package.json"), "../bin/tsc");
const RESOLUTIONS = [
  { module: "nodenext", moduleResolution: "nodenext" },
  { module: "esnext", moduleResolution: "bundler" },
];

/** A fault inside another author's declarations is not ours. A name that ours cannot resolve is reported in ours. */
const isForeignError = (line) => /^node_modules\/(?!@freightopt\/)/.test(line);

/** Loads the entry points, and type-checks them with all the declarations behind them, and no types but the language's. */
function expectUsable(project, specifiers) {
  const code = specifiers.map((specifier, at) => `export * as entry${at} from "${specifier}";`).join("\n");
  run(project, process.execPath, "--input-type=module", "--eval", code);
  writeFileSync(join(project, "use.ts"), code);
  for (const resolution of RESOLUTIONS) {
    const compilerOptions = { ...resolution, target: "es2022", types: [], strict: true, skipLibCheck: false };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.ts"] }));
    const { status, stdout, stderr } = spawnSync(process.execPath, [TSC, "--noEmit", "--pretty", "false"], {
      cwd: project,
      encoding: "utf8",
    });
    const errors = stdout.split("\n").filter((line) => /error TS\d+/.test(line));
    expect(
      errors.filter((line) => !isForeignError(line)),
      resolution.moduleResolution,
    ).toEqual([]);
    if (errors.length === 0) expect(status, stderr).toBe(0);
  }
}

/** Each of our packages in the project came from a tarball, and imports every package that it brought along. */
function expectNothingSpare(project, peers) {
  const installed = Object.entries(JSON.parse(readText(project, "package-lock.json")).packages);
  for (const [path, { resolved, dependencies = {} }] of installed) {
    const name = path.split("node_modules/").at(-1);
    expect(peers).not.toContain(name);
    if (!isOurs(name)) continue;
    expect(resolved, name).toMatch(/^file:/);
    const imported = new Set(importsUnder(join(project, path, "dist")).map(({ from }) => packageOf(from)));
    expect(
      Object.keys(dependencies).filter((needed) => !imported.has(needed)),
      name,
    ).toEqual([]);
  }
}

test.each(LIBRARIES)("$shortName installs alone, type-checks and runs its README example", (library) => {
  const { name } = library;
  const project = projectWith(name);
  const folder = join(project, "node_modules", name);
  const { peerDependencies = {} } = manifestOf(folder);
  const peers = Object.keys(peerDependencies);
  expectNothingSpare(project, peers);

  const { printed, promised } = runReadmeExample(pathToFileURL(`${folder}/`), project);
  expect(printed).toBe(promised);

  // Peers are optional: the main entry point does without them, and only the others may need them.
  if (peers.length > 0) {
    expectUsable(project, [name]);
    npmInstall(project, ...peers.map((peer) => `${peer}@${peerDependencies[peer]}`));
  }
  expectUsable(
    project,
    publicSubpaths(library).map((subpath) => name + subpath.slice(1)),
  );
});
