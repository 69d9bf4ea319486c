// All that a worker thread may run.
export { jobs } from "@freightopt/dual-frank-wolfe";
