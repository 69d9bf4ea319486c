import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";

export const PASSWORD = "s3cret/word";

/** Waits until `check` gives something truthy. */
export const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 20 });

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A redis-server on loopback, with a password, that ends with the running test. */
export async function startRedis({ appendOnly = true, settings: more } = {}) {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), "freightopt-redis-"))];
  const settings = { bind: "127.0.0.1", port, dir: folder, save: "", requirepass: PASSWORD, ...more };
  const args = Object.entries({ ...settings, appendonly: appendOnly ? "yes" : "no" }).flatMap(([name, value]) => [
    `--${name}`,
    String(value),
  ]);
  let server;
  const redis = {
    port,
    url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    /** Gives the URL of a user with these ACL rules. */
    addUser(name, rules) {
      const reply = redis.command("acl", "setuser", name, "reset", "on", `>${PASSWORD}`, ...rules.trim().split(/\s+/));
      if (reply !== "OK") throw new Error(reply);
      return redis.url.replace("//", `//${name}`);
    },
    async start() {
      server = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"] });
      let log = "";
      server.stdout.on("data", (chunk) => {
        log += chunk;
      });
      await once(server, "spawn");
      await until(() => log.includes("Ready to accept connections"));
    },
    /** As in a crash: nothing is flushed first. */
    async kill() {
      if (server.kill("SIGKILL")) await once(server, "exit");
    },
    /** Its sockets stay open and silent, as behind a broken network. */
    freeze: () => server.kill("SIGSTOP"),
    command: (...words) =>
      execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", String(port), ...words], {
        env: { ...process.env, REDISCLI_AUTH: PASSWORD },
        encoding: "utf8",
      }).trim(),
  };
  onTestFinished(async () => {
    await redis.kill();
    rmSync(folder, { recursive: true, force: true });
  });
  await redis.start();
  return redis;
}
