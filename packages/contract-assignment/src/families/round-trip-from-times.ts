import { groupBy } from "@freightopt/foundation/internal";
import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import { BLANK, type LoadIndex, type Rules } from "./load-index.js";
import { RoundTripLegs } from "./round-trip-legs.js";
import { addTimeline } from "./timeline.js";

/** The loads between two places that fit each leg. */
interface Corridor {
  readonly outbound: readonly number[];
  readonly inbound: readonly number[];
}

/** Trucks from a known domicile: outbound loads lead onto a timeline at the far end, and return loads off it. */
function addOneWayRound(builder: NetworkBuilder, legs: RoundTripLegs, { outbound, inbound }: Corridor): void {
  const timeline = addTimeline(
    builder,
    outbound.map((load) => legs.freeAt(load)),
    inbound.map((load) => legs.neededBy(load)),
  );
  builder.addArc(START, timeline.first);
  builder.addArc(timeline.last, END);
  for (const [at, load] of outbound.entries()) builder.addArc(START, timeline.arrivalNode[at]!, load);
  for (const [at, load] of inbound.entries()) builder.addArc(timeline.departureNode[at]!, END, load);
}

/**
 * Trucks that may start at either end. To keep each load on one arc, a path always takes a load that runs "there"
 * before one that runs back. When the truck really starts with the latter, the path crosses a second timeline that
 * runs backwards in time, whose nodes are returned.
 */
function addEitherWayRound(
  builder: NetworkBuilder,
  legs: RoundTripLegs,
  { outbound, inbound }: Corridor,
  runsThere: (load: number) => boolean,
): number[] {
  const runsBack = (load: number): boolean => !runsThere(load);
  const loads = [...new Set([...outbound, ...inbound])];
  const thereNode = new Map(loads.filter(runsThere).map((load) => [load, builder.addNode()]));
  const timelines = [
    {
      joining: outbound,
      joinsAt: (load: number) => legs.freeAt(load),
      leaving: inbound,
      leavesAt: (load: number) => legs.neededBy(load),
    },
    {
      joining: inbound,
      joinsAt: (load: number) => -legs.neededBy(load),
      leaving: outbound,
      leavesAt: (load: number) => -legs.freeAt(load),
    },
  ].map(({ joining, joinsAt, leaving, leavesAt }) => {
    const firsts = joining.filter(runsThere);
    const seconds = leaving.filter(runsBack);
    return { firsts, seconds, ...addTimeline(builder, firsts.map(joinsAt), seconds.map(leavesAt)) };
  });
  const backNode = new Map(loads.filter(runsBack).map((load) => [load, builder.addNode()]));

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
  const legs = new RoundTripLegs(index, rules);
  const outboundOn = groupBy(legs.outbound, (load) => index.corridor(load));
  const inboundOn = groupBy(legs.inbound, (load) => index.corridor(load));
  const builder = new NetworkBuilder();
  const drivenBackwards = new Set<number>();
  for (const key of new Set([...outboundOn.keys(), ...inboundOn.keys()])) {
    const corridor = { outbound: outboundOn.get(key) ?? [], inbound: inboundOn.get(key) ?? [] };
    const loads = [...corridor.outbound, ...corridor.inbound];
    const runsThere = (load: number): boolean => index.origin[load] === index.origin[loads[0]!];
    const hasBlankEnd = index.origin[loads[0]!] === BLANK || index.destination[loads[0]!] === BLANK;
    if (loads.every(runsThere) || hasBlankEnd) {
      for (const load of new Set(loads)) builder.addArc(START, END, load);
    } else if (rules.origin === BLANK && rules.destination === BLANK) {
      for (const node of addEitherWayRound(builder, legs, corridor, runsThere)) drivenBackwards.add(node);
    } else {
      addOneWayRound(builder, legs, corridor);
    }
  }
  return { ...builder.build(), ...(drivenBackwards.size > 0 && { drivenBackwards }) };
}
