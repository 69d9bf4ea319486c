/**
 * The weight of one pass's marginals in the smoothed values. It holds for a while, since a weight that shrinks from the start
 * never gets away from the first zeros. Then it shrinks, so that the plans settle.
 */
export const smoothingIn = (pass: number): number => 0.15 * Math.min(1, 15 / pass);
