import { constants } from "node:buffer";
import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { InputError } from "@freightopt/foundation";
import type { ModelFormat } from "./command.js";

const TOO_LARGE = "is too large: a model's text must stay under 512 MiB";
const READ_FAULTS: Record<string, string> = {
  ENOENT: "no such file; check the name",
  EISDIR: "is a folder; name the model's file",
  EACCES: "cannot be read: permission denied",
  ERR_FS_FILE_TOO_LARGE: TOO_LARGE,
  ERR_BUFFER_TOO_LARGE: TOO_LARGE,
  Z_BUF_ERROR: "is a gzip file that was cut short; copy it again",
  Z_DATA_ERROR: "is a damaged gzip file; copy it again",
};

async function readBytes(path: string): Promise<Buffer> {
  try {
    const bytes = await readFile(path);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return isGzip ? gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH }) : bytes;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(path, READ_FAULTS[code ?? ""] ?? `cannot be read: ${message}`);
  }
}

/** Every format opens with ASCII, so UTF-16 shows by a zero byte even without a byte-order mark. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

/** A model file's text, unzipped and decoded. Empty and binary files are refused. */
export async function readModelText(path: string, warn: (message: string) => void): Promise<string> {
  const bytes = await readBytes(path);
  if (bytes.length > constants.MAX_STRING_LENGTH) throw new InputError(path, TOO_LARGE);
  let text: string;
  let isUnicode = true;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
    isUnicode = false;
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  if (/[\x00-\x08]/.test(text)) {
    throw new InputError(
      path,
      "is not text; expected an MPS, LP or DIMACS file, plain or gzipped (unpack other archives)",
    );
  }
  if (!/\S/.test(text)) throw new InputError(path, "is empty; expected an MPS, LP or DIMACS model");
  if (!isUnicode) warn(`${path}: is not UTF-8, so names are read as Windows-1252; save it as UTF-8 if they look wrong`);
  return text;
}

const OPENINGS: readonly [ModelFormat, RegExp][] = [
  ["mps", /^\s*(NAME|ROWS|OBJSENSE?)(\s|$)/i],
  ["lp", /^\s*(min|max)(imi[sz]e|imum)?(\s|:|$)/i],
  ["dimacs", /^\s*p\s/i],
];
const ENDINGS: Record<string, ModelFormat> = { mps: "mps", lp: "lp", min: "dimacs" };

/** The first line that is no comment tells the format. Failing that, the name's ending picks the reader to complain. */
export function detectFormat(path: string, text: string): ModelFormat {
  const opening = /^[^\S\r\n]*(?![*\\]|c(\s|$))\S.*/im.exec(text)?.[0] ?? "";
  const ending = /\.(mps|lp|min)(\.gz)?$/i.exec(path)?.[1]?.toLowerCase();
  const format = OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0] ?? ENDINGS[ending ?? ""];
  if (format) return format;
  throw new InputError(
    path,
    'is no model that can be read; expected MPS (opens with NAME or ROWS), LP (Minimize or Maximize) or DIMACS ("p min")',
  );
}
