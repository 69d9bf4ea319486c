import { threadId } from "node:worker_threads";
import { InputError, randomStream } from "@freightopt/foundation";

let preparations = 0;

export const drawJob = {
  name: "test/draw",
  prepare({ scale }) {
    preparations++;
    return async (day, run) => ({ value: scale[0] * randomStream(run.seed, day).next(), threadId, preparations });
  },
};

export const spinJob = {
  name: "test/spin",
  prepare: () => async (_, run) => {
    while (!run.interruption);
    return run.interruption;
  },
};

export const failJob = {
  name: "test/fail",
  prepare: () => async (how) => {
    if (how === "exit") process.exit(3);
    throw how === "input" ? new InputError("loads[1]", "is wrong") : new Error("broken");
  },
};

/** Blocks its thread for a while, and says whether it got to the end. */
export const slowJob = {
  name: "test/slow",
  prepare: (milliseconds) => async (task, run) => {
    for (const end = performance.now() + milliseconds; performance.now() < end; )
      if (run.interruption) return "cut short";
    return task;
  },
};

/** Answers with as many bytes as the task says. */
export const bytesJob = { name: "test/bytes", prepare: () => async (length) => new Uint8Array(length).fill(7) };

export const jobs = [bytesJob, drawJob, spinJob, failJob, slowJob];
