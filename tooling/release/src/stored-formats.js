import { createHash } from "node:crypto";
import { packageFiles, ROOT, readText } from "./workspace.js";

/** Saved curves are the one format without a `format` field. */
const UNNAMED = "curves";

const filesLike = (pattern) =>
  packageFiles()
    .filter((file) => pattern.test(file))
    .map((file) => ({ file, text: readText(ROOT, file) }));

/** The formats that one file of source declares. The inventory models share a header, and each names itself in a call. */
function formatsIn({ file, text }, sources) {
  const version = Number(text.match(/(?:FORMAT_VERSION =|formatVersion:) (\d+)/)?.[1]);
  const models = sources.flatMap((source) =>
    Array.from(source.text.matchAll(/\bheaderOf\("([\w-]+)"\)/g), ([, model]) => model),
  );
  const names = text.includes("const headerOf")
    ? models.map((model) => `freightopt-${model}-policy`)
    : [file.endsWith("/saved-curves.ts") ? UNNAMED : text.match(/FORMAT = "([\w-]+)"/)?.[1]];
  if (!version || !names[0])
    throw new Error(`${file} speaks of formatVersion, so it must declare the constants FORMAT and FORMAT_VERSION`);
  return names.map((format) => ({ format, version }));
}

/** Each format that the source stores, with the version that it writes now. */
export function storedFormats() {
  const sources = filesLike(/^(packages|apps)\/[^/]+\/src\/.*(?<!\.test)\.ts$/);
  // The opener checks the versions that its callers declare, and has none of its own.
  const declares = ({ file, text }) => text.includes("formatVersion") && !file.endsWith("/open-stored.ts");
  return sources.filter(declares).flatMap((source) => formatsIn(source, sources));
}

/** The versioned files in the folders named `stored`. A digest is of the data, whatever its layout. */
export const storedSamples = () =>
  filesLike(/\/stored\/[^/]+\.json$/).flatMap(({ file, text }) => {
    const data = JSON.parse(text);
    const digest = createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 16);
    return "formatVersion" in data
      ? [{ file, format: data.format ?? UNNAMED, version: data.formatVersion, digest }]
      : [];
  });
