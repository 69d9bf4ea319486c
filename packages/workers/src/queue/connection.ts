import { isIP } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { InputError, SolverError } from "@freightopt/foundation";
import { Redis, type RedisOptions } from "ioredis";
import { keys } from "./layout.js";
import { type Refusal, type ReplyError, refusalIn } from "./refusal.js";

export interface QueueAddress {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. No message repeats the password. */
  readonly url: string;
  /** Tasks go only to workers with the same version and major version of Node, since others might compute other results. */
  readonly version?: string;
  /** Modules, usually the workers' `modules`. Tasks go only to workers where these and their imports are the same code. */
  readonly code?: readonly (string | URL)[];
  /** Told of waits, losses and recoveries, in words for the user. */
  readonly onNotice?: (message: string) => void;
}

export const ADDRESS_FIELDS = { url: true, version: true, code: true, onNotice: true } as const;

const CONNECT_MS = 5000;
const RETRY_MS = 250;
/** A socket that owes an answer for this long is taken for dead, and opened again. */
const SILENCE_MS = 30_000;
/** No Redis can be set to hang up on a value below this size. */
const SAFE_BYTES = 1_000_000;

export const ignore = (): undefined => undefined;

/** The value, or undefined if it is not there in time or `signal` aborts first. */
export async function within<Value>(
  milliseconds: number,
  work: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value | undefined> {
  const done = new AbortController();
  const ending = signal ? AbortSignal.any([done.signal, signal]) : done.signal;
  try {
    return await Promise.race([work, delay(milliseconds, undefined, { signal: ending }).catch(ignore)]);
  } finally {
    done.abort();
  }
}

function optionsOf(url: string): RedisOptions {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(url);
    const host = hostname.replace(/^\[|\]$/g, "");
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname + search + hash))
      return {
        host,
        port: Number(port || 6379),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        db: Number(pathname.slice(1)),
        // Hosted servers tell their customers apart by the name.
        tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
  } catch {
    // The parser's own error would repeat the URL.
  }
  throw new InputError(
    "url",
    "expected redis://[:password@]host[:port][/database], or rediss:// for TLS; in a password, write / as %2F, # as %23, ? as %3F and % as %25",
  );
}

/** A link to Redis that mends itself. While it is down, commands wait. */
export class Connection {
  readonly redis: Redis;
  /** For messages. */
  readonly name: string;
  readonly #password: string | undefined;
  /** The first lasting refusal on any of its sockets, whoever sent the command. */
  refusal: Refusal | undefined;
  onRefusal: (refusal: Refusal) => void = ignore;
  readonly #clients = new Set<Redis>();
  #isClosed = false;

  private constructor(url: string) {
    const options = optionsOf(url);
    this.name = `Redis at ${options.host}:${options.port}`;
    this.#password = options.password;
    this.redis = this.#client({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => (this.#isClosed ? null : RETRY_MS),
      socketTimeout: SILENCE_MS,
      disconnectTimeout: 0,
      // The check would need INFO, which is often denied. In its place, a command that meets a loading server is sent again.
      enableReadyCheck: false,
      reconnectOnError: (error) => {
        this.#hear(error);
        return error.message.startsWith("LOADING") && 2;
      },
    });
  }

  #hear(error: ReplyError): void {
    const refusal = refusalIn(error);
    if (!refusal || this.refusal || this.#isClosed) return;
    this.refusal = { ...refusal, message: `${this.name} ${refusal.message}` };
    this.onRefusal(this.refusal);
  }

  /** Duplicates are counted in, since BullMQ can leave its own trying forever when it is closed during an outage. */
  #client(options: RedisOptions): Redis {
    const client = new Redis(options).on("error", ignore);
    client.duplicate = ((changes: RedisOptions) => this.#client({ ...options, ...changes })) as Redis["duplicate"];
    this.#clients.add(client);
    return client;
  }

  /** A large value gets a socket of its own that is not mended: Redis may hang up on it, and it would be sent for ever. */
  async store(value: Uint8Array, write: (redis: Redis) => Promise<unknown>): Promise<unknown> {
    if (value.length < SAFE_BYTES || this.#isClosed) return write(this.redis);
    const client = this.redis.duplicate({ retryStrategy: () => null });
    try {
      return await write(client);
    } finally {
      client.disconnect();
      this.#clients.delete(client);
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const client of this.#clients) client.disconnect();
  }

  /** A cluster, or a denial of scripts or of the queue's keys, shows in `refusal` at once. */
  static async open(url: string, signal?: AbortSignal): Promise<Connection> {
    const connection = new Connection(url);
    const { redis, name } = connection;
    const outcome = await within(
      CONNECT_MS,
      new Promise<Error | "ready">((resolve) => {
        // In a cluster, these two keys lie in different slots.
        const probe = () => redis.eval("return 1", 2, keys.workers, keys.lease("probe")).catch(ignore);
        redis.once("error", resolve).once("ready", () => probe().then(() => resolve("ready")));
        redis.connect().catch(ignore);
      }),
      signal,
    );
    if (outcome === "ready") return connection;
    connection.close();
    if (!outcome) signal?.throwIfAborted();
    const reason = outcome ? connection.describe(outcome) : `no answer in ${CONNECT_MS / 1000} s`;
    if (/WRONGPASS|NOAUTH/.test(reason))
      throw new InputError("url", `${name} refused the password; give the right one, as in redis://:password@host`);
    const refusal = outcome && refusalIn(outcome);
    if (refusal) throw new SolverError(`${name} ${refusal.message}`);
    throw new SolverError(`cannot use ${name} (${reason}); check the address, and that it is running`);
  }

  readonly refusedBy = (error: Error): string => `${this.name} refused a command (${this.describe(error)})`;

  describe({ message, code }: Error & { readonly code?: string }): string {
    const text = code ?? message;
    return this.#password ? text.replaceAll(this.#password, "***") : text;
  }
}
