import { open, stat } from "node:fs/promises";
import { InputError } from "@freightopt/foundation";
import { explainFileError } from "../file-errors.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { noteRead } from "../writing/file-guard.js";

/** A file's content, which can be walked many times. */
export interface Bytes {
  readonly size: number;
  /** A pipe gives its content once, so that is kept in memory. */
  readonly fromPipe: boolean;
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

const CHUNK_BYTES = 1 << 18;
/** A file up to this size is read once and kept, since finding its encoding and header takes several walks. */
const KEPT_BYTES = 1 << 22;

async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    const file = await open(path);
    try {
      for (let ended = false; !ended; ) {
        const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
        let filled = 0;
        while (!ended && filled < CHUNK_BYTES) {
          const { bytesRead } = await file.read(chunk, filled, CHUNK_BYTES - filled);
          filled += bytesRead;
          ended = bytesRead === 0;
        }
        if (filled > 0) yield chunk.subarray(0, filled);
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw explainFileError(error, "read", path);
  }
}

function checkSize(path: string, size: number): void {
  if (size > MAX_FILE_BYTES) {
    throw new InputError(path, `is over the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB; split it or drop unused columns`);
  }
}

export async function openBytes(path: string): Promise<Bytes> {
  const found = await stat(path).catch((error: unknown) => {
    throw explainFileError(error, "read", path);
  });
  noteRead(found);
  if (found.isFile() && found.size > KEPT_BYTES) {
    checkSize(path, found.size);
    return { size: found.size, fromPipe: false, chunks: () => readChunks(path) };
  }
  if (!found.isFile() && !found.isFIFO()) {
    throw new InputError(path, `cannot read it: it is a ${found.isDirectory() ? "folder" : "device"}; name a file`);
  }
  const kept: Buffer[] = [];
  let size = 0;
  for await (const chunk of readChunks(path)) {
    size += chunk.length;
    checkSize(path, size);
    kept.push(chunk);
  }
  return { size, fromPipe: found.isFIFO(), chunks: () => kept };
}
