import type { FirstCome, Timeline } from "./first-come.js";
import { workOf } from "./first-come.js";
import type { Plan } from "./plan.js";
import type { System } from "./system.js";

/** What is left of the problem at the start of `step`. Steps keep their numbers, and the past ones are empty. */
function systemAt(system: System, step: number, now: FirstCome, { day }: Timeline, plan: Plan): System {
  const riders = day
    .filter(({ end }, customer) => now.riding[customer] && end < system.steps)
    .map(({ to, end }) => ({ to, step: Math.floor(end) }));
  return {
    ...system,
    stations: system.stations.map((station, at) => ({ ...station, bikes: Math.min(station.capacity, now.bikes[at]!) })),
    trucks: system.trucks.map((truck, at) => {
      const next = plan[at]!.find((stop) => stop.step >= step)!;
      return { ...truck, station: next.station, firstStep: next.step, onBoard: now.onBoard[at]! };
    }),
    demand: system.demand.filter((kind) => kind.step >= step),
    underWay: [...system.underWay.filter((trip) => trip.step >= step), ...riders],
  };
}

/**
 * Plays a day on `simulator`, and every so many steps plans the rest of it again from the bikes as they then stand
 * (the paper's §2.4). As there, the ends of the trips under way are taken as known. Gives the work as it was ordered.
 */
export async function playReplanning(
  system: System,
  simulator: FirstCome,
  timeline: Timeline,
  first: Plan,
  everySteps: number,
  planFor: (rest: System) => Promise<Plan | undefined>,
): Promise<Plan> {
  let plan = first;
  simulator.begin(timeline);
  for (let step = 0; step < system.steps; step++) {
    const isDue = step > 0 && step % everySteps === 0;
    const rest = isDue ? await planFor(systemAt(system, step, simulator, timeline, plan)) : undefined;
    if (rest) plan = plan.map((stops, truck) => [...stops.filter((stop) => stop.step < step), ...rest[truck]!]);
    simulator.playStep(timeline, workOf(system, plan), step);
  }
  return plan;
}
