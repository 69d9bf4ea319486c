import { drawCount, poissonChances, randomStream } from "@freightopt/foundation";
import type { Sales } from "@freightopt/inventory-adp";

/** Synthetic days of Poisson demand with a mean of 20, on each of which 14 to 26 units were provided. */
export function censoredSales(days: number, seed: number): Sales[] {
  const [random, chances] = [randomStream(seed, "censored sales"), poissonChances(20)];
  return Array.from({ length: days }, () => {
    const provided = random.integer(14, 26);
    return { provided, used: Math.min(provided, drawCount(chances, random)) };
  });
}
