import type { RandomStream } from "./random.js";
import { sum } from "./sums.js";

/** Above this mean, the chance of a count of 0 underflows. */
const LARGE_MEAN = 700;
const REACH = 12;

/** The chances below `most`, found from masses relative to the least count that matters. */
function chancesOfLargeMean(mean: number, most: number): number[] {
  const least = Math.floor(mean - REACH * Math.sqrt(mean));
  const masses = [1];
  for (let count = least + 1; count < 2 * mean - least; count++) masses.push((masses.at(-1)! * mean) / count);
  const total = sum(masses);
  return Array.from({ length: most }, (_, count) => (masses[count - least] ?? 0) / total);
}

/** By count from 0 to `most`, its chance. `most` also takes the chance of all that lies above it. */
export function poissonChances(mean: number, most = Math.ceil(mean + REACH * Math.sqrt(mean) + REACH)): number[] {
  const chances = mean > LARGE_MEAN ? chancesOfLargeMean(mean, most) : [Math.exp(-mean)];
  for (let count = chances.length; count < most; count++) chances.push((chances[count - 1]! * mean) / count);
  return [...chances, Math.max(0, 1 - sum(chances))];
}

/** A count drawn with these chances. */
export function drawCount(chances: readonly number[], random: RandomStream): number {
  let count = 0;
  for (let rest = random.next() - chances[0]!; rest >= 0 && count < chances.length - 1; ) rest -= chances[++count]!;
  return count;
}
