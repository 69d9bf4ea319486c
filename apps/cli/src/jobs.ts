import { jobs as planningJobs } from "@freightopt/dual-frank-wolfe";
import { jobs as fleetJobs } from "@freightopt/fleet-adp";
import type { AnyJob } from "@freightopt/foundation";
import { jobs as stochasticJobs } from "@freightopt/stochastic-cuts";

/** All that a worker thread, or a worker on a queue, may run. */
export const jobs: readonly AnyJob[] = [...planningJobs, ...stochasticJobs, ...fleetJobs];
