import { join } from "node:path";
import { LIBRARIES, publicSubpaths, ROOT } from "../workspace.js";
import { listCommands } from "./commands.js";
import { listDeclarations } from "./declarations.js";

export const API_FOLDER = join(ROOT, "tooling/release/api");

/** The listing of each public entry point and of the command line, as built, by file name. */
export async function currentListings() {
  const listings = LIBRARIES.flatMap((library) =>
    publicSubpaths(library).map((subpath) => {
      const folder = join(ROOT, library.folder);
      const file = `${library.shortName}${subpath.slice(1).replaceAll("/", ".")}.txt`;
      return [file, listDeclarations(folder, join(folder, library.manifest.exports[subpath].types))];
    }),
  );
  return { ...Object.fromEntries(listings), "cli.txt": await listCommands() };
}
