import { InputError } from "@freightopt/foundation";
import type { Book } from "../exact/book.js";
import type { Search, Step } from "../exact/search.js";
import { type BoundKind, proveBound } from "./bounds.js";
import { objectionToQueues, planQueues, type QueueOptions } from "./plan-queues.js";

export function queueSolver(book: Book, options: QueueOptions, bound: BoundKind): (search: Search) => Promise<void> {
  const { network, horizon } = book;
  const objection = objectionToQueues(network);
  if (objection) throw new InputError("method", `${options.method} cannot be used here, since ${objection}; use auto`);
  return async (search) => {
    const { run, gap } = search;
    // A gap to stop at needs its bound first.
    if (gap > 0) await proveBound(book, bound, search, run.stage(0.5));
    const plan = await planQueues(
      network,
      horizon,
      options,
      run.stage(gap > 0 ? 1 : 0.6),
      (pass, objective, fraction) => {
        run.report({ stage: "planning", iteration: pass, fraction, objective, bound: search.bound });
        return search.gapBetween(objective, search.bound) <= gap;
      },
    );
    const itineraries = book.pools.flatMap(({ count }, pool) =>
      Array.from({ length: count }, () => ({ pool, count: 1, steps: [] as Step[] })),
    );
    for (const trip of plan.trips) itineraries[trip.resource]!.steps.push(trip);
    search.offer({ profit: plan.profit, itineraries });
    if (gap === 0 && !search.settles(search.bound)) await proveBound(book, bound, search, run);
  };
}
