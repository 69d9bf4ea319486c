import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { readText } from "../workspace.js";

const COMPILER_OPTIONS = {
  target: "es2023",
  module: "nodenext",
  lib: ["es2023", "esnext.disposable", "webworker"],
  types: [],
  strict: true,
  skipLibCheck: true,
};

const configOf = (folder, types, reportFolder) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions: COMPILER_OPTIONS, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: "report",
        reportFolder,
        reportTempFolder: join(reportFolder, "new"),
        // The types that an export names without their being exported.
        includeForgottenExports: true,
      },
    },
  });

/** The report's code, without its comments and blank lines. */
const compact = (report) =>
  report
    .match(/```ts\n(.*)```/s)[1]
    .replace(/^\s*(\/\/.*|\/\*[\s\S]*?\*\/)?\n/gm, "")
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));

/** The declarations of what the file `types` exports, and of every type that they reach in the package at `folder`. */
export function listDeclarations(folder, types) {
  const reportFolder = mkdtempSync(join(tmpdir(), "freightopt-api-"));
  try {
    const errors = [];
    const messageCallback = (message) => {
      message.handled = true;
      if (message.logLevel === "error") errors.push(message.formatMessageWithLocation(folder));
    };
    Extractor.invoke(configOf(folder, types, reportFolder), { localBuild: true, messageCallback });
    if (errors.length > 0) throw new Error(`${types} cannot be listed:\n${errors.join("\n")}`);
    return compact(readText(reportFolder, "report.api.md"));
  } finally {
    rmSync(reportFolder, { recursive: true });
  }
}
