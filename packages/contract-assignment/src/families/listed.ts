import { InputError, showValue } from "@freightopt/foundation";
import { groupBy } from "@freightopt/foundation/internal";
import type { NetworkContract, NetworkStep, RoutesContract } from "../problem.js";
import { END, NetworkBuilder, NO_LOAD, type RouteNetwork, START } from "../route-network.js";

/** The position of a load, or `NO_LOAD` if it is booked already. */
export type OpenLoad = (id: string) => number;

/** Adds a load with an empty arc beside it, so that a route may leave the load out. */
function addOptionalLoad(builder: NetworkBuilder, tail: number, head: number, load: number): void {
  if (load !== NO_LOAD) builder.addArc(tail, head, load);
  if (tail !== START || head !== END) builder.addArc(tail, head);
}

export const routesNetwork = ({ routes }: RoutesContract, openLoad: OpenLoad): RouteNetwork =>
  listedNetwork(routes.map((route) => route.map(openLoad)));

export function listedNetwork(routes: readonly (readonly number[])[]): RouteNetwork {
  const builder = new NetworkBuilder();
  for (const route of routes) {
    let node = START;
    for (const [stop, load] of route.entries()) {
      const next = stop === route.length - 1 ? END : builder.addNode();
      addOptionalLoad(builder, node, next, load);
      node = next;
    }
  }
  return builder.build();
}

/** All the states that repeated use of `next` leads to from `state`. */
function reachable(state: string, next: (state: string) => string[]): Set<string> {
  const seen = new Set([state]);
  for (const from of seen) for (const to of next(from)) seen.add(to);
  return seen;
}

function stepsBy(steps: readonly NetworkStep[], end: "from" | "to"): (state: string) => NetworkStep[] {
  const groups = groupBy(steps.keys(), (at) => steps[at]![end]);
  return (state) => (groups.get(state) ?? []).map((at) => steps[at]!);
}

/** The network of a user's own family, without the steps that lie on no way from start to end. */
export function stepsNetwork(contract: NetworkContract, openLoad: OpenLoad): RouteNetwork {
  const allFrom = stepsBy(contract.steps, "from");
  const allTo = stepsBy(contract.steps, "to");
  const afterStart = reachable("start", (state) => allFrom(state).map(({ to }) => to));
  const beforeEnd = reachable("end", (state) => allTo(state).map(({ from }) => from));
  const steps = contract.steps.filter(({ from, to }) => afterStart.has(from) && beforeEnd.has(to));

  const builder = new NetworkBuilder();
  const stepsFrom = stepsBy(steps, "from");
  const waitingFor = new Map<string, number>();
  for (const { to } of steps) waitingFor.set(to, (waitingFor.get(to) ?? 0) + 1);
  const nodeOf = new Map<string, number>(waitingFor.has("start") ? [] : [["start", START]]);
  for (const state of nodeOf.keys()) {
    for (const { to } of stepsFrom(state)) {
      waitingFor.set(to, waitingFor.get(to)! - 1);
      if (waitingFor.get(to) === 0) nodeOf.set(to, to === "end" ? END : builder.addNode());
    }
  }

  for (const { from, to, loadId } of steps) {
    if (!nodeOf.has(to)) {
      const remedy = "put a time or a count into the states' names, so that no truck returns to one";
      throw new InputError(
        `contract ${showValue(contract.id)}`,
        `its steps form a loop before ${showValue(to)}; ${remedy}`,
      );
    }
    addOptionalLoad(builder, nodeOf.get(from)!, nodeOf.get(to)!, loadId === undefined ? NO_LOAD : openLoad(loadId));
  }
  return builder.build();
}
