import { isInTime, type LoadIndex, type Rules } from "./load-index.js";

/** The loads that a round-trip truck could carry on each leg. */
export interface RoundTripLegs {
  /** For each load out of the domicile, when the truck is free at the far end. */
  readonly outbound: Map<number, number>;
  /** For each load into the domicile, the last time at which the truck may be at the far end. */
  readonly inbound: Map<number, number>;
}

/**
 * A load fits a leg if the truck can run it, drive the other leg empty and be home within the shift. No load is
 * quicker than the empty leg, so either half of a round trip is a route by itself.
 */
export function roundTripLegs(index: LoadIndex, rules: Rules): RoundTripLegs {
  const hasShift = rules.shiftStart !== -Infinity || rules.shiftEnd !== Infinity;
  const emptyHours = (load: number): number => (hasShift ? index.emptyHours(load) : 0);
  const outbound = new Map<number, number>();
  for (const load of index.between(rules.origin, rules.destination)) {
    const free = index.freeAfter(load, rules.shiftStart);
    if (index.fitsEquipment(load, rules) && isInTime(free + emptyHours(load), rules.shiftEnd)) outbound.set(load, free);
  }
  const inbound = new Map<number, number>();
  for (const load of index.between(rules.destination, rules.origin)) {
    const home = index.freeAfter(load, rules.shiftStart + emptyHours(load));
    if (index.fitsEquipment(load, rules) && isInTime(home, rules.shiftEnd)) {
      const { pickupLatest = Infinity, transitHours = 0 } = index.loads[load]!;
      inbound.set(load, Math.min(pickupLatest, rules.shiftEnd - transitHours));
    }
  }
  return { outbound, inbound };
}

/** Each load that fits either leg, once. */
export function loadsOnEitherLeg({ outbound, inbound }: RoundTripLegs): number[] {
  return [...outbound.keys(), ...[...inbound.keys()].filter((load) => !outbound.has(load))];
}
