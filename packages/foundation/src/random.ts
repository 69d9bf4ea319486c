import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

export interface RandomStream {
  /** Uniform on [0, 1). */
  next(): number;
  /** Uniform on [min, max). */
  between(min: number, max: number): number;
  /** A whole number from `min` to `max`, both included. */
  integer(min: number, max: number): number;
  normal(mean?: number, standardDeviation?: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** Stirs one word into a hash, so that keys one bit apart give unrelated states. */
function stir(hash: number, word: number): number {
  let mixed = (hash ^ word) + 0x9e3779b9;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

function stirKey(hash: number, key: string | number): number {
  if (typeof key === "number") return stir(stir(hash, key | 0), Math.floor(key / 2 ** 32));
  let stirred = stir(hash, ~key.length);
  for (let at = 0; at < key.length; at++) stirred = stir(stirred, key.charCodeAt(at));
  return stirred;
}

/**
 * The stream named by a seed and keys (words and whole numbers), such as `(7, "evaluation", day)`.
 * The same name always gives the same numbers, and different names independent ones. Give each sample its own
 * stream: results then do not depend on how samples are spread over threads, and policies meet the same days.
 */
export function randomStream(seed: number, ...keys: readonly (string | number)[]): RandomStream {
  const state = [1, 2, 3, 4].map((lane) => keys.reduce<number>(stirKey, stirKey(stir(0, lane), seed)));
  const generator = xoroshiro128plusFromState(state);
  const next = (): number => uniformFloat64(generator);
  const integer = (min: number, max: number): number => uniformInt(generator, min, max);
  return {
    next,
    integer,
    between: (min, max) => min + (max - min) * next(),
    normal: (mean = 0, standardDeviation = 1) =>
      mean + standardDeviation * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    pick: (items) => items[integer(0, items.length - 1)]!,
  };
}
