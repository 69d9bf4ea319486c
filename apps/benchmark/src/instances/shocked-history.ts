// Synthetic histories with known shocks, to see whether a fit finds them.
import { randomStream } from "@freightopt/foundation";
import type { PastOffer } from "@freightopt/mdp-pricing";

export interface PlantedError {
  readonly marketShock: number;
  readonly laneShock: number;
  /** Of the logistic curve, as a share of its median. */
  readonly spread: number;
}

const WEEKS = 64;
const LANES = 20;
/** The first Monday of 2024. */
const START_HOURS = Date.UTC(2024, 0, 1) / 3_600_000;

/**
 * Each week draws a market factor and one for each lane afresh. A paid rate is one carrier's asking price, and an
 * offer, which is made without knowing the factors, is accepted if it meets that price.
 */
export function shockedHistory(kind: "paid rates" | "offers", planted: PlantedError, seed: number): PastOffer[] {
  const random = randomStream(seed, "shocked history", kind, ...Object.values(planted).map(String));
  const lanes = Array.from({ length: LANES }, (_, at) => {
    const miles = random.integer(150, 1200);
    const usualPrice = (300 + 2 * miles) * Math.exp(random.normal(0, 0.1));
    return { origin: `Origin ${at}`, destination: `Destination ${at}`, miles, usualPrice };
  });
  return Array.from({ length: WEEKS }, (_, week) => {
    const marketLevel = random.normal(0, planted.marketShock);
    return lanes.flatMap(({ usualPrice, ...lane }) => {
      const medianPrice = usualPrice * Math.exp(marketLevel + random.normal(0, planted.laneShock));
      return Array.from({ length: kind === "offers" ? random.integer(4, 14) : random.integer(1, 5) }, () => {
        const chance = random.between(1e-4, 1 - 1e-4);
        const asked = medianPrice * (1 + planted.spread * Math.log(chance / (1 - chance)));
        const price = kind === "offers" ? usualPrice * random.between(0.75, 1.25) : asked;
        const pickupHours = START_HOURS + 168 * (week + random.next());
        return { ...lane, pickupHours, price, accepted: Number(price >= asked) };
      });
    });
  }).flat();
}
