import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

export const readText = (...parts) => readFileSync(join(...parts), "utf8");
export const manifestOf = (...folder) => JSON.parse(readText(...folder, "package.json"));
export const isOurs = (name) => name.startsWith("@freightopt/");

const packagesIn = (parent) =>
  readdirSync(join(ROOT, parent))
    .filter((shortName) => existsSync(join(ROOT, parent, shortName, "package.json")))
    .map((shortName) => {
      const manifest = manifestOf(ROOT, parent, shortName);
      return { name: manifest.name, shortName, folder: `${parent}/${shortName}`, manifest };
    });

export const LIBRARIES = packagesIn("packages");
export const APPS = packagesIn("apps");
export const PUBLISHED = [...LIBRARIES, ...APPS].filter(({ manifest }) => !manifest.private);

export const publicSubpaths = ({ manifest }) =>
  Object.keys(manifest.exports).filter((subpath) => subpath !== "./internal");

/** The files of every package's source and tests, as paths from the root. */
export const packageFiles = () =>
  [...LIBRARIES, ...APPS]
    .flatMap(({ folder }) => ["src", "test", "system"].map((part) => `${folder}/${part}`))
    .filter((folder) => existsSync(join(ROOT, folder)))
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll(sep, "/")}`),
    );

// A user's shell has none of the settings that pnpm passes to the scripts it runs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|pnpm_|node_path$)/i.test(name)),
);

/** Runs a command and returns what it printed. If it fails, the error holds both of its streams. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed in ${cwd}:\n${error ?? stdout + stderr}`);
  return stdout;
}

/** The files that git holds or would take, as they are now, so that uncommitted work is checked too. */
const checkoutFiles = () =>
  run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    .split("\0")
    .filter((file) => file && existsSync(join(ROOT, file)));

/** Makes `folder` a repository of those files, with one commit on `main`. */
export function snapshotCheckout(folder) {
  for (const file of checkoutFiles()) cpSync(join(ROOT, file), join(folder, file));
  run(folder, "git", "init", "--quiet", "--initial-branch=main");
  run(folder, "git", "add", "--all");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  run(folder, "git", ...author, "commit", "--quiet", "--message=Snapshot");
}
