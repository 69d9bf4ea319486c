import { jobs as planningJobs } from "@freightopt/dual-frank-wolfe";
import { jobs as fleetJobs } from "@freightopt/fleet-adp";
import type { AnyJob } from "@freightopt/foundation";
import { paperJob } from "./reproduce/sweep.js";
import { echoJob } from "./speed/queue.js";

/** All that the benchmarks' threads and workers may run. */
export const jobs: readonly AnyJob[] = [...planningJobs, ...fleetJobs, paperJob, echoJob];
