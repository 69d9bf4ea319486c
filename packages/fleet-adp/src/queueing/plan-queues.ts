import { InputCheck, type Run } from "@freightopt/foundation";
import { barsWaiting, hasRandomTravel, type Network } from "../model/network.js";
import type { Horizon } from "../time-space/time-space.js";
import { Adjuster } from "./adjustment.js";
import { CapControl, changeCap, STEPPED_PASSES } from "./caps.js";
import { Gradients, noteCaps } from "./gradients.js";
import { ExactSolver } from "./local/exact.js";
import { GreedySolver } from "./local/greedy.js";
import { QueueNetwork } from "./queue-network.js";
import { smoothingIn } from "./smoothing.js";
import { type Departure, type TripPlan, tripsOf, withoutIdleEmpties } from "./trips.js";

export const QUEUE_METHODS = ["gradient", "multiplier-adjustment"] as const;
const LOCAL_SOLVERS = ["exact", "greedy"] as const;

export interface QueueOptions {
  /** Default "gradient". */
  readonly method?: (typeof QUEUE_METHODS)[number];
  /** Runs through the horizon, of which the best is kept. Default 500. */
  readonly passes?: number;
  /** Another name for `passes`. */
  readonly iterations?: number;
  /** How each place's vehicles are matched to its loads. Default "exact". */
  readonly localSolver?: (typeof LOCAL_SOLVERS)[number];
}

export function checkQueueOptions({ method = "gradient", passes, localSolver = "exact" }: QueueOptions): void {
  const check = new InputCheck();
  check.oneOf("method", method, QUEUE_METHODS);
  check.number("passes", passes, { whole: true, min: 1, optional: true });
  check.oneOf("localSolver", localSolver, LOCAL_SOLVERS);
  check.finish();
}

/** Why a network cannot be planned place by place. */
export function objectionToQueues(network: Network): string | undefined {
  if (hasRandomTravel(network)) return "it needs fixed travel times";
  return barsWaiting(network) ? "waiting is barred somewhere, and it could strand a vehicle there" : undefined;
}

/** All the profit that there is. */
function profitOnOffer({ horizon, profits, types }: QueueNetwork): number {
  const bestOf = (load: number): number =>
    Math.max(0, ...profits.subarray(load * types.length, (load + 1) * types.length));
  return horizon.loads.reduce((sum, { count }, load) => sum + count * bestOf(load), 0);
}

/**
 * The logistics queueing network of Powell and Carvalho. If its first pass is cut short, the profit is minus infinity.
 * `onPass` is told the best profit so far, and ends the search by returning true.
 */
export async function planQueues(
  network: Network,
  horizon: Horizon,
  { method = "gradient", passes = 500, localSolver = "exact" }: QueueOptions,
  run: Run,
  onPass?: (pass: number, profit: number, fraction: number) => boolean,
): Promise<TripPlan> {
  const queues = new QueueNetwork(network, horizon, localSolver === "exact" ? new ExactSolver() : new GreedySolver());
  const gradients = new Gradients(queues);
  const smoothed = { more: queues.potential, fewer: new Float64Array(queues.end + 1) };
  const control = new CapControl();
  const adjuster = method === "gradient" ? undefined : new Adjuster(queues, gradients);
  const ceiling = profitOnOffer(queues);
  let best = { profit: -Infinity, departures: [] as Departure[] };
  for (let pass = 1; ; pass++) {
    const profit = queues.forward(run);
    if (profit === -Infinity) break;
    if (profit > best.profit) best = { profit, departures: queues.departures() };
    await run.breathe();
    if (onPass?.(pass, best.profit, pass / passes) || pass === passes || best.profit >= ceiling || run.interruption)
      break;
    if (adjuster && pass > STEPPED_PASSES) {
      adjuster.adjust(profit);
      continue;
    }
    gradients.backward();
    for (const side of ["more", "fewer"] as const) {
      const [old, fresh] = [smoothed[side], gradients[side]];
      for (let node = 0; node < queues.end; node++) old[node]! += smoothingIn(pass) * (fresh[node]! - old[node]!);
    }
    noteCaps(queues, smoothed, control);
    if (pass <= STEPPED_PASSES) control.step();
    else changeCap(control.best());
  }
  return withoutIdleEmpties(network, { profit: best.profit, trips: tripsOf(network, horizon, best.departures) });
}
