import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import { isInTime, type LoadIndex, type Rules } from "./load-index.js";

/** Each route is one load on the lane that can be delivered within the shift. */
export function laneNetwork(index: LoadIndex, rules: Rules): RouteNetwork {
  const builder = new NetworkBuilder();
  for (const load of index.between(rules.origin, rules.destination)) {
    if (index.fitsEquipment(load, rules) && isInTime(index.freeAfter(load, rules.shiftStart), rules.shiftEnd)) {
      builder.addArc(START, END, load);
    }
  }
  return builder.build();
}
