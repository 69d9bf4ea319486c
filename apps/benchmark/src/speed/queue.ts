import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { backtest } from "@freightopt/dual-frank-wolfe";
import { type Executor, type Job, Run, runTasks } from "@freightopt/foundation";
import { withExecutor } from "../executors.js";
import { demoDesk } from "../instances/demo-desk.js";
import { announce } from "../output.js";
import { inScratchFolder, median, type SpeedCase, type SpeedTable, timed } from "./speed-case.js";

const MAIN = fileURLToPath(new URL("../main.js", import.meta.url));

export const echoJob: Job<null, Uint8Array, Uint8Array> = {
  name: "benchmark/echo",
  prepare: () => async (task) => task,
};

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a program, and waits until it has printed `cue`. */
function started(children: ChildProcess[], cue: string, program: string, ...args: string[]): Promise<void> {
  const child = spawn(program, args);
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk: Buffer) => chunk.includes(cue) && resolve());
    child.on("error", reject).on("exit", () => reject(new Error(`${program} ended at once`)));
  });
}

/** Tasks a second, with `concurrency` under way at a time. */
async function echoRate(executor: Executor, bytes: number, count: number, concurrency: number): Promise<number> {
  const echo = executor.open(echoJob, null);
  const tasks = new Array<Uint8Array>(count).fill(new Uint8Array(bytes));
  const send = (): Promise<unknown> => runTasks(echo, tasks, { run: new Run(), concurrency });
  await send();
  return count / (await timed(send)).seconds;
}

async function measure(quick: boolean, folder: string, children: ChildProcess[]): Promise<SpeedTable> {
  const port = await freePort();
  const settings = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", "", "--appendonly", "yes"];
  await started(children, "Ready to accept", "redis-server", ...settings);
  const queue = `redis://127.0.0.1:${port}`;
  const [samples, count] = quick ? [10, 100] : [200, 3000];
  const results = new Set<string>();
  const rows: SpeedTable["rows"] = [];
  let alone = 0;
  const addRow = async (Place: string, executor: Executor): Promise<void> => {
    announce(Place);
    const times: number[] = [];
    while (times.length < (quick ? 1 : 3)) {
      const { seconds, result } = await timed(() => backtest(demoDesk(), { samples, executor, live: false }));
      times.push(seconds);
      results.add(JSON.stringify(result));
    }
    alone ||= median(times);
    rows.push({
      Place,
      "Backtest, s": median(times),
      "Speed-up": alone / median(times),
      "One empty task, ms": 1000 / (await echoRate(executor, 8, count, 1)),
      "One of 100 kB, ms": 1000 / (await echoRate(executor, 100_000, count / 10, 1)),
      "Empty tasks a second": await echoRate(executor, 8, count, 32),
    });
  };
  for (const place of ["1 worker", "2 workers"]) {
    await started(children, "waiting for tasks", process.execPath, MAIN, "worker", "--threads", "1", "--queue", queue);
    await withExecutor({ queue }, (executor) => addRow(place, executor));
  }
  await withExecutor({ threads: 2 }, (executor) => addRow("2 threads, no queue", executor));
  if (results.size !== 1) throw new Error("the place changed the backtest's result");
  const note = `${samples} days of the demo, planning included; the median of ${quick ? 1 : 3}. Every run gave the same result, bit for bit.`;
  return {
    rows,
    notes: [note, "Each worker has one thread. Redis, with its append-only file on, shares this machine."],
  };
}

export const queueCase: SpeedCase = {
  description: "A backtest on one worker and on two, and what a task costs on the way",
  measure: (quick) =>
    inScratchFolder(async (folder) => {
      const children: ChildProcess[] = [];
      try {
        return await measure(quick, folder, children);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
        return { rows: [], notes: ["Skipped: it needs redis-server on the PATH."] };
      } finally {
        for (const child of children) child.kill("SIGKILL");
      }
    }),
};
