/*
 * Keeps a run from writing over what it read, or over a table that is not a result. A result is known by a stamp in the
 * last digits of its modification time, which any edit or plain copy destroys, so no list of files has to be kept.
 */
import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { type BigIntStats, createReadStream } from "node:fs";
import { copyFile, mkdtemp, open, stat, utimes } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "@freightopt/foundation";

export interface GuardOptions {
  /** Where a table in the way is moved aside, and not refused. */
  mayReplace(path: string): boolean;
  warn(message: string): void;
}

interface Guard extends GuardOptions {
  /** By device and inode, so that links and other spellings count. */
  readonly read: Set<string>;
  /** By full path: told of the copy that is kept when the file changes. */
  readonly keepers: Map<string, (copy: string) => void>;
}

export interface StagedFile {
  readonly path: string;
  /** `path` with links followed, so that a link stays a link. */
  readonly target: string;
  readonly temporary: string;
}

/** A stamp is one of `slots` times, each this many microseconds apart, within the last second. */
const STAMP = { slots: 200_000, width: 5 };
const HEADER_BYTES = 4096;

const guards = new AsyncLocalStorage<Guard>();
const identityOf = ({ dev, ino }: { dev: number | bigint; ino: number | bigint }): string => `${dev} ${Number(ino)}`;
const statIfAny = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(() => undefined);
const isTable = (path: string): boolean => extname(path) === ".csv";

/** Guards every read and write of this package that `work` makes. */
export const guardingFiles = <Result>(options: GuardOptions, work: () => Promise<Result>): Promise<Result> =>
  guards.run({ ...options, read: new Set(), keepers: new Map() }, work);

export const noteRead = (found: { dev: number; ino: number }): unknown =>
  guards.getStore()?.read.add(identityOf(found));

/** For a stored file that was read in order to be brought up to date. */
export async function allowUpdate(path: string): Promise<void> {
  const found = await statIfAny(path);
  if (found) guards.getStore()?.read.delete(identityOf(found));
}

/** If a later write changes this file, it is first copied to a numbered name. */
export const keepIfReplaced = (path: string, onKept: (copy: string) => void): unknown =>
  guards.getStore()?.keepers.set(resolve(path), onKept);

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

async function areSame(one: string, other: string): Promise<boolean> {
  if ((await stat(one)).size !== (await stat(other)).size) return false;
  return (await digestOf(one)) === (await digestOf(other));
}

/** Copies a file to the first name such as `plan-earlier-1.json` that is free, or that holds the same already. */
export async function copyAside(path: string): Promise<string> {
  for (let number = 1; ; number++) {
    const copy = join(dirname(path), `${basename(path, extname(path))}-earlier-${number}${extname(path)}`);
    const found = await statIfAny(copy);
    if (!found) await copyFile(path, copy);
    if (!found || (found.isFile() && (await areSame(path, copy)))) return copy;
  }
}

/** The first line of a file, or its start if that is very long. */
export async function headerOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEADER_BYTES)).finally(() => file.close());
  return buffer
    .toString("utf8", 0, bytesRead)
    .replace(/^\ufeff/, "")
    .split(/\r?\n/, 1)[0]!;
}

const slotFor = (size: bigint): number => Number((size * 7919n + 1009n) % BigInt(STAMP.slots));

const isStamped = ({ mtimeNs, size }: BigIntStats): boolean =>
  Math.floor(Number(mtimeNs / 1000n) / STAMP.width) % STAMP.slots === slotFor(size);

async function stamp(path: string): Promise<void> {
  const { size, atime, mtimeNs } = await stat(path, { bigint: true });
  const slot = Math.floor(Number(mtimeNs / 1000n) / STAMP.width / STAMP.slots) * STAMP.slots + slotFor(size);
  const seconds = ((slot + 0.5) * STAMP.width) / 1e6;
  await utimes(path, atime, seconds > Date.now() / 1000 ? seconds - 1 : seconds).catch(() => undefined);
}

type Verdict = "replace" | "keep" | "was-read" | "not-ours";

async function judge({ path, temporary }: StagedFile, { read, mayReplace }: Guard): Promise<Verdict> {
  const found = await statIfAny(path);
  if (!found || found.size === 0n) return "replace";
  const wasRead = read.has(identityOf(found));
  if (!isTable(path)) return wasRead ? "was-read" : "replace";
  if ((!wasRead && isStamped(found)) || (await areSame(path, temporary))) return "replace";
  const [theirs, ours] = [`${await headerOf(path)},`, `${await headerOf(temporary)},`];
  // An earlier result may be read to go on from it.
  if (wasRead) return theirs === ours ? "keep" : "was-read";
  const isAlike = theirs.startsWith(ours) || ours.startsWith(theirs);
  // A file system with a coarse clock holds no stamp, so there the columns must do.
  if (isAlike && !isStamped((await statIfAny(temporary))!)) return "replace";
  return isAlike || mayReplace(path) ? "keep" : "not-ours";
}

/** Refusing must not cost the run its results. */
async function refusal(staged: readonly StagedFile[], path: string, verdict: Verdict): Promise<InputError> {
  const folder = await mkdtemp(join(tmpdir(), "freightopt-results-"));
  for (const file of staged) await copyFile(file.temporary, join(folder, basename(file.path)));
  const why = verdict === "was-read" ? "this run read it" : "freightopt did not write it";
  return new InputError(
    path,
    `a result of the same name would write over it, but ${why}; name another folder with --out. This run's results are in ${folder}`,
  );
}

/** Throws if the staged files may not take their places, and otherwise keeps a copy of whatever would be lost. */
export async function clearTheWay(staged: readonly StagedFile[]): Promise<void> {
  const guard = guards.getStore();
  if (!guard) return;
  const toKeep: string[] = [];
  for (const file of staged) {
    if (isTable(file.path)) await stamp(file.temporary);
    const verdict = await judge(file, guard);
    if (verdict === "keep") toKeep.push(file.path);
    else if (verdict !== "replace") throw await refusal(staged, file.path, verdict);
  }
  for (const path of toKeep) guard.warn(`${path} is replaced, and what it held is now in ${await copyAside(path)}`);
  for (const { path, temporary } of staged) {
    const onKept = guard.keepers.get(resolve(path));
    if (onKept && (await statIfAny(path)) && !(await areSame(path, temporary))) onKept(await copyAside(path));
  }
}
