// Finds dead files, exports and dependencies. What a package's entry points export counts as used.
import root from "../../package.json" with { type: "json" };

const TESTS = "{src,test,system}/**/*.test.ts";

export default {
  ignoreBinaries: ["g++", "redis-cli", "redis-server"],
  workspaces: {
    // The root repeats the packages' dependencies for an install from git. knip then ignores them in every
    // package, so the tests of tooling/release check these instead.
    ".": { ignoreDependencies: [...Object.keys(root.dependencies), "@observablehq/plot", "linkedom"] },
    "tooling/knip": { entry: ["*.js"] },
    "tooling/release": { entry: [TESTS, "bin/*.js"] },
    "packages/*": { entry: [TESTS] },
    "apps/cli": { entry: [TESTS, "examples/**/*.mjs"] },
    // The benchmark starts its probes and the command line by path.
    "apps/benchmark": { entry: [TESTS, "src/main.ts", "src/**/*-probe.ts"], ignoreDependencies: ["@freightopt/cli"] },
  },
};
