/**
 * Tells whether two machines would run the same code. It follows the imports of some modules on disk, and digests each file
 * of freightopt's and of the caller's own. Another maker's package counts by its name and version. No path counts, so an
 * installation may lie anywhere. Imports are found by a pattern: one in a comment does no harm, and a computed one is missed.
 */
import { createHash } from "node:crypto";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "@freightopt/foundation";

const IMPORT = /\b(?:from|import|require)\s*\(?\s*["']([^"'\s]+)["']/g;
const THREAD = fileURLToPath(new URL("../thread.js", import.meta.url));

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Changes when a file is written or replaced. Undefined if there is none. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}

export class InstalledCode {
  readonly digest: string;
  readonly #modules: readonly string[];
  readonly #parts = new Set<string>();
  readonly #stamps = new Map<string, string>();

  constructor(modules: readonly (string | URL)[]) {
    if (!Array.isArray(modules)) throw new InputError("code", "expected a list of module URLs, as in modules");
    this.#modules = modules.map(String);
    this.digest = this.#read();
  }

  /** Whether the files on disk are now other code. It reads them only if one was touched. */
  hasChanged(): boolean {
    if ([...this.#stamps].every(([path, stamp]) => stampOf(path) === stamp)) return false;
    try {
      return this.#read() !== this.digest;
    } catch {
      return true;
    }
  }

  #read(): string {
    this.#parts.clear();
    this.#stamps.clear();
    this.#addFile(THREAD);
    for (const [at, module] of this.#modules.entries()) {
      if (module.startsWith("data:")) this.#parts.add(module);
      else if (!this.#addImport(module, THREAD))
        throw new InputError(`code[${at}]`, `cannot find ${module}; give a URL, as import.meta.resolve does`);
    }
    return digestOf([...this.#parts].sort().join("\n")).slice(0, 12);
  }

  /** False if it leads nowhere. */
  #addImport(specifier: string, importer: string): boolean {
    if (isBuiltin(specifier)) return true;
    if (/^(\.|\/|file:)/.test(specifier) && this.#addFile(fileURLToPath(new URL(specifier, pathToFileURL(importer)))))
      return true;
    const { resolve } = createRequire(importer);
    const name = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];
    const manifest =
      name &&
      resolve
        .paths(name)
        ?.map((folder) => join(folder, name, "package.json"))
        .find(stampOf);
    if (manifest) {
      this.#stamps.set(manifest, stampOf(manifest)!);
      const isForeign = !name.startsWith("@freightopt/") && realpathSync(manifest).split(sep).includes("node_modules");
      if (isForeign) return this.#addRelease(manifest);
    }
    try {
      return this.#addFile(resolve(specifier));
    } catch {
      return manifest ? this.#addRelease(manifest) : false;
    }
  }

  #addRelease(manifest: string): true {
    const { name, version } = JSON.parse(readFileSync(manifest, "utf8")) as { name?: string; version?: string };
    this.#parts.add(`${name}@${version}`);
    return true;
  }

  #addFile(path: string): boolean {
    const stamp = stampOf(path);
    if (!stamp || this.#stamps.has(path)) return stamp !== undefined;
    this.#stamps.set(path, stamp);
    // Git on Windows may change the ends of lines.
    const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
    this.#parts.add(digestOf(text));
    const importer = realpathSync.native(path);
    for (const [, specifier] of text.matchAll(IMPORT)) this.#addImport(specifier!, importer);
    return true;
  }
}
