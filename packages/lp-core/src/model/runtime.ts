import { SolverError } from "@freightopt/foundation";
import type { Highs } from "highs";

/** A trap or abort inside HiGHS, a stack overflow, or a failed allocation on the way in or out. */
export const isAbort = (error: unknown): boolean =>
  error instanceof WebAssembly.RuntimeError || error instanceof RangeError;

/**
 * One WebAssembly instance of HiGHS, shared by all the models of a thread. It is built without exceptions: a failed
 * allocation aborts it midway through a call, and from then on nothing in its memory can be trusted, or even freed.
 */
export class Runtime {
  #highs: Highs | undefined;

  constructor(highs: Highs) {
    this.#highs = highs;
  }

  get alive(): boolean {
    return this.#highs !== undefined;
  }

  abandon(): void {
    this.#highs = undefined;
  }

  /** Runs work that calls HiGHS, and turns its failures into `SolverError`s. */
  guard<Result>(work: (highs: Highs) => Result): Result {
    const highs = this.#highs;
    if (!highs) {
      throw new SolverError(
        "This model was lost when HiGHS aborted earlier; build it again with createModel, which loads a fresh HiGHS",
      );
    }
    try {
      return work(highs);
    } catch (cause) {
      if (cause instanceof highs.errors.HighsError) throw new SolverError(`HiGHS failed: ${cause.message}`, { cause });
      if (!isAbort(cause)) throw cause;
      this.abandon();
      const mebibytes = Math.round(highs.memoryBytes / 2 ** 20);
      throw new SolverError(
        `HiGHS aborted with ${mebibytes} MiB of its 2048 MiB of memory taken. If memory ran out, solve a smaller ` +
          "problem or dispose of unused models. All open models are lost; the next createModel loads a fresh HiGHS",
        { cause },
      );
    }
  }
}

async function load(): Promise<Runtime> {
  try {
    // The package types its ES module as CommonJS, so TypeScript sees `default` one level too deep.
    const { default: loadHighs } = (await import("highs")) as unknown as { default: () => Promise<Highs> };
    return new Runtime(await loadHighs());
  } catch (cause) {
    throw new SolverError(`HiGHS could not be loaded: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** An instance that is loaded on first use, and again after it is lost. */
class RuntimeSlot {
  #runtime: Runtime | undefined;
  #loading: Promise<Runtime> | undefined;

  get loaded(): Runtime | undefined {
    return this.#runtime?.alive ? this.#runtime : undefined;
  }

  async load(): Promise<Runtime> {
    if (this.loaded) return this.loaded;
    this.#loading ??= load().finally(() => {
      this.#loading = undefined;
    });
    this.#runtime = await this.#loading;
    return this.#runtime;
  }

  /** For callers that cannot wait, and can do without. */
  loadSoon(): void {
    this.load().catch(() => {});
  }
}

const mainRuntime = new RuntimeSlot();

/** For searches that may have to be ended from outside. It holds no model between them. */
export const spareRuntime = new RuntimeSlot();

/** The thread's HiGHS. */
export const loadRuntime = (): Promise<Runtime> => mainRuntime.load();
