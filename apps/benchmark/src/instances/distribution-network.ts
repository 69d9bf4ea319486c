import { drawCount, poissonChances, randomStream } from "@freightopt/foundation";
import { defineProgram, type StageBuilder, type StochasticProgram, type Term } from "@freightopt/stochastic-cuts";

const SCENARIOS = 100;
const COST = { production: 10, firstMile: 0.05, transfer: 2, secondMile: 0.1 };
const REVENUES = [
  [30, 40],
  [20, 30],
] as const;

/**
 * The two-stage model of §7.2 of the SPAR paper, which gives no figures, so these are ours. Plants ship before demand
 * is known, and any place may then send stock on to a customer. Capacity equals mean demand. It maximises profit.
 */
export function distributionNetwork(locations: number, seed: number): StochasticProgram {
  const random = randomStream(seed, "distribution", locations);
  const places = Array.from({ length: locations }, (_, at) => ({
    name: `place ${at}`,
    east: random.between(0, 100),
    north: random.between(0, 100),
  }));
  type Place = (typeof places)[number];
  const miles = (from: Place, to: Place): number => Math.hypot(from.east - to.east, from.north - to.north);
  const plants = places.slice(0, Math.round(0.3 * locations));
  const customers = places.slice(plants.length);
  const markets = customers.flatMap((customer) =>
    REVENUES.map(([low, high], rank) => ({
      name: `sales ${rank} at ${customer.name}`,
      customer,
      revenue: random.between(low, high),
      mean: random.between(2, 8),
    })),
  );
  const capacity = Math.round(markets.reduce((total, { mean }) => total + mean, 0) / plants.length);
  const scenarios = Array.from({ length: SCENARIOS }, () =>
    Object.fromEntries(markets.map(({ name, mean }) => [name, drawCount(poissonChances(mean), random)])),
  );

  const lanes = (
    stage: StageBuilder<string>,
    origins: Place[],
    ends: Place[],
    cost: (from: Place, to: Place) => number,
  ) =>
    origins.map((from) =>
      ends.map((to): Term => [1, stage.variable(`${from.name} to ${to.name}`, { objective: -cost(from, to) })]),
    );

  function ship(stage: StageBuilder<string>): void {
    const flows = lanes(stage, plants, places, (from, to) => COST.production + COST.firstMile * miles(from, to));
    for (const [at, { name }] of plants.entries()) stage.constraint(`capacity of ${name}`, flows[at]!, "<=", capacity);
    for (const [at, { name }] of places.entries())
      stage.constraint(`stock at ${name}`, [...flows.map((out) => out[at]!), [-1, stage.state(name).after]], "=", 0);
  }

  function sell(stage: StageBuilder<string>): void {
    const demand = stage.joint(scenarios);
    const flows = lanes(
      stage,
      places,
      customers,
      (from, to) => COST.secondMile * miles(from, to) + (from === to || plants.includes(from) ? 0 : COST.transfer),
    );
    for (const [at, { name }] of places.entries())
      stage.constraint(`stock at ${name}`, [...flows[at]!, [-1, stage.state(name).before]], "<=", 0);
    for (const [at, place] of customers.entries()) {
      const sales = markets
        .filter(({ customer }) => customer === place)
        .map(({ name, revenue }): Term => [-1, stage.variable(name, { objective: revenue, upper: demand[name]! })]);
      stage.constraint(`supply of ${place.name}`, [...flows.map((out) => out[at]!), ...sales], ">=", 0);
    }
  }

  const initialState = Object.fromEntries(places.map(({ name }) => [name, 0]));
  return defineProgram({ sense: "max", stages: 2, initialState }, (stage) => (stage.number === 1 ? ship : sell)(stage));
}
