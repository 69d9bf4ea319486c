import type { FleetProblem } from "@freightopt/fleet-adp";
import { type RandomStream, randomStream } from "@freightopt/foundation";
import { pickByWeight } from "@freightopt/foundation/internal";

export const MILES_A_PERIOD = 200;

export interface QueueShape {
  readonly types: number;
  /** The chance that a type can haul a class other than its own. */
  readonly substitution: number;
  readonly loads: number;
  readonly vehicles: number;
  readonly periods?: number;
  readonly terminals?: number;
}

/** By their numbers in Table 1 of Powell and Carvalho. */
export const QUEUE_SETS = {
  1: { types: 5, substitution: 0.3, loads: 2000, vehicles: 600 },
  2: { types: 5, substitution: 0.1, loads: 2000, vehicles: 660 },
  6: { types: 5, substitution: 0.6, loads: 2000, vehicles: 510 },
  9: { types: 5, substitution: 0.9, loads: 2000, vehicles: 420 },
  10: { types: 2, substitution: 0.3, loads: 2000, vehicles: 450 },
  24: { types: 10, substitution: 0.3, loads: 6000, vehicles: 2000 },
  25: { types: 20, substitution: 0.3, loads: 6000, vehicles: 2100 },
} satisfies Record<number, QueueShape>;

export interface Terminal {
  readonly name: string;
  readonly east: number;
  readonly north: number;
  /** Its weight as an origin. One less this is its weight as a destination. */
  readonly outbound: number;
}

export const terminalsOn = (count: number, sideMiles: number, random: RandomStream): Terminal[] =>
  Array.from({ length: count }, (_, at) => ({
    name: `T${at + 1}`,
    east: random.between(0, sideMiles),
    north: random.between(0, sideMiles),
    outbound: random.next(),
  }));

export const milesBetween = (from: Terminal, to: Terminal): number =>
  Math.ceil(Math.hypot(from.east - to.east, from.north - to.north));

/** Draws items in proportion to their weights. */
export function drawing<Item>(
  items: readonly Item[],
  weightOf: (item: Item) => number,
  random: RandomStream,
): () => Item {
  const weights = items.map(weightOf);
  return () => items[pickByWeight(weights, random.next())]!;
}

/**
 * A synthetic book after Powell and Carvalho (§4), whose map, rates and profits are not published: 40 terminals on a square of
 * 1,000 miles, periods of 4 hours at 50 mph, windows of 0 to 40 hours, 0.70 a loaded mile and 1.00 an empty one.
 */
export function queueBook(
  { types, substitution, loads, vehicles, periods = 40, terminals: size = 40 }: QueueShape,
  seed: number,
): FleetProblem {
  const random = randomStream(seed, "queue book");
  const terminals = terminalsOn(size, 1000, random);
  const kinds = Array.from({ length: types }, (_, at) => at);
  const canHaul = kinds.map((type) => kinds.filter((loadClass) => loadClass === type || random.next() < substitution));
  const mixes = new Map(
    terminals.map((terminal) => {
      const shares = kinds.map(() => -Math.log(1 - random.next()));
      const drawClass = drawing(kinds, (loadClass) => shares[loadClass]!, random);
      const drawType = drawing(
        kinds,
        (type) => canHaul[type]!.reduce((sum, loadClass) => sum + shares[loadClass]!, 0),
        random,
      );
      return [terminal, { drawClass, drawType }];
    }),
  );
  const pairs = terminals.flatMap((from) => terminals.filter((to) => to !== from).map((to) => [from, to] as const));
  const drawPair = drawing(pairs, ([from, to]) => from.outbound * (1 - to.outbound), random);
  return {
    periods,
    lanes: pairs.map(([from, to]) => {
      const miles = milesBetween(from, to);
      return { origin: from.name, destination: to.name, miles, travelPeriods: Math.ceil(miles / MILES_A_PERIOD) };
    }),
    vehicleTypes: kinds.map((type) => ({ type: `V${type + 1}`, emptyCostPerMile: 1 })),
    suitability: kinds.flatMap((type) =>
      canHaul[type]!.map((loadClass) => ({ type: `V${type + 1}`, loadClass: `C${loadClass + 1}`, factor: 1 })),
    ),
    fleet: Array.from({ length: vehicles }, () => {
      const terminal = random.pick(terminals);
      return { type: `V${mixes.get(terminal)!.drawType() + 1}`, location: terminal.name };
    }),
    loads: Array.from({ length: loads }, (_, at) => {
      const [from, to] = drawPair();
      const period = random.integer(1, periods - 10);
      return {
        id: `L${at + 1}`,
        origin: from.name,
        destination: to.name,
        loadClass: `C${mixes.get(from)!.drawClass() + 1}`,
        period,
        latestPeriod: period + random.integer(0, 10),
        profit: 0.7 * milesBetween(from, to),
      };
    }),
  };
}
