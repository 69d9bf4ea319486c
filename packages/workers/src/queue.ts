// An entry of its own, so that only those who use a queue need bullmq and ioredis.
export type { QueueAddress } from "./queue/connection.js";
export { type QueueExecutor, type QueueOptions, queueExecutor } from "./queue/executor.js";
export { type QueueWorker, type QueueWorkerOptions, queueWorker } from "./queue/worker.js";
