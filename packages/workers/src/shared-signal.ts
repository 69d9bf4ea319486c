/**
 * A signal that another thread aborts by setting entry 0 of `stopFlag`, which must lie in shared memory. Reading
 * `aborted` looks at the flag, so a solver that polls it sees the change without yielding. Its listeners fire then.
 */
export function sharedSignal(stopFlag: Int32Array): AbortSignal {
  const controller = new AbortController();
  let aborted = false;
  const poll = (): boolean => {
    if (!aborted && Atomics.load(stopFlag, 0) === 1) {
      aborted = true;
      controller.abort();
    }
    return aborted;
  };
  return Object.defineProperty(controller.signal, "aborted", { get: poll });
}
