// Exact answers for tiny days on which carriers come one at a time, in any order, and the levels are hidden.
import { coverCosts } from "../../../contract-assignment/test/oracles/routes.js";
import { chanceAt } from "./exact.js";

/** Evenly spaced levels of a lognormal, each as `{ probability, levels }` with one level for every load. */
export function lognormalWorlds(loads, spread, count = 21) {
  const points = Array.from({ length: count }, (_, at) => -4 + (8 * at) / (count - 1));
  const total = points.reduce((sum, point) => sum + Math.exp(-(point ** 2) / 2), 0);
  return points.map((point) => ({
    probability: Math.exp(-(point ** 2) / 2) / total,
    levels: loads.map(() => Math.exp(spread * point)),
  }));
}

const total = (belief) => belief.reduce((sum, weight) => sum + weight, 0);

/**
 * A belief weighs each world together with each set of loads whose carriers are still to come. This plays it until the
 * next thing that the desk sees: by load a booking, and last the end of the round.
 */
function nextSights(loads, worlds, belief, prices) {
  const sets = 1 << loads.length;
  const booked = loads.map((_, at) => (prices[at] === null ? undefined : new Float64Array(belief.length)));
  const quiet = belief.slice();
  const ended = new Float64Array(belief.length);
  for (const [world, { levels }] of worlds.entries()) {
    const chances = loads.map((load, at) => (prices[at] === null ? 0 : chanceAt(load, prices[at] / levels[at])));
    for (let coming = sets - 1; coming > 0; coming--) {
      const share = quiet[world * sets + coming] / coming.toString(2).replaceAll("0", "").length;
      for (let at = 0; share > 0 && at < loads.length; at++) {
        if (!(coming & (1 << at))) continue;
        if (booked[at]) booked[at][world * sets + (coming ^ (1 << at))] += share * chances[at];
        quiet[world * sets + (coming ^ (1 << at))] += share * (1 - chances[at]);
      }
    }
    ended[world * sets + sets - 1] = quiet[world * sets];
  }
  return { booked, ended };
}

const morning = (loads, worlds) =>
  Float64Array.from({ length: worlds.length << loads.length }, (_, at) =>
    (at + 1) % (1 << loads.length) === 0 ? worlds[at >> loads.length].probability : 0,
  );

/** The Bayesian dynamic program: after every booking and round, try every joint choice from the loads' menus. */
export function bestLiveCost(problem, worlds) {
  const { loads } = problem;
  const endCosts = coverCosts(problem);
  const cheapest = (round, open, belief) => {
    if (open === 0 || loads.every((load) => load.rounds < round)) return total(belief) * endCosts[open];
    const choices = loads.reduce(
      (lists, load, at) =>
        lists.flatMap((list) =>
          [null, ...(open & (1 << at) && load.rounds >= round ? load.menu : [])].map((price) => [...list, price]),
        ),
      [[]],
    );
    const costs = choices.map((prices) => {
      const { booked, ended } = nextSights(loads, worlds, belief, prices);
      return booked.reduce(
        (cost, next, at) => (next ? cost + total(next) * prices[at] + cheapest(round, open ^ (1 << at), next) : cost),
        cheapest(round + 1, open, ended),
      );
    });
    return Math.min(...costs);
  };
  return cheapest(1, (1 << loads.length) - 1, morning(loads, worlds));
}

/** What a desk is exactly expected to cost. It is led through every history, and back again with `undo`. */
export async function costOfDesk(desk, problem, worlds) {
  const { loads } = problem;
  const endCosts = coverCosts(problem);
  const after = async (event, open, belief) => {
    await desk.apply(event);
    const cost = await from(open, belief);
    await desk.undo();
    return cost;
  };
  const from = async (open, belief) => {
    if (desk.isClosed) return total(belief) * endCosts[open];
    const prices = loads.map(({ id }) => desk.price(id));
    const { booked, ended } = nextSights(loads, worlds, belief, prices);
    let cost = await after({ type: "next-round" }, open, ended);
    for (const [at, next] of booked.entries()) {
      if (next)
        cost +=
          total(next) * prices[at] + (await after({ type: "booked", loadId: loads[at].id }, open ^ (1 << at), next));
    }
    return cost;
  };
  return from((1 << loads.length) - 1, morning(loads, worlds));
}
