/** The chance that a standard normal variable is at most `limit`, by its power series; right to about 1e-12. */
export function normalBelow(limit: number): number {
  if (Math.abs(limit) > 7) return limit > 0 ? 1 : 0;
  let total = limit;
  for (let odd = 3, term = limit; Math.abs(term) > 1e-16 * Math.abs(total); odd += 2) {
    term *= (limit * limit) / odd;
    total += term;
  }
  return 0.5 + (total * Math.exp((-limit * limit) / 2)) / Math.sqrt(2 * Math.PI);
}
