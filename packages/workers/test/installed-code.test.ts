import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch } from "@freightopt/vitest-config/scratch";
import { expect, test } from "vitest";
import { InstalledCode } from "../dist/queue/installed-code.js";

const highs = (version) => JSON.stringify({ name: "highs", version });
const SOLVER = 'import "node:os";\nexport * from "./method.js";\n';
const METHOD = 'export const load = () => import("highs");\n';

const INSTALLS = {
  npm: {
    solver: "node_modules/@freightopt/solver/dist",
    files: {
      "app/jobs.js": 'import { jobs } from "@freightopt/solver";',
      "node_modules/@freightopt/solver/package.json": JSON.stringify({ exports: { default: "./dist/index.js" } }),
    },
  },
  git: {
    solver: "packages/solver/dist",
    files: { "app/jobs.js": 'import{jobs}from"../packages/solver/dist/index.js"' },
  },
};

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

test.each(Object.keys(INSTALLS))("in an install from %s, the digest follows the code and nothing else", (kind) => {
  const { solver, files } = INSTALLS[kind];
  const install = () => {
    const folder = scratch();
    write(folder, { ...files, [`${solver}/index.js`]: SOLVER, [`${solver}/method.js`]: METHOD });
    write(folder, { "node_modules/highs/package.json": highs("1.0.0") });
    return [folder, () => new InstalledCode([pathToFileURL(join(folder, "app/jobs.js"))])];
  };
  const { digest } = install()[1]();
  for (const [path, text, isSame] of [
    [`${solver}/method.js`, METHOD.replace("\n", "\r\n"), true],
    [`${solver}/report.js`, "export const unused = 1;", true],
    [`${solver}/method.js`, `${METHOD}export const patch = 1;`, false],
    ["node_modules/highs/package.json", highs("1.0.10"), false],
  ]) {
    const [folder, read] = install();
    const before = read();
    write(folder, { [path]: text });
    expect([before.digest, read().digest === digest, before.hasChanged()], path).toEqual([digest, isSame, !isSame]);
  }
});

test("a module that is not there is named", () => {
  expect(() => new InstalledCode(["file:///no/jobs.js"])).toThrow(/code\[0\].*cannot find file:\/\/\/no\/jobs.js/);
});
