import type { Progress } from "@freightopt/foundation";
import type { SingleBar } from "cli-progress";
import { fixed, percent } from "./format.js";

export interface ProgressDisplay {
  update(progress: Progress): void;
  /** Clears the bar, so that something else can be printed. A later update draws it again. */
  clear(): void;
  /** Nothing more is shown unasked. */
  end(): void;
}

const QUIET_START_MS = 1000;
const LOG_INTERVAL_MS = 2000;
/** How long a line that is due waits for news, before it repeats the last. */
const SILENCE_MS = 500;

function describe({ stage, fraction, objective, gap }: Progress): string {
  const parts = [fraction === undefined ? stage : `${stage} ${percent(fraction, 0)}`];
  if (objective !== undefined && Number.isFinite(objective)) parts.push(`best ${fixed(objective, 2)}`);
  if (gap !== undefined && Number.isFinite(gap)) parts.push(`gap ${percent(gap, 3)}`);
  return parts.join(", ");
}

/** A log or a pipe gets a line now and then, even while a solver is silent, and nothing at all from a quick run. */
function logLines(): ProgressDisplay {
  let latest: Progress | undefined;
  let nextLineAt = QUIET_START_MS;
  const print = (): void => {
    const now = performance.now();
    if (now < nextLineAt) return;
    nextLineAt = now + LOG_INTERVAL_MS;
    process.stderr.write(`[${fixed(now / 1000)} s] ${latest ? describe(latest) : "working"}\n`);
  };
  const timer = setInterval(() => performance.now() > nextLineAt + SILENCE_MS && print(), SILENCE_MS / 2).unref();
  return {
    update(progress) {
      latest = progress;
      print();
    },
    clear() {},
    end: () => clearInterval(timer),
  };
}

async function terminalBar(): Promise<ProgressDisplay> {
  const { SingleBar } = await import("cli-progress");
  let bar: SingleBar | undefined;
  const timer = setTimeout(
    () => bar ?? display.update({ stage: "working", iteration: 0, elapsedMs: 0 }),
    QUIET_START_MS,
  ).unref();
  const display: ProgressDisplay = {
    end: () => clearTimeout(timer),
    update(progress) {
      if (!bar) {
        bar = new SingleBar({ format: "[{bar}] {text}", barsize: 20, clearOnComplete: true, gracefulExit: false });
        bar.start(1, 0, { text: progress.stage });
      }
      bar.update(progress.fraction ?? 0, { text: describe(progress) });
    },
    clear() {
      bar?.stop();
      bar = undefined;
    },
  };
  return display;
}

/** Shows progress on stderr. */
export async function progressDisplay(): Promise<ProgressDisplay> {
  return process.stderr.isTTY ? terminalBar() : logLines();
}
