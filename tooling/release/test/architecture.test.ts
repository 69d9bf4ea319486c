import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { importsUnder, isPath, packageOf, specifiersIn } from "../src/imports.js";
import { APPS, isOurs, LIBRARIES, ROOT, readText } from "../src/workspace.js";

const PACKAGES = [...LIBRARIES, ...APPS].map((member) => ({
  ...member,
  imports: importsUnder(join(ROOT, member.folder, "src")),
}));

/** The folders in the first column of the page's first table, from the top. */
const ROWS = Array.from(
  readText(ROOT, "docs/architecture.md")
    .split("\n## ")[0]
    .matchAll(/^\| (?:\[`[\w-]+`\]\(\.\.\/([\w/-]+)\)|`([\w/-]+)`) /gm),
  ([, linked, plain]) => linked ?? plain,
);

const ON_NODE = ["packages/tables", "packages/workers", "apps/cli", "apps/benchmark"];
const IN_BOTH_APPS = [
  "lp-core",
  "mdp-pricing",
  "contract-assignment",
  "dual-frank-wolfe",
  "fleet-adp",
  "stochastic-cuts",
];

/** What a package needs other than by importing it: the benchmark starts the command line as a process. */
const STARTED = { "apps/benchmark": ["@freightopt/cli"] };
/** What the build bundles into a package, so that users do not install it. */
const BUNDLED = { "apps/cli": ["@observablehq/plot", "linkedom"] };

test("imports of every form are found, and none in comments or strings", () => {
  const text = `import a from "a"; import type { B } from "b"; export * from "c"; export { d } from "d";
    await import("e"); type F = import("f").F; import "g"; // import "no"
    const text = 'import "no"';`;
  expect(specifiersIn("sample.ts", text)).toEqual([..."abcdefg"]);
});

test("the architecture page has a row for each package", () => {
  expect(ROWS.toSorted()).toEqual(PACKAGES.map(({ folder }) => folder).sort());
});

describe.each(PACKAGES)("$shortName", ({ folder, manifest, imports }) => {
  const importsWhere = (isFault) =>
    imports.filter(isFault).map(({ file, from }) => `${relative(ROOT, file)} imports ${from}`);
  const named = imports.filter(({ from }) => !isPath(from) && !isBuiltin(from)).map(({ from }) => packageOf(from));

  test("imports only from the rows above its own", () => {
    const above = PACKAGES.filter((other) => ROWS.indexOf(other.folder) < ROWS.indexOf(folder)).map(({ name }) => name);
    expect(importsWhere(({ from }) => isOurs(from) && !above.includes(packageOf(from)))).toEqual([]);
  });

  test("reaches other packages only by name, at their entry points", () => {
    const entries = LIBRARIES.flatMap(({ name, manifest }) =>
      Object.keys(manifest.exports).map((subpath) => name + subpath.slice(1)),
    );
    const leavesSource = (file, from) =>
      relative(join(ROOT, folder, "src"), resolve(dirname(file), from)).startsWith("..");
    expect(importsWhere(({ file, from }) => isPath(from) && leavesSource(file, from))).toEqual([]);
    expect(importsWhere(({ from }) => isOurs(from) && !entries.includes(from))).toEqual([]);
  });

  test("declares what it uses, and uses what it declares", () => {
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    // A library's optional peers are supplied by the package that wants them.
    const supplied = LIBRARIES.filter(({ name }) => named.includes(name))
      .flatMap((library) => Object.keys(library.manifest.peerDependencies ?? {}))
      .filter((peer) => declared.includes(peer));
    const used = new Set([...named, ...supplied, ...(STARTED[folder] ?? [])]);
    expect([...used].sort()).toEqual([...declared, ...(BUNDLED[folder] ?? [])].sort());
  });

  if (folder !== "packages/lp-core") {
    test("leaves HiGHS to lp-core", () => {
      expect(importsWhere(({ from }) => packageOf(from) === "highs")).toEqual([]);
    });
  }

  if (!ON_NODE.includes(folder)) {
    test("uses no module of Node's, no package that does, and is compiled without Node's globals", () => {
      const onNode = PACKAGES.filter((other) => ON_NODE.includes(other.folder)).map(({ name }) => name);
      expect(importsWhere(({ from }) => isBuiltin(from) || onNode.includes(packageOf(from)))).toEqual([]);
      expect(readText(ROOT, folder, "tsconfig.json")).toContain("typescript-config/portable.json");
    });
  }

  if (folder.startsWith("apps/")) {
    test("uses each of the core libraries", () => {
      expect(IN_BOTH_APPS.filter((library) => !named.includes(`@freightopt/${library}`))).toEqual([]);
    });
  }
});
