// Bundles the chart library into one file under the folder given, so that a report starts quickly and users need not install it.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

buildSync({
  entryPoints: [fileURLToPath(new URL("src/report/parts/plot-kit.ts", import.meta.url))],
  outfile: join(process.argv[2], "report/parts/plot-kit.js"),
  bundle: true,
  minify: true,
  format: "esm",
  tsconfigRaw: {},
  logLevel: "error",
});
