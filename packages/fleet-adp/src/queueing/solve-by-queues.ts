import { InputError, type Run, relativeGap } from "@freightopt/foundation";
import type { Book } from "../exact/book.js";
import type { Plan, Search, Step } from "../exact/search.js";
import { slotOf } from "../model/network.js";
import { solveRelaxation } from "../time-space/relaxation.js";
import { buildTimeSpace } from "../time-space/time-space.js";
import { commodityBound } from "./commodity-bound.js";
import { objectionToQueues, planQueues, type QueueOptions, type QueuePlan } from "./plan-queues.js";

export const QUEUE_BOUNDS = ["commodity", "lp", "loads"] as const;
export type QueueBound = (typeof QUEUE_BOUNDS)[number];

/** Gives each departure to the vehicle that has stood there longest. The departures are in the order of time. */
function itinerariesOf({ network, pools }: Book, { departures }: QueuePlan): Plan["itineraries"] {
  const { lanes } = network;
  const standing = Array.from(network.waitingCost, (): { freeFrom: number; steps: Step[] }[] => []);
  const itineraries = pools.flatMap(({ type, location, period, count }, pool) =>
    Array.from({ length: count }, () => {
      const steps: Step[] = [];
      standing[slotOf(network, type, location)]!.push({ freeFrom: period, steps });
      return { pool, count: 1, steps };
    }),
  );
  for (const { period, type, lane, load, count } of departures) {
    const here = standing[slotOf(network, type, lanes.origin[lane]!)]!.sort((a, b) => a.freeFrom - b.freeFrom);
    for (const { steps } of here.splice(0, count)) {
      steps.push({ period, lane, load });
      standing[slotOf(network, type, lanes.destination[lane]!)]!.push({ freeFrom: period + lanes.periods[lane]!, steps });
    }
  }
  return itineraries;
}

export function queueSolver(book: Book, options: QueueOptions, bound: QueueBound): (search: Search) => Promise<void> {
  const { network, horizon } = book;
  const objection = objectionToQueues(network);
  if (objection) throw new InputError("method", `${options.method} cannot be used here, since ${objection}; use auto`);
  const prove = async (search: Search, run: Run): Promise<void> => {
    if (bound === "loads" || run.interruption) return;
    search.report("solving the relaxation", 0);
    if (bound === "commodity") return search.tighten((await commodityBound(network, horizon, run)) ?? Infinity);
    const relaxed = await solveRelaxation(buildTimeSpace(network, horizon), run);
    if (relaxed.status === "optimal") search.tighten(relaxed.profit);
  };
  return async (search) => {
    const { run, gap } = search;
    // A gap to stop at needs its bound first.
    if (gap > 0) await prove(search, run.stage(0.5));
    const plan = await planQueues(network, horizon, options, run.stage(gap > 0 ? 1 : 0.6), (pass, objective, fraction) => {
      run.report({ stage: "planning", iteration: pass, fraction, objective, bound: search.bound });
      return relativeGap(objective, search.bound) <= gap;
    });
    search.offer({ profit: plan.profit, itineraries: itinerariesOf(book, plan) });
    if (gap === 0 && !search.settles(search.bound)) await prove(search, run);
  };
}
