import { existsSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { scratch } from "@freightopt/vitest-config/scratch";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { satisfies } from "semver";
import { describe, expect, inject, test } from "vitest";
import { importsUnder, isPath, packageOf } from "../src/imports.js";
import { isOurs, manifestOf, PUBLISHED, ROOT, readText, run } from "../src/workspace.js";

const { copy, packed, statusBefore } = inject("release");

const changesetsIn = (root) => readdirSync(join(root, ".changeset")).filter((file) => file.endsWith(".md"));

function unpack(name) {
  const folder = scratch();
  run(folder, "tar", "-xzf", packed[name].tarball, "--strip-components=1");
  return folder;
}

test("the dry run uses up the changesets of its copy, and leaves the checkout as it was", () => {
  expect(changesetsIn(copy)).toEqual([]);
  expect(run(ROOT, "git", "status", "--porcelain")).toBe(statusBefore);
});

describe.each(PUBLISHED)("$shortName", ({ name, folder, manifest: before }) => {
  test("has a changelog for its version, which is new if a changeset names it", () => {
    const { version } = packed[name];
    const isPending = changesetsIn(ROOT).some((file) => readText(ROOT, ".changeset", file).includes(`"${name}":`));
    expect(satisfies(version, `${isPending ? ">" : ">="}${before.version}`)).toBe(true);
    expect(readText(copy, folder, "CHANGELOG.md")).toContain(`\n## ${version}\n`);
  });

  test("passes publint", async () => {
    const { messages, pkg } = await publint({ pkgDir: unpack(name), pack: false, strict: true, level: "warning" });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test("holds its README and licence, and no tests, sources or source maps", () => {
    const root = unpack(name);
    expect(existsSync(join(root, "README.md"))).toBe(true);
    expect(readText(root, "LICENSE")).toBe(readText(ROOT, "LICENSE"));
    const files = readdirSync(root, { recursive: true });
    expect(files.filter((file) => /\.test\.|^(src|test|system)\b|\.map$|\.tsbuildinfo$/.test(file))).toEqual([]);
    const code = files.filter((file) => /\.[jt]s$/.test(file));
    expect(code.filter((file) => /^\/\/# sourceMappingURL=/m.test(readText(root, file)))).toEqual([]);
  });

  test("asks for the packed versions of its siblings, and for all that its code imports", () => {
    const root = unpack(name);
    const { dependencies, peerDependencies } = manifestOf(root);
    const ranges = { ...dependencies, ...peerDependencies };
    for (const [needed, range] of Object.entries(ranges)) {
      expect(range, needed).not.toMatch(/^(workspace|catalog):/);
      if (!isOurs(needed)) continue;
      expect(range, needed).toMatch(/^\^\d/);
      expect(satisfies(packed[needed].version, range), `${needed} ${range}`).toBe(true);
    }
    const imported = importsUnder(join(root, "dist"))
      .filter(({ from }) => !isPath(from) && !isBuiltin(from))
      .map(({ from }) => packageOf(from));
    expect(imported.filter((needed) => !(needed in ranges))).toEqual([]);
  });
});
