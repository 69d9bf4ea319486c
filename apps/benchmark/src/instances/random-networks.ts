import { randomStream } from "@freightopt/foundation";
import type { Commodity, NetworkArc, RandomNetwork } from "@freightopt/stochastic-cuts";

/**
 * A synthetic network after Powell and Cheung (§5.2), who give only the sizes and the capacities: 10 places on a square of 100
 * in 3 layers, with free waiting, 30 loads that earn their distance, and 100 empty moves that cost half of it.
 */
export function layeredLoads(seed: number, { withFirstStage = false } = {}): RandomNetwork {
  const random = randomStream(seed, "layered loads");
  const places = Array.from({ length: 10 }, (_, at) => ({
    name: `P${at + 1}`,
    east: random.between(0, 100),
    north: random.between(0, 100),
  }));
  const arcs: NetworkArc[] = [];
  for (let layer = withFirstStage ? 0 : 1; layer < 3; layer++) {
    const stage = layer === 0 ? 1 : 2;
    const shuffled = () =>
      places
        .flatMap((from) =>
          places
            .filter((to) => to !== from)
            .map((to) => ({
              from: `${from.name}/${layer}`,
              to: `${to.name}/${layer + 1}`,
              miles: Math.hypot(from.east - to.east, from.north - to.north),
              luck: random.next(),
            })),
        )
        .sort((a, b) => a.luck - b.luck);
    for (const { name } of places) arcs.push({ from: `${name}/${layer}`, to: `${name}/${layer + 1}`, stage });
    for (const { from, to, miles } of shuffled().slice(0, 50)) arcs.push({ from, to, cost: 0.5 * miles, stage });
    for (const { from, to, miles } of shuffled().slice(0, stage === 1 ? 0 : 15))
      arcs.push({
        id: `load ${from} -> ${to}`,
        from,
        to,
        cost: -miles,
        meanCapacity: -0.6 * Math.log(1 - random.next()),
      });
  }
  return {
    arcs,
    supplies: places.map(({ name }) => ({ node: `${name}/${withFirstStage ? 0 : 1}`, units: random.integer(1, 5) })),
  };
}

export interface AirportShape {
  readonly periods: number;
  readonly scenarios: number;
  /** Whether each group of flights has a cost of delay of its own. If not, they could be merged into one commodity. */
  readonly hasOwnCosts?: boolean;
}

/**
 * Synthetic flights to one airport, after Glockner, Nemhauser and Tovey, who give only sizes. Three origins lie 1, 2 and 3 periods
 * away, and each releases 1 to 3 flights a period through the first half. Holding costs 1 on the ground and 3 in the air, and
 * diverting at the end 50. The runway takes 6 or 2, and switches with a chance of 0.25 a period.
 */
export function airport({ periods, scenarios, hasOwnCosts = false }: AirportShape, seed: number): RandomNetwork {
  const random = randomStream(seed, "airport");
  const nodes = [{ id: "landed", time: periods }];
  const [arcs, commodities]: [NetworkArc[], Commodity[]] = [[], []];
  for (const away of [1, 2, 3]) {
    for (let time = 0; time + away < periods; time++) {
      const gate = `origin ${away} at ${time}`;
      nodes.push({ id: gate, time });
      arcs.push({ from: gate, to: `circling at ${time + away}` });
      if (time + away + 1 < periods) arcs.push({ from: gate, to: `origin ${away} at ${time + 1}`, cost: 1 });
      if (time >= periods / 2) continue;
      const quantity = random.integer(1, 3);
      commodities.push({
        id: `flights from ${away} at ${time}`,
        source: gate,
        sink: "landed",
        quantity,
        costFactor: hasOwnCosts ? random.between(0.5, 2) : 1,
      });
    }
  }
  for (let time = 1; time < periods; time++) {
    const from = `circling at ${time}`;
    nodes.push({ id: from, time });
    arcs.push({ id: `runway at ${time}`, from, to: "landed" });
    arcs.push(
      time + 1 < periods
        ? { from, to: `circling at ${time + 1}`, cost: 3 }
        : { id: "divert", from, to: "landed", cost: 50 },
    );
  }
  const capacities = Array.from({ length: scenarios }, (_, at) => {
    const weather = randomStream(seed, "weather", at);
    let isClear = weather.next() < 0.5;
    return Array.from({ length: periods - 1 }, (_, before) => {
      if (before > 0 && weather.next() < 0.25) isClear = !isClear;
      return { scenario: `S${at + 1}`, arc: `runway at ${before + 1}`, capacity: isClear ? 6 : 2 };
    });
  });
  return { nodes, arcs, commodities, capacities: capacities.flat() };
}
