/**
 * HiGHS looks at its time limit only now and then: on a large MIP, some steps before the first node run for a minute
 * without a look. Node can end a computation from outside, even within WebAssembly. That leaves HiGHS's memory in no
 * known state, so such a search runs in a spare instance, which is then thrown away.
 */
import type { Highs } from "highs";
import { spareRuntime } from "./runtime.js";

/** The entries and columns from which a MIP's steps can be long enough to matter. */
export const LARGE_MODEL = 20_000;
/** The same for an LP's first solve. */
export const HUGE_MODEL = 500_000;
/** How long HiGHS is given, past the limit, to stop by itself. */
const GRACE = { seconds: 0.3, share: 0.02 };
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

interface NodeVm {
  createContext(globals: object): object;
  runInContext(code: string, context: object, options: { timeout: number }): unknown;
}

/** Asked for in this way so that bundlers for the browser do not look for it. */
const vm = (globalThis as { process?: { getBuiltinModule?(name: string): unknown } }).process?.getBuiltinModule?.(
  "node:vm",
) as NodeVm | undefined;
const globals: { work?: () => unknown } = {};
let context: object | undefined;

export const canStopHard = vm !== undefined;

/** Does `work` in the spare instance where there is one, and else in `highs`. Undefined if it had to be ended. */
export function withHardStop<Result>(
  seconds: number,
  highs: Highs,
  work: (highs: Highs) => Result,
): Result | undefined {
  const spare = spareRuntime.loaded;
  const timeout = Math.ceil(1000 * (seconds + Math.max(GRACE.seconds, GRACE.share * seconds)));
  // A callback of one search may start another, whose end must not take the first one's instance with it.
  if (!vm || !spare || timeout > LONGEST_TIMEOUT_MS || globals.work) return work(highs);
  context ??= vm.createContext(globals);
  globals.work = () => spare.guard(work);
  try {
    return vm.runInContext("work()", context, { timeout }) as Result;
  } catch (error) {
    if ((error as { code?: string })?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    spare.abandon();
    spareRuntime.loadSoon();
    return undefined;
  } finally {
    globals.work = undefined;
  }
}
