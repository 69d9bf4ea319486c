// Exact dynamic programming on two places and two vehicles. It shares no code with the fleet package, and asks a policy
// for its moves through `dispatch`.
import {
  dispatch,
  type FleetPolicy,
  type FleetProblem,
  type Load,
  type TravelTime,
  trainPolicy,
} from "@freightopt/fleet-adp";
import { randomStream } from "@freightopt/foundation";

interface Vehicle {
  readonly type: string;
  readonly location: string;
  /** The period in which it left the other place, while it is under way. */
  readonly departed?: number;
}

interface Choice {
  readonly profit: number;
  readonly vehicles: readonly Vehicle[];
}

type Chances<Outcome> = readonly (readonly [chance: number, outcome: Outcome])[];

const other = (place: string): string => (place === "A" ? "B" : "A");

/** Every way to take one outcome of each. */
const combine = <Outcome>(parts: readonly Chances<Outcome>[]): Chances<Outcome[]> =>
  parts.reduce<Chances<Outcome[]>>(
    (sofar, part) =>
      sofar.flatMap(([chance, list]) => part.map(([own, outcome]) => [chance * own, [...list, outcome]] as const)),
    [[1, []]],
  );

/** Mixed: two types and three periods. Otherwise one type, four periods, and trips of 1 or 2 periods. */
function tinyFleet(seed: number, isMixed: boolean): FleetProblem {
  const random = randomStream(seed, "tiny fleet");
  const periods = isMixed ? 3 : 4;
  const types = isMixed ? ["van", "reefer"] : ["van"];
  const lanes = ["A", "B"].map((origin) => {
    const late = isMixed ? 0 : random.between(0.2, 0.8);
    const travelPeriods = [1 - late, late].map((probability, at) => ({ periods: at + 1, probability }));
    return { origin, destination: other(origin), emptyCost: random.integer(5, 30), travelPeriods };
  });
  return {
    periods,
    lanes,
    suitability: types.map((type) => ({ type, loadClass: "dry", factor: type === "van" ? 1 : 0.7 })),
    fleet: [types[0]!, types.at(-1)!].map((type) => ({ type, location: random.pick(["A", "B"]) })),
    forecast: lanes.flatMap(({ origin, destination }) =>
      Array.from({ length: periods }, (_, before) => ({
        origin,
        destination,
        period: before + 1,
        loadClass: "dry",
        probability: random.between(0.1, 0.9),
        profit: random.integer(10, 100),
      })),
    ),
  };
}

function everyChoice(
  problem: FleetProblem,
  period: number,
  [vehicle, ...rest]: readonly Vehicle[],
  loads: readonly Load[],
): Choice[] {
  if (!vehicle) return [{ profit: 0, vehicles: [] }];
  const then = (profit: number, moved: Vehicle, left: readonly Load[]): Choice[] =>
    everyChoice(problem, period, rest, left).map((choice) => ({
      profit: profit + choice.profit,
      vehicles: [moved, ...choice.vehicles],
    }));
  if (vehicle.departed !== undefined) return then(0, vehicle, loads);
  const { type, location } = vehicle;
  const gone = { type, location: other(location), departed: period };
  const load = loads.find(({ origin }) => origin === location);
  const { factor } = problem.suitability!.find((row) => row.type === type)!;
  return [
    ...then(0, vehicle, loads),
    ...then(-problem.lanes.find(({ origin }) => origin === location)!.emptyCost!, gone, loads),
    ...(load
      ? then(
          factor * load.profit!,
          gone,
          loads.filter((each) => each !== load),
        )
      : []),
  ];
}

async function choiceOf(
  problem: FleetProblem,
  policy: FleetPolicy,
  period: number,
  vehicles: readonly Vehicle[],
  loads: readonly Load[],
): Promise<Choice> {
  const fleet = vehicles.map(({ type, location, departed }) => ({
    type,
    location,
    underWay: departed === undefined ? undefined : { origin: other(location), departedPeriod: departed },
  }));
  const { moves, profit } = await dispatch({ ...problem, fleet, loads }, policy, { period });
  const moved = moves.flatMap(({ type, destination, action, count }) =>
    Array<Vehicle>(count).fill({ type, location: destination, departed: action === "wait" ? undefined : period }),
  );
  return { profit, vehicles: [...moved, ...vehicles.filter(({ departed }) => departed !== undefined)] };
}

/** The exact expected profit of a policy, or without one, of the best there is. */
function expectedProfit(problem: FleetProblem, policy?: FleetPolicy): Promise<number> {
  const arrivals = (vehicle: Vehicle, period: number): Chances<Vehicle> => {
    if (vehicle.departed === undefined) return [[1, vehicle]];
    const times = problem.lanes.find(({ destination }) => destination === vehicle.location)!
      .travelPeriods as TravelTime[];
    const chance = period - vehicle.departed === 1 ? times[0]!.probability : 1;
    const outcomes: Chances<Vehicle> = [
      [chance, { ...vehicle, departed: undefined }],
      [1 - chance, vehicle],
    ];
    return outcomes.filter(([own]) => own > 0);
  };
  const known = new Map<string, number>();
  const from = async (period: number, before: readonly Vehicle[]): Promise<number> => {
    const key = JSON.stringify([period, before]);
    if (period > problem.periods || known.has(key)) return known.get(key) ?? 0;
    const orders = problem
      .forecast!.filter((order) => order.period === period)
      .map(
        (order): Chances<Load[]> => [
          [order.probability!, [{ ...order, id: order.origin, period }]],
          [1 - order.probability!, []],
        ],
      );
    let total = 0;
    for (const [chance, vehicles] of combine(before.map((vehicle) => arrivals(vehicle, period)))) {
      for (const [loadChance, loads] of combine(orders)) {
        const choices = policy
          ? [await choiceOf(problem, policy, period, vehicles, loads.flat())]
          : everyChoice(problem, period, vehicles, loads.flat());
        let best = -Infinity;
        for (const choice of choices) best = Math.max(best, choice.profit + (await from(period + 1, choice.vehicles)));
        total += chance * loadChance * best;
      }
    }
    known.set(key, total);
    return total;
  };
  return from(1, problem.fleet as Vehicle[]);
}

/** The optimum of one tiny problem, and the exact expected profit of each policy. */
export async function tinyScores(
  seed: number,
  isMixed: boolean,
): Promise<{ optimum: number; profits: Record<string, number> }> {
  const problem = tinyFleet(seed, isMixed);
  const profits: Record<string, number> = {};
  for (const values of ["linear", "piecewise", "hybrid", "lane"] as const)
    profits[values] = await expectedProfit(problem, (await trainPolicy(problem, { values, passes: 200, seed })).policy);
  for (const kind of ["myopic", "rolling"] as const) profits[kind] = await expectedProfit(problem, { kind });
  return { optimum: await expectedProfit(problem), profits };
}
