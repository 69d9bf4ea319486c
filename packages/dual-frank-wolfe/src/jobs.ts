import type { AnyJob } from "@freightopt/foundation";
import { backtestJob } from "./backtest/play-day.js";
import { samplingJob } from "./sampling/sampling-job.js";

/** The work that this package hands to an `Executor`. A worker looks for this export. */
export const jobs: readonly AnyJob[] = [samplingJob, backtestJob];
