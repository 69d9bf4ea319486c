import { InputError, Run } from "@freightopt/foundation";
import { type FlowProblem, MinCostFlow, parseDimacs } from "@freightopt/lp-core";
import type { CommandContext } from "../shell/run-command.js";
import type { Outcome } from "./outcome.js";

function readNetwork(text: string, path: string): FlowProblem {
  try {
    return parseDimacs(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const issues = error.issues.map(({ place, message }) => ({ place: `${path}, ${place}`, message }));
    throw new InputError(issues, error.issueCount);
  }
}

export function solveFlow(text: string, path: string, context: CommandContext): Outcome {
  const network = readNetwork(text, path);
  const run = new Run(context.runOptions());
  let iteration = 0;
  const result = new MinCostFlow(network).solve({
    timeLimitSeconds: run.remainingSeconds,
    shouldStop() {
      run.report({ stage: "Network simplex", iteration: iteration++ });
      return context.signal.aborted;
    },
  });
  const isOptimal = result.status === "optimal";
  const [flows, potentials] = ["flow" in result ? result.flow : [], isOptimal ? result.potential : []];
  return {
    ...result,
    ...(isOptimal && { bound: result.objective, gap: 0 }),
    stoppedBy: result.stoppedBy,
    kind: "min-cost-flow",
    sense: "min",
    size: { node: network.nodeCount, arc: network.tail.length },
    tables: [
      {
        name: "solution.csv",
        header: ["arc", "from", "to", "flow"],
        rows: () => Array.from(flows, (flow, arc) => [arc + 1, network.tail[arc]! + 1, network.head[arc]! + 1, flow]),
      },
      {
        name: "duals.csv",
        header: ["node", "potential"],
        rows: () => Array.from(potentials, (potential, node) => [node + 1, potential]),
      },
    ],
  };
}
