import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";

export const KINDS = ["lane", "round_trip", "pairs", "regional", "routes", "network", "with lanes", "mixed"];

function randomContract(random, kind, ids, id, scale) {
  const sometimes = (chance, value) => (random.next() < chance ? value : undefined);
  const terms = { id, count: random.pick([0, 1, 1, 2, 2, 3, 20]), rate: sometimes(0.3, scale * random.between(0, 2)) };
  if (kind === "routes") {
    const route = () => [...new Set(Array.from({ length: random.integer(1, 3) }, () => random.pick(ids)))];
    return { ...terms, kind, routes: Array.from({ length: random.integer(1, 7) }, route) };
  }
  if (kind === "network") {
    const states = ["start", "a", "b", "c", "end"];
    const steps = Array.from({ length: 9 }, () => {
      const from = random.integer(0, 3);
      return { from: states[from], to: states[random.integer(from + 1, 4)], loadId: sometimes(0.8, random.pick(ids)) };
    });
    return { ...terms, kind, steps };
  }
  return {
    ...terms,
    kind,
    origin: sometimes(
      kind === "regional" ? 0.2 : 0.7,
      random.pick(["A", "A", "B", ...(kind === "regional" ? ["north"] : [])]),
    ),
    destination: sometimes(0.15, "B"),
    equipment: sometimes(0.2, "van"),
    shiftStart: sometimes(0.3, random.integer(0, 3)),
    shiftEnd: sometimes(0.3, random.integer(7, 14)),
  };
}

/** A synthetic problem of one kind of contract, or of a mix. Some of its loads are twins, and some fit no contract. */
export function smallProblem(kind, seed, mostLoads = 8) {
  const random = randomStream(seed, kind);
  const sometimes = (chance, value) => (random.next() < chance ? value : undefined);
  const scale = random.pick([1, 100, 1000, 300_000]);
  const loads = [];
  for (let at = 0, count = random.integer(Math.min(3, mostLoads), mostLoads); at < count; at++) {
    const [origin, destination] = random.pick(["AB", "AB", "AB", "BA", "BA", "BA", "AC", "CA", "AA"]);
    const pickupEarliest = sometimes(0.9, random.integer(0, 9));
    const fresh = {
      origin,
      destination,
      alternateCost: (random.next() < 0.05 ? 1 : scale) * random.between(1, 3.3),
      equipment: random.pick(["van", "van", "reefer", undefined]),
      area: random.pick(["north", "north", "north", "south", undefined]),
      pickupEarliest,
      pickupLatest: sometimes(0.8, (pickupEarliest ?? 5) + random.integer(0, 3)),
      transitHours: sometimes(0.95, random.integer(1, 4)),
    };
    loads.push({ ...(at > 0 && random.next() < 0.2 ? loads[at - 1] : fresh), id: `load-${at}` });
  }

  const ids = loads.map(({ id }) => id);
  const basic = ["lane", "round_trip", "regional", "routes", "network"];
  const kinds =
    {
      pairs: ["round_trip"],
      "with lanes": ["round_trip", "lane", "lane"],
      mixed: Array.from({ length: random.integer(2, 4) }, () => random.pick(basic)),
    }[kind] ?? Array(random.pick([1, 1, 2])).fill(kind);
  const hasPairs = kind === "pairs" || (kinds.length > 2 && random.next() < 0.4);
  const allPairs = ids.flatMap((outboundLoadId) => ids.map((returnLoadId) => ({ outboundLoadId, returnLoadId })));
  return {
    loads,
    contracts: kinds.map((each, at) => randomContract(random, each, ids, `contract-${at}`, scale)),
    pairs: hasPairs
      ? allPairs.filter((pair) => pair.outboundLoadId !== pair.returnLoadId && random.next() < 0.3)
      : undefined,
  };
}

export const seeds = fc.noShrink(fc.noBias(fc.nat()));
