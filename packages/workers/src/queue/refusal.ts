/** A reply of Redis's which shows that trying again is of no use. */
export interface Refusal {
  readonly kind: "denied" | "cluster";
  /** What Redis does, in words that follow its name, and the remedy. */
  readonly message: string;
}

/** As ioredis reports an error of the server's. */
export type ReplyError = Error & { readonly command?: { readonly name: string } };

/** The libraries send these as a courtesy, and do without them. */
const NEEDLESS = ["client", "quit"];
const ALLOW = 'allow this user "~freightopt:* +@all -@dangerous", or the commands listed in docs/queue.md';

export function refusalIn({ message, command }: ReplyError): Refusal | undefined {
  if (NEEDLESS.includes(command?.name ?? "")) return undefined;
  if (/^(CROSSSLOT|MOVED|ASK|CLUSTERDOWN) /.test(message))
    return { kind: "cluster", message: "is part of a cluster, which the queue cannot use; give it a single server" };
  const denied = (what: string): Refusal => ({ kind: "denied", message: `denies ${what}; ${ALLOW}` });
  if (/^NOPERM .*\bkeys?\b/.test(message)) return denied("the queue's keys");
  if (/^(NOPERM|ERR unknown command)/.test(message)) return denied(`the command ${command?.name.toUpperCase()}`);
  if (/user executing the script|ACL failure in script|Unknown Redis command called from/.test(message))
    return denied("a command in one of the queue's scripts (its ACL LOG says which)");
  return undefined;
}

export const sizeOf = ({ length }: Uint8Array | string): string =>
  `${Math.ceil(length / 1000).toLocaleString("en-US")} kB`;

/** Why Redis did not take a value, in words that follow its name, and the remedy. */
export function whyNotStored(what: string, value: Uint8Array | string, reason: string): string {
  const named = `${what} of ${sizeOf(value)}`;
  return /\bOOM\b/.test(reason)
    ? `has no room for ${named}; raise its maxmemory`
    : `does not take ${named} (${reason}); see its log, its proto-max-bulk-len and its client-query-buffer-limit`;
}
