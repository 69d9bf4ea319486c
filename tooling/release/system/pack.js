// One dry run of a release serves all the system tests, as `inject("release")`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dryRun } from "../src/dry-run.js";
import { ROOT, run } from "../src/workspace.js";

export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "freightopt-release-"));
  const statusBefore = run(ROOT, "git", "status", "--porcelain");
  provide("release", { ...dryRun(folder), statusBefore });
  return () => rmSync(folder, { recursive: true, force: true });
}
