// Local search on a plan's simulated cost. It mends what separable values cannot see, such as two stops that compete
// for the same bikes.

import type { Run } from "@freightopt/foundation";
import { type Itinerary, netChanges, type Plan, type Stop } from "./plan.js";
import { nodeCountOf, type System, type Truck } from "./system.js";
import { bestItinerary } from "./truck-by-truck.js";

/** A count and not a time, so that one seed gives one plan. */
const MOST_TRIALS = 3000;
const MOST_TRIALS_TO_SHORTEN = 300;

function isWithinLoad({ onBoard, capacity }: Truck, stops: Itinerary): boolean {
  return stops.every(({ change }) => {
    onBoard -= change;
    return onBoard >= 0 && onBoard <= capacity;
  });
}

type Edit = (stops: Itinerary) => Itinerary | undefined;

const edited = (stops: Itinerary, at: number, edit: Partial<Stop>): Itinerary =>
  stops.map((stop, own) => (own === at ? { ...stop, ...edit } : stop));

const shifted = (stops: Itinerary, at: number, bikes: number): Itinerary =>
  edited(stops, at, { change: stops[at]!.change + bikes });

/** The edits that begin at one stop: other amounts there, perhaps made up at another stop, and other stations. */
function* editsAt({ roads }: System, itinerary: Itinerary, at: number): Generator<Edit> {
  const amounts = [() => 1, (stops: Itinerary) => -stops[at]!.change];
  yield (stops) => shifted(stops, at, -1);
  for (const amountOf of amounts) {
    for (const other of itinerary.keys()) {
      yield (stops) => {
        const bikes = amountOf(stops);
        if (bikes === 0) return undefined;
        return other === at ? shifted(stops, at, bikes) : shifted(shifted(stops, at, bikes), other, -bikes);
      };
    }
  }
  const [last, own, next] = [itinerary[at - 1], itinerary[at]!, itinerary[at + 1]];
  if (!last) return;
  for (const { to, steps } of roads[last.station]!) {
    const leadsOn = !next || roads[to]!.some((road) => road.to === next.station && road.steps === next.step - own.step);
    if (leadsOn && steps === own.step - last.step)
      yield (stops) =>
        stops[at]!.change === 0 || stops[at]!.station === to ? undefined : edited(stops, at, { station: to });
  }
}

/** Each way to give up a working stop, with its bikes left alone or handled at another. */
function withAStopFewer(stops: Itinerary): Itinerary[] {
  const working = [...stops.keys()].filter((at) => stops[at]!.change !== 0).reverse();
  return working.flatMap((at) => {
    const without = edited(stops, at, { change: 0 });
    return working.map((other) => (other === at ? without : shifted(without, other, stops[at]!.change)));
  });
}

/** The same work with the least driving. */
function straightened(system: System, truck: Truck, stops: Itinerary): Itinerary {
  const { mostPerStop: most, steps } = system;
  if (stops.some(({ change }) => Math.abs(change) > most)) return stops;
  const mustDo = 1 + steps * (system.moveCost + most * system.handlingCost) + system.meanValue;
  const nodeCount = nodeCountOf(system);
  const worth = new Float64Array(nodeCount * (2 * most + 1)).fill(-Infinity);
  for (let node = 0; node < nodeCount; node++) worth[node * (2 * most + 1) + most] = 0;
  for (const { step, station, change } of stops)
    if (change !== 0) worth[(step * system.stations.length + station) * (2 * most + 1) + most + change] = mustDo;
  return bestItinerary(system, truck, worth, new Float64Array(nodeCount));
}

export async function polish(system: System, start: Plan, costOf: (plan: Plan) => number, run: Run): Promise<Plan> {
  let [plan, cost, trials, mostTrials] = [start, costOf(start), 0, MOST_TRIALS];
  const isOver = (): boolean => trials >= mostTrials || run.interruption !== undefined;
  /** Takes the itinerary if it is allowed and lowers the cost. One with a stop fewer is straightened, and may tie. */
  const attempt = (truck: number, stops: Itinerary | undefined, isShorter = false): boolean => {
    if (!stops || isOver() || !isWithinLoad(system.trucks[truck]!, stops)) return false;
    const next = plan.map((own, at) => (at === truck ? stops : own));
    if (netChanges(system, next).some((change) => Math.abs(change) > system.mostPerStop)) return false;
    trials++;
    if (isShorter) next[truck] = straightened(system, system.trucks[truck]!, stops);
    const nextCost = costOf(next);
    if (nextCost >= cost + (isShorter ? 1e-9 : -1e-9) * system.meanValue) return false;
    [plan, cost] = [next, nextCost];
    return true;
  };
  for (let before = Infinity; cost < before && !isOver(); ) {
    before = cost;
    // Stop by stop across the trucks, so that a large fleet shares the trials.
    for (let at = 0; at < system.steps && !isOver(); at++) {
      for (const truck of system.trucks.keys()) {
        if (at >= plan[truck]!.length) continue;
        for (const edit of editsAt(system, plan[truck]!, at)) while (attempt(truck, edit(plan[truck]!)));
        run.report({ stage: "polishing the routes", iteration: trials, objective: cost * system.moneyUnit });
        await run.breathe();
      }
    }
  }
  // A stop that pays for its handling may still not pay for the drive to it, and two at one station may do as one.
  mostTrials = trials + MOST_TRIALS_TO_SHORTEN;
  for (const [truck, own] of system.trucks.entries()) {
    if (run.interruption) break;
    plan = plan.map((stops, at) => (at === truck ? straightened(system, own, stops) : stops));
    cost = costOf(plan);
    while (withAStopFewer(plan[truck]!).some((stops) => attempt(truck, stops, true))) await run.breathe();
  }
  return plan;
}
