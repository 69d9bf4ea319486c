import { createRequire } from "node:module";

/** The built `freightopt` command, to run with Node. */
export const CLI_MAIN = createRequire(import.meta.url).resolve("@freightopt/cli/dist/main.js");
