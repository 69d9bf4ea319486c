import type { Run } from "@freightopt/foundation";
import { hasRandomTravel, type Network, slotOf } from "../model/network.js";
import { arrivalsOf, type Sample } from "../simulation/samples.js";
import { solveRelaxation } from "./relaxation.js";
import { buildTimeSpace } from "./time-space.js";

/**
 * No policy earns more on a sample than one that knows it beforehand and may split vehicles. Where each vehicle draws its
 * own travel time, all are given the shortest, and wait for free; that bound is loose. Undefined if the run is interrupted.
 */
export async function hindsightBound(
  network: Network,
  sample: Sample,
  run: Run,
  lastPeriod = network.periods,
): Promise<number | undefined> {
  const { lanes, arriveTogether } = network;
  const arrivalOf = (lane: number, departed: number, notBefore = -Infinity): number => {
    const shortest = lanes.travelTimes[lane]?.[0]?.periods;
    if (shortest === undefined) return departed + lanes.periods[lane]!;
    return arriveTogether
      ? arrivalsOf(network, sample, lane, departed, notBefore)()
      : Math.max(notBefore, departed + shortest);
  };
  const supplies = network.fleet.map(({ type, location, count, due, lane, departed }) => ({
    slot: slotOf(network, type, location),
    period: due ?? arrivalOf(lane, departed, 2),
    count,
  }));
  const waitsFree = hasRandomTravel(network) && !arriveTogether;
  const relaxed = waitsFree ? { ...network, waitingCost: network.waitingCost.map(() => 0) } : network;
  const result = await solveRelaxation(
    buildTimeSpace(relaxed, { first: 1, last: lastPeriod, supplies, loads: sample.loads, arrivalOf }, run),
    run,
  );
  return result.status === "optimal" ? result.profit : undefined;
}
