import { sum } from "@freightopt/foundation/internal";

/** In weeks, from the longest memory to the shortest. */
const HALF_LIVES = [Infinity, 26, 13, 8, 4, 2];
/** A forecast is judged by how well it stands for about a month. */
const WEEKS_AHEAD = 4;

/** The squared errors, scaled as for Poisson counts, of foretelling each lane's next weeks from its smoothed past. */
function errorOf(lanes: readonly (readonly number[])[], halfLife: number): number {
  const kept = 0.5 ** (1 / halfLife);
  let error = 0;
  for (const weeks of lanes) {
    const scale = Math.max(1, sum(weeks) / weeks.length);
    let [loads, weight] = [0, 0];
    for (let week = 0; week + WEEKS_AHEAD < weeks.length; week++) {
      loads = kept * loads + weeks[week]!;
      weight = kept * weight + 1;
      for (let ahead = 1; ahead <= WEEKS_AHEAD; ahead++) error += (weeks[week + ahead]! - loads / weight) ** 2 / scale;
    }
  }
  return error;
}

/**
 * Lanes come and go, so old loads may say little. Gives the half-life of memory that would have foretold the history best,
 * and by lane, its smoothed rate at the end over its mean rate. `ages` are each lane's loads, in days before the end.
 */
export function recentLevels(
  ages: readonly (readonly number[])[],
  days: number,
): { halfLifeWeeks: number; levels: number[] } {
  const weekCount = Math.floor(days / 7);
  const byWeek = ages.map((own) => {
    const weeks = new Array<number>(weekCount).fill(0);
    for (const age of own) if (age < 7 * weekCount) weeks[weekCount - 1 - Math.floor(age / 7)]!++;
    return weeks;
  });
  const errors = HALF_LIVES.map((halfLife) => errorOf(byWeek, halfLife));
  const least = Math.min(...errors);
  const halfLifeWeeks = HALF_LIVES[errors.findIndex((error) => error <= least + 1e-9)]!;
  // A whole week has one weight, so that no weekday is favoured.
  const weightAt = (age: number): number => 0.5 ** (Math.floor(age / 7) / halfLifeWeeks);
  const meanWeight = (some: readonly number[]): number =>
    some.reduce((sum, age) => sum + weightAt(age), 0) / some.length;
  const ofAllDays = meanWeight(Array.from({ length: days }, (_, age) => age));
  return { halfLifeWeeks, levels: ages.map((own) => meanWeight(own) / ofAllDays) };
}
