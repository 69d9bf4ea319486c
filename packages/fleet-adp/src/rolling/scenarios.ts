import { Run, randomStream } from "@freightopt/foundation";
import type { KnownLoad, Network } from "../model/network.js";
import type { FleetState } from "../model/policy.js";
import { LoadDrawer } from "../simulation/samples.js";
import { buildTimeSpace, horizonFrom, type TimeSpace } from "../time-space/time-space.js";

/** One way that the periods ahead may go. All the scenarios of a state have the same arcs in their first period. */
export interface Scenario {
  readonly space: TimeSpace;
  /** How many of the draws came out like this. */
  readonly weight: number;
}

/** Draws the loads that are not known yet, from a stream that no sample of the simulator shares. */
export function* drawFutures(
  { forecast }: Network,
  { period }: FleetState,
  { last, count, seed, sample }: { last: number; count: number; seed: number; sample: number },
): Generator<KnownLoad[]> {
  const drawer = new LoadDrawer(forecast.filter(({ knownFrom, earliest }) => knownFrom > period && earliest <= last));
  const random = randomStream(seed, "rolling scenarios", sample, period);
  for (let drawn = 0; drawn < count; drawn++) yield drawer.draw(random);
}

/** The networks from a state until `last`, one for each future that differs from the others. None if there is no time for them. */
export function scenariosOf(
  network: Network,
  state: FleetState,
  last: number,
  futures: Iterable<readonly KnownLoad[]>,
  run = new Run(),
): Scenario[] {
  const distinct = new Map<string, { space: TimeSpace; weight: number }>();
  for (const future of futures) {
    const key = future
      .map(
        ({ lane, loadClass, profit, earliest, latest, count }) =>
          `${lane} ${loadClass} ${profit} ${earliest} ${latest} ${count}`,
      )
      .join();
    if (!distinct.has(key)) {
      const space = buildTimeSpace(network, horizonFrom(network, state, last, future), run);
      if (!space || run.interruption) return [];
      distinct.set(key, { space, weight: 0 });
    }
    distinct.get(key)!.weight++;
  }
  return [...distinct.values()];
}
