import type { RandomStream } from "./random.js";

/** By count from 0 to `most`, its chance. `most` also takes the chance of all that lies above it. For means up to 700. */
export function poissonChances(mean: number, most = Math.ceil(mean + 12 * Math.sqrt(mean) + 12)): number[] {
  const chances = [Math.exp(-mean)];
  for (let count = 1; count < most; count++) chances.push((chances[count - 1]! * mean) / count);
  return [...chances, Math.max(0, 1 - chances.reduce((total, chance) => total + chance))];
}

/** A count drawn with these chances. */
export function drawCount(chances: readonly number[], random: RandomStream): number {
  let count = 0;
  for (let rest = random.next() - chances[0]!; rest >= 0 && count < chances.length - 1; ) rest -= chances[++count]!;
  return count;
}
