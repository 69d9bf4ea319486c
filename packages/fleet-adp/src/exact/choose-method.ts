import { QUEUE_METHODS } from "../queueing/plan-queues.js";
import type { Book } from "./book.js";
import { MOST_REQUEST_ARCS, requestArcLimit } from "./request-network.js";

export const FLEET_METHODS = ["auto", "flow", "arc-mip", "request-mip", "branch-and-price", ...QUEUE_METHODS] as const;
export type FleetMethod = Exclude<(typeof FLEET_METHODS)[number], "auto">;

/** With more types than this, the integer program's relaxation is slower than generating routes. */
const FEW_TYPES = 8;
/** The same holds beyond this many possible moves, if the links between loads are fewer. */
const MANY_MOVES = 100_000;

/** At most this many arcs, without building them. */
function timeSpaceArcLimit({ network, types }: Book): number {
  const { periods, lanes, locations, loads } = network;
  const pickups = loads.reduce((sum, { earliest, latest }) => sum + latest - earliest + 1, 0);
  return types.length * (periods * (lanes.count + locations.length) + pickups);
}

/** The method for a problem that is no min-cost flow. The limits come from the timings in docs/benchmarks.md. */
export function chooseMethod(book: Book): { method: FleetMethod; reason: string } {
  const [moves, links] = [timeSpaceArcLimit(book), Math.round(requestArcLimit(book))];
  const { length: types } = book.types;
  const sizes = `${types} kind${types === 1 ? "" : "s"} of vehicle, up to ${moves} possible moves and up to ${links} links between loads`;
  const suitsRoutes = links <= MOST_REQUEST_ARCS && (types > FEW_TYPES || moves > Math.max(MANY_MOVES, links));
  return suitsRoutes
    ? { method: "branch-and-price", reason: `with ${sizes}, generating routes is usually quickest` }
    : { method: "arc-mip", reason: `with ${sizes}, one integer program over the moves is usually quickest` };
}
