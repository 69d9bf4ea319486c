import { spawn } from "node:child_process";
import { once } from "node:events";
import { PASSWORD, startRedis, until } from "@freightopt/vitest-config/redis";
import { expect, onTestFinished, test } from "vitest";
import { answer, freightopt, MAIN, scratch } from "./harness.js";

const DEMO = ["demo", "--effort", "0.1"];
const NO_SHOCKS = ["--market-shock", "0", "--lane-shock", "0"];
const BACKTEST = ["backtest", ...DEMO, ...NO_SHOCKS, "--no-live", "--samples", "8"];
const SECRET = PASSWORD.slice(0, 6);

/** Starts the command without waiting for it. `ended` gives its JSON. */
function start(cwd, args, env) {
  const child = spawn(process.execPath, [MAIN, ...args, "--json"], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => child.kill("SIGKILL"));
  const run = { stdout: "", stderr: "", kill: (signal) => child.kill(signal) };
  for (const stream of ["stdout", "stderr"])
    child[stream].on("data", (chunk) => {
      run[stream] += chunk;
    });
  const closed = once(child, "close");
  run.ended = async (status = 0) => {
    expect((await closed)[0], run.stderr).toBe(status);
    expect(run.stdout + run.stderr).not.toContain(SECRET);
    return JSON.parse(run.stdout);
  };
  return run;
}

/** Redis and two worker processes, beside some bundled examples. */
async function cluster(...examples) {
  const [cwd, redis] = [scratch(), await startRedis()];
  const workers = [
    start(cwd, ["worker", "--threads", "1", "--queue", redis.url]),
    start(cwd, ["worker", "--threads", "1"], { FREIGHTOPT_QUEUE: redis.url }),
  ];
  for (const example of examples) answer(cwd, "init", example, "--example", example);
  await until(() => workers.every(({ stderr }) => stderr.includes("waiting for tasks")));
  const working = (job) => until(() => workers.every(({ stderr }) => stderr.includes(`working on ${job}`)));
  return { cwd, redis, workers, working };
}

/** Without what a clock measures. */
const timeless = (result) => JSON.stringify(result, (key, value) => (/seconds|elapsed/i.test(key) ? undefined : value));

test("one seed gives one result inline, on threads and on the queue", async () => {
  const { cwd, redis, workers } = await cluster("demo", "fleet", "commitments");
  for (const [job, ...command] of [
    ["dual-frank-wolfe/backtest", "backtest", ...DEMO, "--samples", "2"],
    ["dual-frank-wolfe/sampling", "plan", ...DEMO, ...NO_SHOCKS, "--live-days", "0", "--samples", "4000"],
    ["fleet-adp/play", "fleet", "compare", "fleet", "--policy", "myopic", "--samples", "8"],
    [
      "stochastic-cuts/scenarios",
      "stochastic",
      "solve",
      "commitments",
      "--method",
      "saa",
      "--scenarios",
      "200",
      "--samples",
      "12000",
    ],
  ]) {
    const runOn = async (...place) => timeless(await start(cwd, [...command, "--seed", "7", ...place]).ended());
    const inline = await runOn("--threads", "1");
    expect(await runOn("--threads", "2")).toBe(inline);
    expect(await runOn("--queue", redis.url)).toBe(inline);
    expect(workers[0].stderr + workers[1].stderr).toContain(`working on ${job}`);
  }
  for (const worker of workers) {
    worker.kill("SIGINT");
    expect((await worker.ended()).tasksDone).toBeGreaterThan(0);
  }
});

test("a worker killed in mid-task, and then Redis, leave the result as it is", async () => {
  const { cwd, redis, workers, working } = await cluster("demo");
  const inline = timeless(answer(cwd, ...BACKTEST, "--threads", "1"));
  const run = start(cwd, [...BACKTEST, "--queue", redis.url]);
  await working("dual-frank-wolfe/backtest");
  workers[0].kill("SIGKILL");
  const active = redis.command("keys", "freightopt:*:active");
  expect(redis.command("llen", active)).toBe("2");
  await redis.kill();
  await until(() => run.stderr.includes("does not answer; waiting"));
  await redis.start();
  expect(timeless(await run.ended())).toBe(inline);
  expect(workers[1].stderr).toMatch(/lost Redis.*is back/s);
});

test("Ctrl-C gives the days played so far, and both sides end though Redis is gone", async () => {
  const { cwd, redis, workers } = await cluster("demo");
  const run = start(cwd, [...BACKTEST, "--samples", "100", "--queue", redis.url]);
  await until(() => /playing days ([4-9]|\d\d)/.test(run.stderr));
  await redis.kill();
  for (const each of [run, ...workers]) each.kill("SIGINT");
  const { stoppedBy, days } = await run.ended();
  expect([stoppedBy, days > 2 && days < 100]).toEqual(["signal", true]);
  for (const worker of workers) await worker.ended();
});

test("a worker without INFO obeys its time limit and Ctrl-C, and one that is denied a command ends with an error", async () => {
  const [cwd, redis] = [scratch(), await startRedis()];
  const serve = (name, rules, ...flags) =>
    start(cwd, ["worker", "--threads", "1", "--queue", redis.addUser(name, `~freightopt:* +@all ${rules}`), ...flags]);
  const limited = serve("limited", "-@dangerous", "--time-limit", "1");
  const stopped = serve("stopped", "-@dangerous");
  const denied = serve("denied", "-bzpopmin");
  expect((await limited.ended()).stoppedBy).toBe("time-limit");
  await until(() => stopped.stderr.includes("waiting for tasks"));
  stopped.kill("SIGINT");
  expect((await stopped.ended()).stoppedBy).toBe("signal");
  expect(stopped.stderr).toMatch(/^queue: waiting for tasks .* with code \w{12}\)\nStopping.\n$/);
  expect((await denied.ended(1)).error).toMatch(/denies the command BZPOPMIN; allow/);
});

test("a time limit ends the wait for a worker, and for a silent Redis", async () => {
  const [cwd, redis] = [scratch(), await startRedis()];
  for (const prepare of [() => {}, redis.freeze]) {
    prepare();
    const run = start(cwd, ["demo", "--time-limit", "1", "--queue", redis.url]);
    expect((await run.ended()).stoppedBy).toBe("time-limit");
    expect(run.stderr).toContain("queue: not used, since the run was stopped");
  }
});

test("no worker, no Redis or a wrong URL gives a clear message without the password", async () => {
  const [cwd, redis] = [scratch(), await startRedis()];
  const expectFailure = (status, message, ...args) => {
    const run = freightopt(cwd, ...args, "--json");
    expect([run.status, run.stderr]).toEqual([status, expect.stringMatching(message)]);
    expect(run.stdout + run.stderr).not.toContain(SECRET);
  };
  const { url } = redis;
  expectFailure(1, /no worker on Redis at 127.0.0.1:\d+ is running; start one/, "demo", "--queue", url);
  expectFailure(2, /--queue: Redis at .* refused the password/, "worker", "--queue", url.replace("word", "wrong"));
  expectFailure(2, /--queue: expected redis:.*write \/ as %2F/, "demo", "--queue", url.replace("%2F", "/"));
  expectFailure(2, /unknown option '--queu=redis:\/\/\*\*\*@127/, "demo", `--queu=${url}`);
  expectFailure(2, /redis:\/+\*\*\*@127/, "plan", url);
  await redis.kill();
  for (const command of ["demo", "worker"])
    expectFailure(1, /cannot use Redis at 127.0.0.1:\d+ \(ECONNREFUSED\); check the address/, command, "--queue", url);
});
