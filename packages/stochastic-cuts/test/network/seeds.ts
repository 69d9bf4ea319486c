import fc from "fast-check";

export const forSeeds = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 1 })), check), { numRuns });
