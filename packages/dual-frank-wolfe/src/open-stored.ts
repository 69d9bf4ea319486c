import { InputError, showValue } from "@freightopt/foundation";

/** The JSON of a saved plan or desk, if it has this format in a version from 1 to `latest`. */
export function openStored(
  saved: string | Iterable<string>,
  name: "plan" | "desk",
  format: string,
  latest: number,
): object {
  if (typeof saved !== "string" && typeof saved?.[Symbol.iterator] !== "function")
    throw new InputError(name, `got ${showValue(saved)}, expected the text of a saved ${name}`);
  const text = typeof saved === "string" ? saved : [...saved].join("");
  let json: { format?: unknown; formatVersion?: unknown } | null;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new InputError(name, `this is not a whole JSON file (${(error as Error).message}); give a saved ${name}`);
  }
  if (json?.format !== format)
    throw new InputError(name, `this JSON has no "format": "${format}"; give a saved ${name}`);
  const version = json.formatVersion;
  if (!Number.isInteger(version) || (version as number) < 1 || (version as number) > latest) {
    const found = `got ${showValue(version)}, but this release reads up to version ${latest}`;
    throw new InputError(`${name}.formatVersion`, `${found}; upgrade freightopt, or make the ${name} again`);
  }
  return json;
}
