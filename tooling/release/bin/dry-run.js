import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dryRun } from "../src/dry-run.js";

const { copy, packed } = dryRun(mkdtempSync(join(tmpdir(), "freightopt-release-")));
for (const { tarball } of Object.values(packed)) console.log(tarball);
console.log(`Nothing was published. The new versions and changelogs are in ${copy}.`);
