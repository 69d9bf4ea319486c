export { sharedSignal } from "./shared-signal.js";
export { type ThreadExecutor, type ThreadOptions, threadExecutor } from "./thread-executor.js";
