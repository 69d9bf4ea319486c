// Builds the command line into dist/ for `npm install git+…`, where there is no pnpm and no workspace.
// Each package keeps its own layout, so files still find their threads and examples; only imports by name are rewritten.
// The root package.json therefore lists every package's outside dependencies, at the catalog's versions.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";

const root = fileURLToPath(new URL("../..", import.meta.url));
const out = join(root, "dist");
const CLI = "apps/cli";

function buildFile(folder, file) {
  const target = join(out, folder, "dist", file.replace(/\.ts$/, ".js"));
  const { code } = transformSync(readFileSync(join(root, folder, "src", file), "utf8"), {
    loader: "ts",
    format: "esm",
    target: "node20",
  });
  const linked = code.replace(
    /(from |import\()"@freightopt\/([\w-]+)(?:\/([\w-]+))?"/g,
    (_, keyword, name, entry = "index") => {
      const path = relative(dirname(target), join(out, "packages", name, "dist", `${entry}.js`));
      return `${keyword}"${path.replaceAll(sep, "/")}"`;
    },
  );
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, linked);
}

rmSync(out, { recursive: true, force: true });
for (const folder of [...readdirSync(join(root, "packages")).map((name) => `packages/${name}`), CLI]) {
  for (const file of readdirSync(join(root, folder, "src"), { recursive: true })) {
    if (/(?<!\.test|\.d)\.ts$/.test(file)) buildFile(folder, file);
  }
}
const { version } = JSON.parse(readFileSync(join(root, CLI, "package.json"), "utf8"));
writeFileSync(join(out, CLI, "package.json"), JSON.stringify({ version, type: "module" }));
cpSync(join(root, CLI, "examples"), join(out, CLI, "examples"), { recursive: true });
execFileSync(process.execPath, [join(root, CLI, "bundle-charts.js"), join(out, CLI, "dist")], { stdio: "inherit" });
chmodSync(join(out, CLI, "dist/main.js"), 0o755);
