import { scratch } from "@freightopt/vitest-config/scratch";
import { inject } from "vitest";
import { run } from "../src/workspace.js";

export const npmInstall = (project, ...specs) =>
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specs);

/** A new project whose one dependency is the tarball of `name`. The siblings that it asks for come from theirs. */
export function projectWith(name, files = {}) {
  const specs = Object.entries(inject("release").packed).map(([name, { tarball }]) => [name, `file:${tarball}`]);
  const { [name]: spec, ...overrides } = Object.fromEntries(specs);
  const manifest = { private: true, type: "module", dependencies: { [name]: spec }, overrides };
  const project = scratch({ ...files, "package.json": JSON.stringify(manifest) });
  npmInstall(project);
  return project;
}
