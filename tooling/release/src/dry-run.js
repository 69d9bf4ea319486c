import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { manifestOf, PUBLISHED, run, snapshotCheckout } from "./workspace.js";

/**
 * Does all that a release does but publish, on a copy of the checkout inside `folder`: applies the pending changesets,
 * installs, builds and packs. Returns the copy, and each package's version and tarball by its name.
 */
export function dryRun(folder) {
  const [copy, tarballs] = [join(folder, "checkout"), join(folder, "tarballs")];
  mkdirSync(copy);
  snapshotCheckout(copy);
  const pnpm = (...args) => run(copy, "pnpm", ...args);
  pnpm("install", "--frozen-lockfile", "--prefer-offline", "--ignore-scripts");
  pnpm("changeset", "version");
  pnpm("build");
  pnpm(...PUBLISHED.flatMap(({ name }) => ["--filter", name]), "pack", "--pack-destination", tarballs);

  const packed = PUBLISHED.map(({ name, shortName, folder }) => {
    const { version } = manifestOf(copy, folder);
    return [name, { version, tarball: join(tarballs, `freightopt-${shortName}-${version}.tgz`) }];
  });
  return { copy, packed: Object.fromEntries(packed) };
}
