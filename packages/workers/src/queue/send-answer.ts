import { setTimeout as delay } from "node:timers/promises";
import { serialize } from "node:v8";
import type { Redis } from "ioredis";
import { type Connection, ignore } from "./connection.js";
import { type Answer, keys, LEASE_MS } from "./layout.js";
import { whyNotStored } from "./refusal.js";

/** Between tries. Redis may be full only until the run has read the answers before this one. */
const PAUSES_MS = [100, 300, 600];

async function push(redis: Redis, key: string, bytes: Buffer): Promise<void> {
  await Promise.all([redis.rpush(key, bytes), redis.pexpire(key, LEASE_MS)]);
}

/** If Redis keeps refusing the answer, the run is told why in its place, and so is the caller. */
export async function sendAnswer(connection: Connection, run: string, answer: Answer): Promise<string | undefined> {
  const [key, bytes] = [keys.answers(run), serialize(answer)];
  let reason = "";
  for (const pause of [0, ...PAUSES_MS]) {
    if (pause) await delay(pause);
    try {
      await connection.store(bytes, (redis) => push(redis, key, bytes));
      return undefined;
    } catch (error) {
      reason = connection.describe(error as Error);
    }
    // Waits out a restart, which is not the fault of this answer.
    await connection.redis.time().catch(ignore);
  }
  const refused = whyNotStored("an answer", bytes, reason);
  // If even this is refused, the task counts as lost, and the run sends it again a few times.
  await push(connection.redis, key, serialize({ id: answer.id, refused } satisfies Answer)).catch(ignore);
  return refused;
}
