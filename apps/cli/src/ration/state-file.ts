import { stat } from "node:fs/promises";
import { type Capacity, Rationer } from "@freightopt/contract-assignment";
import { InputCheck, showValue } from "@freightopt/foundation";
import { readJsonFile } from "../shell/text-file.js";
import type { RationFlags } from "./command.js";
import type { Arrivals } from "./read-arrivals.js";

/** Undefined if there is no such file yet. */
export async function readState(path: string): Promise<Rationer | undefined> {
  const isMissing = await stat(path).then(
    () => false,
    ({ code }: NodeJS.ErrnoException) => code === "ENOENT",
  );
  if (isMissing) return undefined;
  const expected = 'a state that "freightopt ration" saved';
  return readJsonFile(path, { expected, root: "state" }, (text) => Rationer.restore(text));
}

const showCapacity = (capacity: Capacity | undefined): string =>
  capacity ? `${capacity.amount}${capacity.maxUse ? ` (at most ${capacity.maxUse} a request)` : ""}` : "none";

/** A day keeps the terms that it began with. Those that a call leaves out are taken from the state. */
export function requireSameDay(saved: Rationer, path: string, arrivals: Arrivals, flags: RationFlags): void {
  const check = new InputCheck();
  const differs = (place: string, what: string, now: unknown, before: unknown): false =>
    check.fail(
      place,
      `got ${what}${now}, but the day in ${path} began with ${before}; put it back, or use a new --state`,
    );
  const kept = { ...saved.problem.forecast, maxReward: saved.problem.maxReward, ...saved.options };
  const given = { ...flags, ...arrivals };
  const settings = ["minRequests", "maxRequests", "maxReward", "pacing", "update", "startPrice", "priceStep"] as const;
  for (const field of settings) {
    if (given[field] !== undefined && given[field] !== kept[field])
      differs(arrivals.locate(field), "", showValue(given[field]), showValue(kept[field]));
  }
  const before = new Map(saved.problem.capacity.map((capacity) => [capacity.id, capacity]));
  const compare = (place: string, id: string, now?: Capacity): void => {
    const [is, was] = [showCapacity(now), showCapacity(before.get(id))];
    if (is !== was) differs(place, `for ${showValue(id)} `, is, was);
    before.delete(id);
  };
  for (const [at, now] of arrivals.capacity.entries()) compare(arrivals.locate(`capacity[${at}]`), now.id, now);
  for (const id of before.keys()) compare(arrivals.isDesk ? "contracts" : "capacity", id);
  check.finish();
}
