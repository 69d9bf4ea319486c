import { isIP } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { InputError, SolverError } from "@freightopt/foundation";
import { Redis, type RedisOptions } from "ioredis";

export interface QueueAddress {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. No message repeats the password. */
  readonly url: string;
  /** Tasks go only to workers with the same version and major version of Node, since others might compute other results. */
  readonly version?: string;
  /** Told of waits, losses and recoveries, in words for the user. */
  readonly onNotice?: (message: string) => void;
}

const CONNECT_MS = 5000;
const RETRY_MS = 250;
/** A socket that owes an answer for this long is taken for dead, and opened again. */
const SILENCE_MS = 30_000;

export const ignore = (): undefined => undefined;

/** The value, or undefined if it is not there in time. */
export async function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value | undefined> {
  const done = new AbortController();
  try {
    return await Promise.race([work, delay(milliseconds, undefined, { signal: done.signal })]);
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
  readonly #clients: Redis[] = [];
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
    });
  }

  /** Duplicates are counted in, since BullMQ can leave its own trying forever when it is closed during an outage. */
  #client(options: RedisOptions): Redis {
    const client = new Redis(options).on("error", ignore);
    client.duplicate = ((changes: RedisOptions) => this.#client({ ...options, ...changes })) as Redis["duplicate"];
    this.#clients.push(client);
    return client;
  }

  close(): void {
    this.#isClosed = true;
    for (const client of this.#clients) client.disconnect();
  }

  static async open(url: string): Promise<Connection> {
    const connection = new Connection(url);
    const { redis, name } = connection;
    const outcome = await within(
      CONNECT_MS,
      new Promise<Error | "ready">((resolve) => {
        redis.once("error", resolve).once("ready", () => resolve("ready"));
        redis.connect().catch(ignore);
      }),
    );
    if (outcome === "ready") return connection;
    connection.close();
    const reason = outcome ? connection.describe(outcome) : `no answer in ${CONNECT_MS / 1000} s`;
    if (/WRONGPASS|NOAUTH/.test(reason))
      throw new InputError("url", `${name} refused the password; give the right one, as in redis://:password@host`);
    throw new SolverError(`cannot use ${name} (${reason}); check the address, and that it is running`);
  }

  describe({ message, code }: Error & { readonly code?: string }): string {
    const text = code ?? message;
    return this.#password ? text.replaceAll(this.#password, "***") : text;
  }
}
