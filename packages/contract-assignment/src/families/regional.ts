import { groupBy } from "@freightopt/foundation/internal";
import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import { BLANK, CLOCK_SLACK, isInTime, type LoadIndex, type Rules } from "./load-index.js";
import { addTimeline } from "./timeline.js";

/**
 * Each route is a set of loads in one area whose times do not overlap (Kaminsky, Kumar and Lederman, §5.3).
 * A load is picked up as early as its window and the shift allow, and holds the truck for its transit time.
 * Loads without a pickup time or a transit time cannot be scheduled, and are left out.
 */
export function regionalNetwork(index: LoadIndex, rules: Rules): RouteNetwork {
  const pickupTime = (load: number): number => {
    const { pickupEarliest, pickupLatest } = index.loads[load]!;
    return Math.max(pickupEarliest ?? pickupLatest ?? Number.NaN, rules.shiftStart);
  };
  const freeTime = (load: number): number => index.freeAfter(load, pickupTime(load));
  const inNamedArea = (rules.origin === BLANK ? [] : index.inArea(rules.origin)).filter(
    (load) =>
      index.origin[load] !== rules.origin &&
      (rules.destination === BLANK || index.destination[load] === rules.destination),
  );
  const eligible = [...index.between(rules.origin, rules.destination), ...inNamedArea].filter(
    (load) =>
      index.fitsEquipment(load, rules) &&
      (index.loads[load]!.transitHours ?? 0) > 2 * CLOCK_SLACK &&
      isInTime(freeTime(load), rules.shiftEnd),
  );

  const builder = new NetworkBuilder();
  for (const loads of groupBy(eligible, (load) => index.area[load]!).values()) {
    const timeline = addTimeline(builder, loads.map(freeTime), loads.map(pickupTime));
    builder.addArc(START, timeline.first);
    builder.addArc(timeline.last, END);
    for (const [at, load] of loads.entries())
      builder.addArc(timeline.departureNode[at]!, timeline.arrivalNode[at]!, load);
  }
  return builder.build();
}
