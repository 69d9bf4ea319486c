import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import { BLANK, groupBy, type LoadIndex, type Rules } from "./load-index.js";
import { loadsOnEitherLeg, type RoundTripLegs, roundTripLegs } from "./round-trip-legs.js";
import { addTimeline } from "./timeline.js";

/** Trucks from a known domicile: outbound loads lead onto a timeline at the far end, and return loads off it. */
function addOneWayRound(builder: NetworkBuilder, legs: RoundTripLegs, loads: readonly number[]): void {
  const outbound = loads.filter((load) => legs.outbound.has(load));
  const inbound = loads.filter((load) => legs.inbound.has(load));
  const timeline = addTimeline(
    builder,
    outbound.map((load) => legs.outbound.get(load)!),
    inbound.map((load) => legs.inbound.get(load)!),
  );
  builder.addArc(START, timeline.first);
  builder.addArc(timeline.last, END);
  for (const [at, load] of outbound.entries()) builder.addArc(START, timeline.arrivalNode[at]!, load);
  for (const [at, load] of inbound.entries()) builder.addArc(timeline.departureNode[at]!, END, load);
}

/**
 * Trucks that may start at either end. To keep each load on one arc, a path always takes a load of `there` before
 * one of `back`. When the truck really starts with the latter, the path crosses a second timeline that runs
 * backwards in time, whose nodes are returned.
 */
function addEitherWayRound(builder: NetworkBuilder, legs: RoundTripLegs, there: number[], back: number[]): number[] {
  const thereNode = new Map(there.map((load) => [load, builder.addNode()]));
  const timelines = [
    { joining: legs.outbound, leaving: legs.inbound, direction: 1 },
    { joining: legs.inbound, leaving: legs.outbound, direction: -1 },
  ].map(({ joining, leaving, direction }) => {
    const firsts = there.filter((load) => joining.has(load));
    const seconds = back.filter((load) => leaving.has(load));
    const arrivals = firsts.map((load) => direction * joining.get(load)!);
    const departures = seconds.map((load) => direction * leaving.get(load)!);
    return { firsts, seconds, ...addTimeline(builder, arrivals, departures) };
  });
  const backNode = new Map(back.map((load) => [load, builder.addNode()]));

  for (const [load, node] of thereNode) {
    builder.addArc(START, node, load);
    builder.addArc(node, END);
  }
  for (const [load, node] of backNode) {
    builder.addArc(START, node);
    builder.addArc(node, END, load);
  }
  for (const { firsts, seconds, arrivalNode, departureNode, first, last } of timelines) {
    builder.addArc(START, first);
    builder.addArc(last, END);
    for (const [at, load] of firsts.entries()) builder.addArc(thereNode.get(load)!, arrivalNode[at]!);
    for (const [at, load] of seconds.entries()) builder.addArc(departureNode[at]!, backNode.get(load)!);
  }
  return [...timelines[1]!.departureNode];
}

/** A load out pairs with any load back along the same corridor that the truck is in time for. No pair is listed. */
export function roundTripNetworkFromTimes(index: LoadIndex, rules: Rules): RouteNetwork {
  const legs = roundTripLegs(index, rules);
  const builder = new NetworkBuilder();
  const drivenBackwards = new Set<number>();
  for (const loads of groupBy(loadsOnEitherLeg(legs), (load) => index.corridor(load)).values()) {
    const there = loads.filter((load) => index.origin[load]! < index.destination[load]!);
    const back = loads.filter((load) => index.origin[load]! > index.destination[load]!);
    const hasBlankEnd = index.origin[loads[0]!] === BLANK || index.destination[loads[0]!] === BLANK;
    if (there.length === 0 || back.length === 0 || hasBlankEnd) {
      for (const load of loads) builder.addArc(START, END, load);
    } else if (rules.origin === BLANK && rules.destination === BLANK) {
      for (const node of addEitherWayRound(builder, legs, there, back)) drivenBackwards.add(node);
    } else {
      addOneWayRound(builder, legs, loads);
    }
  }
  return { ...builder.build(), ...(drivenBackwards.size > 0 && { drivenBackwards }) };
}
