import type { FleetProblem } from "@freightopt/fleet-adp";
import { roundFlows } from "@freightopt/fleet-adp/internal";
import { drawCount, poissonChances, randomStream } from "@freightopt/foundation";

const [PLACES, VEHICLES, LOADS_A_DAY, SIDE_MILES] = [40, 200, 250, 1000];

/**
 * Two synthetic days after Godfrey and Powell (§4): today's loads are drawn, and tomorrow's are forecast. Freight runs toward
 * the places that ship little, and the vehicles start there. The size of the map is ours.
 */
export function positioningDays(seed: number, number: number): FleetProblem {
  const random = randomStream(seed, "positioning days", number);
  const places = Array.from({ length: PLACES }, (_, at) => ({
    name: `P${at + 1}`,
    east: random.between(0, SIDE_MILES),
    north: random.between(0, SIDE_MILES),
    outbound: random.next(),
  }));
  const lanes = places.flatMap((from) =>
    places
      .filter((to) => to !== from)
      .map((to) => ({
        origin: from.name,
        destination: to.name,
        miles: Math.hypot(from.east - to.east, from.north - to.north),
        travelPeriods: 1,
        weight: from.outbound * (1 - to.outbound),
      })),
  );
  const allWeight = lanes.reduce((sum, { weight }) => sum + weight, 0);
  const forecast = lanes.map(({ origin, destination, miles, weight }) => ({
    origin,
    destination,
    period: 2,
    profit: 0.7 * miles,
    meanCount: (LOADS_A_DAY * weight) / allWeight,
  }));
  const allInbound = places.reduce((sum, { outbound }) => sum + 1 - outbound, 0);
  const shares = places.map(({ outbound }) => (VEHICLES * (1 - outbound)) / allInbound);
  return {
    periods: 2,
    lanes,
    vehicleTypes: [{ type: "van", emptyCostPerMile: 1 }],
    fleet: roundFlows(shares, shares).map((count, at) => ({ location: places[at]!.name, count })),
    loads: forecast.map(({ meanCount, ...freight }, at) => ({
      ...freight,
      id: `L${at + 1}`,
      period: 1,
      count: drawCount(poissonChances(meanCount), random),
    })),
    forecast,
  };
}
