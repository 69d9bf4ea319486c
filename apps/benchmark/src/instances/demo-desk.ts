// The synthetic day behind `freightopt demo`. The cities and road miles are real; the loads and prices are made up.
import type { Contract } from "@freightopt/contract-assignment";
import type { DeskLoad, DeskProblem } from "@freightopt/dual-frank-wolfe";
import { randomStream } from "@freightopt/foundation";

type Flow = readonly [origin: string, destination: string, miles: number, loads: number, equipment?: string];

const LONG_HAULS: readonly Flow[] = [
  ["Chicago, IL", "Atlanta, GA", 717, 24],
  ["Los Angeles, CA", "Phoenix, AZ", 373, 26],
  ["Laredo, TX", "Memphis, TN", 880, 16, "reefer"],
  ["Salinas, CA", "Denver, CO", 1290, 10, "reefer"],
  ["Seattle, WA", "Boise, ID", 494, 6],
  ["Kansas City, MO", "Minneapolis, MN", 437, 7],
];

/** Each runs both ways, with fewer loads back. */
const CORRIDORS: readonly Flow[] = [
  ["Dallas, TX", "Houston, TX", 239, 26],
  ["Dallas, TX", "Oklahoma City, OK", 206, 14],
  ["Dallas, TX", "Austin, TX", 195, 12],
  ["Chicago, IL", "Indianapolis, IN", 183, 18],
  ["Chicago, IL", "Milwaukee, WI", 92, 14],
];

const DRAYAGE: readonly (readonly [area: string, ...Flow])[] = [
  ["Inland Empire", "Long Beach, CA", "Ontario, CA", 52, 18],
  ["Inland Empire", "Long Beach, CA", "Riverside, CA", 58, 12],
  ["Harbor", "Long Beach, CA", "Carson, CA", 8, 14],
  ["Harbor", "Long Beach, CA", "Commerce, CA", 20, 12],
];

const TRIANGLE: readonly Flow[] = [
  ["Atlanta, GA", "Chattanooga, TN", 118, 5],
  ["Chattanooga, TN", "Birmingham, AL", 147, 5],
  ["Birmingham, AL", "Atlanta, GA", 147, 5],
];

const RULE_CONTRACTS: readonly Contract[] = [
  { id: "CHI-ATL", kind: "lane", count: 14, origin: "Chicago, IL", destination: "Atlanta, GA", equipment: "van" },
  { id: "LAX-PHX", kind: "lane", count: 16, origin: "Los Angeles, CA", destination: "Phoenix, AZ", equipment: "van" },
  { id: "LRD-REEFER", kind: "lane", count: 9, origin: "Laredo, TX", equipment: "reefer" },
  { id: "SNS-DEN", kind: "lane", count: 5, origin: "Salinas, CA", destination: "Denver, CO", equipment: "reefer" },
  { id: "DAL-HOU", kind: "lane", count: 5, origin: "Dallas, TX", destination: "Houston, TX", equipment: "van" },
  {
    id: "DAL-FLEET",
    kind: "round_trip",
    count: 26,
    origin: "Dallas, TX",
    equipment: "van",
    shiftStart: 5,
    shiftEnd: 21,
  },
  {
    id: "CHI-FLEET",
    kind: "round_trip",
    count: 16,
    origin: "Chicago, IL",
    equipment: "van",
    shiftStart: 5,
    shiftEnd: 20,
  },
  { id: "LGB-DRAYAGE", kind: "regional", count: 12, origin: "Long Beach, CA", shiftStart: 6, shiftEnd: 19 },
];

/** What the bundled demo is told. `demoDesk` itself has none, so that its curves are right. */
export const DEMO_SHOCKS = { marketShock: 0.07, laneShock: 0.1 };

const toNearest = (step: number, value: number): number => Math.round(value / step) * step;

export function demoDesk(seed = 1): DeskProblem {
  const random = randomStream(seed, "demo");
  const loads: DeskLoad[] = [];
  const add = (
    [origin, destination, miles, count, equipment = "van"]: Flow,
    hours: [number, number],
    extra: Partial<DeskLoad> = {},
  ): string[] =>
    Array.from({ length: count }, () => {
      const median = (260 + 1.95 * miles) * (equipment === "reefer" ? 1.18 : 1) * Math.exp(random.normal(0, 0.06));
      const pickupEarliest = toNearest(0.5, random.between(...hours));
      const id = `L${1001 + loads.length}`;
      loads.push({
        id,
        origin,
        destination,
        equipment,
        miles,
        alternateCost: toNearest(10, median * random.between(1.4, 1.6)),
        curve: {
          kind: "logistic",
          medianPrice: toNearest(5, median),
          priceSpread: Math.round(median * random.between(0.08, 0.13)),
        },
        rounds: 4,
        arrivalProbability: 0.8,
        pickupEarliest,
        pickupLatest: pickupEarliest + (extra.area ? 0 : random.pick([1, 2, 2, 3])),
        transitHours: toNearest(0.5, 1.5 + miles / (extra.area ? 35 : 52)),
        ...extra,
      });
      return id;
    });

  for (const flow of LONG_HAULS) add(flow, [6, 18]);
  for (const [home, away, miles, count] of CORRIDORS) {
    add([home, away, miles, count], [5, 8.5]);
    add([away, home, miles, Math.round(0.85 * count)], [10, 14.5]);
  }
  for (const [area, ...flow] of DRAYAGE) add(flow, [6, 15.5], { area });
  const legs = TRIANGLE.map((flow, leg) => add(flow, [5 + 4.5 * leg, 5.5 + 4.5 * leg]));
  const routes = Array.from({ length: 10 }, (_, route) =>
    legs.map((ids, leg) => ids[(route + (route < 5 ? 0 : leg)) % ids.length]!),
  );
  return { loads, contracts: [...RULE_CONTRACTS, { id: "ATL-LOOP", kind: "routes", count: 3, routes }] };
}
