import { Worker } from "node:worker_threads";
import type { Progress } from "@freightopt/foundation";
import { progressDisplay } from "./progress.js";

/** What a command's thread tells the main thread. */
export type CommandMessage =
  { readonly progress: Progress } | { readonly stream: "stdout" | "stderr"; readonly text: string };

export interface CommandThreadData {
  /** Shared memory. Entry 0 turns 1 on Ctrl-C or SIGTERM. */
  readonly stopFlag: Int32Array;
}

/** Package runners pass a Ctrl-C on to a child that has had it already, so only a later one counts as a second. */
const ECHO_MS = 500;

function explainCrash(error: NodeJS.ErrnoException): string {
  if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") return error.message;
  return "out of memory; split the problem, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES";
}

/**
 * Runs the program in a thread of its own and returns its exit code. The main thread stays free to draw progress
 * and to catch Ctrl-C while a solver blocks, and running out of memory ends in a message instead of a crash.
 */
export async function supervise(program: URL, argv: string[]): Promise<number> {
  const display = await progressDisplay();
  // A worker waits for tasks, which is no work to report.
  if (argv[0] === "worker") display.end();
  const workerData: CommandThreadData = { stopFlag: new Int32Array(new SharedArrayBuffer(4)) };
  const thread = new Worker(program, { argv, workerData });
  const print = (stream: "stdout" | "stderr", text: string): void => {
    if (stream === "stdout") display.end();
    display.clear();
    process[stream].write(`${text}\n`);
  };

  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > ECHO_MS) process.exit(1);
    if (Atomics.exchange(workerData.stopFlag, 0, 1) === 1) return;
    interruptedAt = performance.now();
    print(
      "stderr",
      argv[0] === "worker"
        ? "Stopping."
        : "Stopping with the best result so far. Press Ctrl-C again to quit without one.",
    );
    thread.postMessage("stop");
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  // A reader such as `head` may close the pipe early; that is no failure of ours.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

  thread.on("message", (message: CommandMessage) => {
    if ("progress" in message) display.update(message.progress);
    else print(message.stream, message.text);
  });
  thread.on("error", (error: Error) => print("stderr", `error: ${explainCrash(error)}`));
  const exitCode = await new Promise<number>((resolve) => thread.on("exit", resolve));
  display.end();
  display.clear();
  return exitCode;
}
