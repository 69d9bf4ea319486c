import type { PricedLane, PricingProblem } from "@freightopt/fleet-adp";
import { randomStream } from "@freightopt/foundation";

export interface PricingRecipe {
  readonly demand: "linear" | "power";
  readonly trucks: number;
  readonly locations?: number;
  readonly periods?: number;
  readonly loadsPerPeriod?: number;
}

/**
 * A synthetic problem after section 4.1 of Topaloglu and Powell's paper on pricing. The map, the cost of 0.5 a mile and
 * the split of the loads are ours, since the paper does not give them. One seed gives one market for every fleet.
 */
export function pricedFleet(recipe: PricingRecipe, seed: number): PricingProblem {
  const { demand, trucks, locations = 20, periods = 7, loadsPerPeriod = 100 } = recipe;
  const random = randomStream(seed, "priced fleet");
  const places = Array.from({ length: locations }, (_, at) => ({
    name: `P${at + 1}`,
    x: random.between(0, 2500),
    y: random.between(0, 1200),
    sends: random.next(),
    receives: random.next(),
  }));
  const pairs = places.flatMap((from) => places.filter((to) => to !== from).map((to) => ({ from, to })));
  const weight = pairs.reduce((sum, { from, to }) => sum + from.sends * to.receives, 0);
  const lanes = pairs.map(({ from, to }): PricedLane => {
    const [currentRate, sensitivity, power] = [
      random.between(0.7, 1.7),
      random.between(0.5, 1.5),
      random.between(1, 3),
    ];
    return {
      origin: from.name,
      destination: to.name,
      miles: Math.hypot(from.x - to.x, from.y - to.y),
      travelPeriods: 1,
      costPerMile: 0.5,
      currentRate,
      ...(demand === "linear"
        ? { elasticity: 1 / sensitivity }
        : { elasticity: sensitivity * power, curvature: power }),
    };
  });
  return {
    periods,
    lanes,
    blocks: "period",
    fleet: places.map(({ name }, at) => ({ location: name, count: Math.floor((trucks + at) / locations) })),
    forecast: pairs.map(({ from, to }) => ({
      origin: from.name,
      destination: to.name,
      meanCount: (loadsPerPeriod * from.sends * to.receives) / weight,
    })),
  };
}

/** One lane of one mile for one period, whose best rate with ample trucks is 1.45. */
export const oneLane = (meanCount: number, trucks: number): PricingProblem => ({
  periods: 1,
  lanes: [
    { origin: "A", destination: "B", miles: 1, travelPeriods: 1, costPerMile: 0.5, currentRate: 1.2, elasticity: 1 },
  ],
  fleet: [{ location: "A", count: trucks }],
  forecast: [{ origin: "A", destination: "B", meanCount }],
});
