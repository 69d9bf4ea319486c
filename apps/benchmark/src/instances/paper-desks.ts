// The synthetic instances of Kaminsky, Kumar and Lederman, "Coordinating Spot and Contract Supply in Freight Marketplaces".
import type { DeskLoad, DeskProblem } from "@freightopt/dual-frank-wolfe";
import { type RandomStream, randomStream } from "@freightopt/foundation";

type Market = Pick<DeskLoad, "curve" | "alternateCost">;

const uniformMarket = (alternateCost: number): Market => ({
  curve: { kind: "uniform", minPrice: 100, maxPrice: 200 },
  alternateCost,
});

/** Example 1: a thousand identical loads on one lane. */
export function exampleOne({ trucks = 700, alternateCost = 300 } = {}): DeskProblem {
  return {
    loads: Array.from({ length: 1000 }, (_, at) => ({
      id: `L${at + 1}`,
      origin: "O",
      destination: "D",
      ...uniformMarket(alternateCost),
    })),
    contracts: [{ id: "lane", kind: "lane", origin: "O", destination: "D", count: trucks }],
  };
}

function bipartite(random: RandomStream, pairChance: number, market: () => Market): DeskProblem {
  const side = (origin: string, destination: string): DeskLoad[] =>
    Array.from({ length: 50 }, (_, at) => ({ id: `${origin}${at + 1}`, origin, destination, ...market() }));
  const outbound = side("O", "D");
  const inbound = side("D", "O");
  const pairs = outbound.flatMap(({ id: outboundLoadId }) =>
    inbound.filter(() => random.next() < pairChance).map(({ id: returnLoadId }) => ({ outboundLoadId, returnLoadId })),
  );
  return {
    loads: [...outbound, ...inbound],
    contracts: [{ id: "round-trips", kind: "round_trip", origin: "O", count: 25 }],
    pairs,
  };
}

/** G(50, 50, p) of §5.2: 50 loads each way, each pair allowed with a chance, and 25 trucks. */
export function randomGraph(pairChance: number, graph: number, seed: number): DeskProblem {
  return bipartite(randomStream(seed, "random graph", graph), pairChance, () => uniformMarket(300));
}

/** A stand-in for the private instance of Table 1: about 12 partners a load, and unequal logistic curves. */
export function calibratedGraph(premium: number, graph: number, seed: number): DeskProblem {
  const random = randomStream(seed, "calibrated graph", graph);
  return bipartite(random, 0.24, () => {
    const medianPrice = random.between(800, 1600);
    const curve = { kind: "logistic", medianPrice, priceSpread: medianPrice * random.between(0.05, 0.15) } as const;
    return { curve, alternateCost: (1 + premium) * medianPrice };
  });
}

/** Twenty identical loads, twelve trucks and six rounds: small enough to know the best re-pricing exactly. */
export function smallLane(): DeskProblem {
  const market = {
    curve: { kind: "logistic", medianPrice: 1200, priceSpread: 100 },
    rounds: 6,
    arrivalProbability: 0.5,
    alternateCost: 1800,
  } as const;
  return {
    loads: Array.from({ length: 20 }, (_, at) => ({ id: `L${at + 1}`, origin: "O", destination: "D", ...market })),
    contracts: [{ id: "lane", kind: "lane", count: 12 }],
  };
}
