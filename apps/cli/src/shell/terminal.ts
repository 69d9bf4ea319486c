// A command's link to the main thread, which owns the terminal. It works even while a solver blocks this thread.
import { parentPort, workerData } from "node:worker_threads";
import type { Progress } from "@freightopt/foundation";
import { sharedSignal } from "@freightopt/workers";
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
  const signal = sharedSignal((workerData as CommandThreadData).stopFlag);
  // While this thread only waits, nothing polls the signal, so the main thread sends a message too.
  parentPort?.once("message", () => signal.aborted).unref();
  return signal;
}
