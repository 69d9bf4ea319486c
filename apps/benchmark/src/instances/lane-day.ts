// The synthetic day behind `freightopt init --example ration`. The cities and road miles are real; the rest is made up.
import { join } from "node:path";
import type { Contract } from "@freightopt/contract-assignment";
import type { DeskLoad, DeskProblem } from "@freightopt/dual-frank-wolfe";
import { randomStream } from "@freightopt/foundation";
import { writeTable } from "@freightopt/tables";
import { writeDesk } from "./write-desk.js";

/** The lanes are equally busy. The last has no contract. */
const LANES = [
  { id: "CHI-ATL", origin: "Chicago, IL", destination: "Atlanta, GA", miles: 717, count: 30 },
  { id: "LAX-PHX", origin: "Los Angeles, CA", destination: "Phoenix, AZ", miles: 373, count: 25 },
  { id: "DAL-HOU", origin: "Dallas, TX", destination: "Houston, TX", miles: 239, count: 20 },
  { id: "SEA-BOI", origin: "Seattle, WA", destination: "Boise, ID", miles: 494, count: 0 },
];

export const LANE_FORECAST = { minRequests: 200, maxRequests: 600 };
/** Above any saving that `laneDay` can bring. */
export const LANE_MAX_REWARD = 1500;

const usualRate = (miles: number): number => 10 * Math.round((260 + 1.95 * miles) / 10);

/** Independent, like loads in the order of arrival. Those with few rounds left before pickup are dear on the board. */
export function laneDay(loadCount: number, seed: number, day = 0): DeskProblem {
  const random = randomStream(seed, "lane day", day);
  const loads = Array.from({ length: loadCount }, (_, at): DeskLoad => {
    const { origin, destination, miles } = random.pick(LANES);
    const medianPrice = 5 * Math.round((usualRate(miles) * random.between(0.85, 1.25)) / 5);
    return {
      id: `L${1001 + at}`,
      origin,
      destination,
      alternateCost: Math.round(1.5 * medianPrice),
      curve: { kind: "logistic", medianPrice, priceSpread: Math.round(0.1 * medianPrice) },
      rounds: random.integer(1, 6),
      arrivalProbability: 0.8,
    };
  });
  const contracts = LANES.filter(({ count }) => count > 0).map(
    ({ miles, ...lane }): Contract => ({ ...lane, kind: "lane", rate: usualRate(miles) }),
  );
  return { loads, contracts };
}

export async function writeLaneDay(folder: string, seed: number): Promise<string[]> {
  const { minRequests, maxRequests } = LANE_FORECAST;
  const files = await writeDesk(laneDay((minRequests + maxRequests) / 2, seed), folder);
  const path = join(folder, "forecast.csv");
  await writeTable(path, ["min_requests", "max_requests", "max_reward"], [[minRequests, maxRequests, LANE_MAX_REWARD]]);
  return [...files, path];
}
