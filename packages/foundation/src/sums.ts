export function sum(figures: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < figures.length; at++) total += figures[at]!;
  return total;
}

/** Of one figure or more. */
export const mean = (figures: ArrayLike<number>): number => sum(figures) / figures.length;

export function dot(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < one.length; at++) total += one[at]! * other[at]!;
  return total;
}
