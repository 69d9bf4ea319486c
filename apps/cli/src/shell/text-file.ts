// Reads a user's file whole, for all that is not a table: models, and JSON that a command saved.
import { constants, isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { InputError } from "@freightopt/foundation";
import { allowUpdate, loadDecoder, markedEncoding, openBytes } from "@freightopt/tables/internal";
import { locatingFaults } from "./locate.js";

export interface TextFileOptions {
  /** What the file should be, to follow the word "expected" in messages. */
  readonly expected: string;
  /** With it, text that is not Unicode is read as Windows-1252. Without it, such text is refused. */
  readonly warn?: (message: string) => void;
}

const TOO_LARGE = "is too large: its text must stay under 512 MiB";
const GZIP_FAULTS: Readonly<Record<string, string>> = {
  ERR_BUFFER_TOO_LARGE: TOO_LARGE,
  Z_BUF_ERROR: "is a gzip file that was cut short; copy it again",
};

async function readBytes(path: string, expected: string): Promise<Buffer> {
  const file = await openBytes(path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(path, `${error.issues[0]!.message} (expected ${expected})`);
  });
  if (file.size > constants.MAX_STRING_LENGTH) throw new InputError(path, TOO_LARGE);
  const bytes = Buffer.allocUnsafe(file.size);
  let filled = 0;
  for await (const chunk of file.chunks()) filled += chunk.copy(bytes, filled);
  return bytes.subarray(0, filled);
}

function unzipped(path: string, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH });
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new InputError(path, GZIP_FAULTS[code] ?? "is a damaged gzip file; copy it again");
  }
}

/** The text of a file or pipe, unzipped, decoded and without its byte-order mark. Empty and binary files are refused. */
export async function readTextFile(path: string, { expected, warn }: TextFileOptions): Promise<string> {
  const bytes = unzipped(path, await readBytes(path, expected));
  const marked = markedEncoding(bytes);
  const encoding = marked ?? "utf8";
  const isUnicode = encoding !== "utf8" || isUtf8(bytes);
  const decoder = (await loadDecoder(isUnicode ? encoding : "windows-1252"))();
  const body = marked === "utf8" ? bytes.subarray(3) : bytes;
  const text = (decoder.write(body) + (decoder.end() ?? "")).replace(/^\ufeff+/, "");
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  if (/[\x00-\x08]/.test(text)) {
    throw new InputError(path, `is not text; expected ${expected}, plain or gzipped (unpack other archives)`);
  }
  if (!/\S/.test(text)) throw new InputError(path, `is empty; expected ${expected}`);
  if (isUnicode) return text;
  if (!warn) throw new InputError(path, "is not UTF-8, so its names could be misread; save it as UTF-8");
  warn(`${path}: is not UTF-8, so names are read as Windows-1252; save it as UTF-8 if they look wrong`);
  return text;
}

/** Turns a library's place in its argument `root`, such as `plan.loads[3]`, into one in the file at `path`. */
export const inJsonFile =
  (path: string, root: string) =>
  (place: string): string =>
    place === root ? path : `${path}, at ${place.startsWith(`${root}.`) ? place.slice(root.length + 1) : place}`;

/** A plan, a policy or a state, which the run may go on from and replace. */
async function readStoredText(path: string, expected: string): Promise<string> {
  const text = await readTextFile(path, { expected });
  await allowUpdate(path);
  return text;
}

/** Hands a JSON file's text to the library function that restores it, whose errors call that text `root`. */
export async function readJsonFile<Saved>(
  path: string,
  { expected, root }: { readonly expected: string; readonly root: string },
  restore: (text: string) => Saved | Promise<Saved>,
): Promise<Saved> {
  const text = await readStoredText(path, expected);
  return locatingFaults(inJsonFile(path, root), async () => restore(text));
}

/** A JSON file that a command saved, for a library to check. */
export async function readSavedJson<Saved>(path: string, expected: string): Promise<Saved> {
  const text = await readStoredText(path, expected);
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(path, `is not whole JSON; expected ${expected}, so copy it again`);
  }
}
