// Both stages of station rebalancing, against answers found another way.

import { rebalancing } from "@freightopt/fleet-adp/internal";
import { type RandomStream, Run, randomStream } from "@freightopt/foundation";
import { ConcaveFunction } from "@freightopt/value-functions";
import { exactly, type Finding, within } from "./finding.js";

const { compileSystem, drawDay, netChanges, planTruckByTruck, solveFirstStage, solveSecondStage, standStill } =
  rebalancing;
const [STATIONS, STEPS, MOST] = [3, 4, 2];
const TOLERANCE = 1e-6;

function tinySystem(random: RandomStream): rebalancing.System {
  const anyStation = (): string => String(random.integer(0, STATIONS - 1));
  const stations = Array.from({ length: STATIONS }, (_, at) => {
    const capacity = random.integer(1, 3);
    return { id: String(at), latitude: random.next() / 30, longitude: 0, capacity, bikes: random.integer(0, capacity) };
  });
  const demand = Array.from({ length: 8 }, () => {
    const times = { step: random.integer(1, STEPS), durationSteps: random.integer(0, 2) };
    return { from: anyStation(), to: anyStation(), ...times, trips: [0.2, 0.8] };
  });
  const trucks = [{ id: "truck", capacity: 3, onBoard: random.integer(0, 3), station: anyStation() }];
  return compileSystem({ steps: STEPS, stations, demand, trucks, reachMiles: 1, mostBikesPerStop: MOST });
}

/** Tries every set of customers. A stock that leaves its range is put back at the penalty. */
function leastCost({ stations, penalty }: rebalancing.System, day: rebalancing.Day, changes: Float64Array): number {
  let least = Infinity;
  for (let served = 0; served < 2 ** day.length; served++) {
    const added = [...changes];
    let cost = 0;
    for (const [at, { from, to, start, end, value }] of day.entries()) {
      if ((served >> at) & 1) added[Math.floor(start) * STATIONS + from]!--;
      else cost += value;
      if ((served >> at) & 1 && end < STEPS) added[Math.floor(end) * STATIONS + to]!++;
    }
    const stock = stations.map(({ bikes }) => bikes);
    for (const [node, bikes] of added.entries()) {
      const [station, wanted] = [node % STATIONS, stock[node % STATIONS]! + bikes];
      stock[station] = Math.max(0, Math.min(stations[station]!.capacity, wanted));
      cost += penalty * Math.abs(stock[station] - wanted);
    }
    least = Math.min(least, cost);
  }
  return least;
}

function isSecondStageWrong(random: RandomStream): boolean {
  const system = tinySystem(random);
  const day = drawDay(system, random);
  const changes = netChanges(system, []).map(() => random.pick([0, 0, 0, 0, 1, -1]));
  const node = random.integer(0, changes.length - 1);
  const costWith = (bikes: number): number =>
    leastCost(
      system,
      day,
      changes.map((own, at) => own + (at === node ? bikes : 0)),
    );
  const stage = solveSecondStage(system, day, changes);
  const [cost, { oneMore, oneFewer }] = [costWith(0), stage.marginalWorth()];
  const errors = [
    stage.lostValue + system.penalty * stage.impossibleBikes - cost,
    oneMore[node]! - (cost - costWith(1)),
    oneFewer[node]! - (costWith(-1) - cost),
  ];
  return !errors.every((error) => Math.abs(error) <= TOLERANCE);
}

async function isFirstStageWrong(random: RandomStream): Promise<boolean> {
  const system = tinySystem(random);
  const breakpoints = [...Array(2 * MOST).keys()];
  const values = new rebalancing.StationValues(system, () => {
    const slopes = breakpoints.map(() => random.between(-1, 1)).sort((a, b) => b - a);
    return ConcaveFunction.fromSegments({ breakpoints, slopes, limit: 2 * MOST });
  });
  const plan = planTruckByTruck(system, values.table(), standStill(system));
  const changes = netChanges(system, plan);
  const worth = values.curves.reduce(
    (sum, curve, node) => sum + curve.valueAt(MOST + changes[node]!) - curve.valueAt(MOST),
    0,
  );
  const { cost } = (await solveFirstStage(system, values, STEPS, new Run(), { gap: 0 }))!;
  return !(Math.abs(rebalancing.truckCost(system, plan) - worth - cost) <= TOLERANCE);
}

export async function tinyBikeFindings(seed: number): Promise<Finding[]> {
  const checks = [
    ["second stages whose cost or marginal values differ from enumeration", 200, isSecondStageWrong],
    ["first stages in which the integer and dynamic programs differ", 50, isFirstStageWrong],
  ] as const;
  const findings: Finding[] = [];
  for (const [name, count, isWrong] of checks) {
    let wrong = 0;
    for (let at = 0; at < count; at++) if (await isWrong(randomStream(seed, "tiny bikes", at))) wrong++;
    findings.push({ name: `Of ${count} tiny ${name}`, decimals: 0, ...within(exactly(wrong), 0, 0) });
  }
  return findings;
}
