// A command's link to the main thread, which owns the terminal. It works even while a solver blocks this thread.
import { parentPort, workerData } from "node:worker_threads";
import type { Progress } from "@freightopt/foundation";
import type { CommandMessage, CommandThreadData } from "./supervisor.js";

const PROGRESS_INTERVAL_MS = 100;

const send = (message: CommandMessage): void => parentPort?.postMessage(message);

export const printAnswer = (text: string): void => send({ stream: "stdout", text });

export const printNote = (text: string): void => send({ stream: "stderr", text });

let nextProgressAt = 0;

export function showProgress(progress: Progress): void {
  if (performance.now() < nextProgressAt) return;
  nextProgressAt = performance.now() + PROGRESS_INTERVAL_MS;
  send({ progress });
}

/** Aborts on Ctrl-C. Its `aborted` reads shared memory, so a solver that polls it need not yield to see the change. */
export function interruptSignal(): AbortSignal {
  const { stopFlag } = workerData as CommandThreadData;
  const controller = new AbortController();
  let aborted = false;
  const poll = (): boolean => {
    if (!aborted && Atomics.load(stopFlag, 0) === 1) {
      aborted = true;
      controller.abort();
    }
    return aborted;
  };
  parentPort?.once("message", poll).unref();
  return Object.defineProperty(controller.signal, "aborted", { get: poll });
}
