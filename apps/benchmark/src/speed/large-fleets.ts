import { asLinearProblem, buildTimeSpace, compile, horizonFrom, stateAt } from "@freightopt/fleet-adp/internal";
import { QUEUE_SETS, queueBook } from "../instances/queue-books.js";
import { announce } from "../output.js";
import { queuesOf } from "../reproduce/logistics-queueing-network.js";
import { bestOfHighs } from "./highs-peer.js";
import { inOwnProcess, type Measured, ratio, type SpeedCase, timed } from "./speed-case.js";

const TARGET_SHARE = 0.92;
/** HiGHS is stopped at this many times our time. */
const CAP = 20;

export const driversCase: SpeedCase = {
  description: "Drivers with homes and hours, over 60 periods of 4 hours",
  async measure(quick) {
    announce("planning drivers");
    const row = inOwnProcess<Record<string, Measured>>(
      new URL("drivers-probe.js", import.meta.url),
      quick ? "quick" : "full",
    );
    return {
      rows: [row],
      notes: [
        "One synthetic carrier. The time includes the checks, the replay and the audit of every solo driver's log.",
      ],
    };
  },
};

export const queuesCase: SpeedCase = {
  description: "The gradient method on the largest set of Powell and Carvalho, beside HiGHS on its LP",
  async measure(quick) {
    const shape = quick ? { ...QUEUE_SETS[10], terminals: 10, loads: 300, vehicles: 80 } : QUEUE_SETS[25];
    const problem = queueBook(shape, 1);
    announce("the merged LP, for the target");
    const merged = await timed(() => queuesOf(problem).mergedBound());
    let passes = 0;
    const ours = await timed(() =>
      queuesOf(problem).plan({}, (pass, profit) => {
        passes = pass;
        return profit >= TARGET_SHARE * merged.result;
      }),
    );
    const network = compile(problem);
    const program = asLinearProblem(
      buildTimeSpace(network, horizonFrom(network, stateAt(network, 1), problem.periods)),
    );
    const highs = await bestOfHighs(program, CAP * ours.seconds);
    const row = {
      Types: shape.types,
      Loads: shape.loads,
      "LP columns": program.columns.cost.length,
      "% of the merged LP": (100 * ours.result.profit) / merged.result,
      Passes: passes,
      Seconds: ours.seconds,
      "HiGHS seconds": ratio(highs.seconds, highs.solved !== undefined),
      Ratio: ratio(highs.seconds / ours.seconds, highs.solved !== undefined),
      "Merged LP seconds": merged.seconds,
    };
    return {
      rows: [row],
      notes: [
        `Ours stops at ${100 * TARGET_SHARE}% of the merged LP, whose own time is not counted. Each of HiGHS's three methods is stopped at ${CAP} times our time.`,
      ],
    };
  },
};
