import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type LinearProblem, MinCostFlow } from "@freightopt/lp-core";
import { FLOW_SHAPES, type FlowNetwork, flowNetwork } from "../instances/flow-networks.js";
import { announce } from "../output.js";
import { bestOfHighs } from "./highs-peer.js";
import { inScratchFolder, ratio, type SpeedCase, type SpeedTable, timed } from "./speed-case.js";

/** HiGHS is stopped at this many times our time. */
const HIGHS_CAP = 10;

function buildLemon(folder: string): string | undefined {
  const program = join(folder, "lemon");
  const source = fileURLToPath(new URL("../../peers/lemon.cc", import.meta.url));
  return spawnSync("g++", ["-O2", source, "-o", program]).status === 0 ? program : undefined;
}

function timeLemon(program: string, network: FlowNetwork, repeats: number): { seconds: number; objective: number } {
  const { nodeCount, supply, tail, head, cost, capacity } = network;
  const lines = [
    `p min ${nodeCount} ${tail.length}`,
    ...[...supply].flatMap((amount, node) => (amount === 0 ? [] : [`n ${node + 1} ${amount}`])),
    ...tail.map(
      (from, arc) =>
        `a ${from + 1} ${head[arc]! + 1} 0 ${capacity[arc] === Infinity ? -1 : capacity[arc]} ${cost[arc]}`,
    ),
  ];
  writeFileSync(`${program}.min`, `${lines.join("\n")}\n`);
  const [ms, objective] = execFileSync(program, [`${program}.min`, String(repeats)], { encoding: "utf8" })
    .split(" ")
    .map(Number);
  return { seconds: ms! / 1000, objective: objective! };
}

async function timeOurs(network: FlowNetwork, repeats: number): Promise<{ seconds: number; objective: number }> {
  let best = { seconds: Infinity, objective: Number.NaN };
  for (let repeat = 0; repeat < repeats; repeat++) {
    const solver = new MinCostFlow(network);
    const { seconds, result } = await timed(() => solver.solve());
    if (result.status === "optimal" && seconds < best.seconds) best = { seconds, objective: result.objective };
  }
  return best;
}

function asLinearProblem({ supply, tail, head, cost, capacity }: FlowNetwork): LinearProblem {
  const arcs = [...tail.keys()];
  const value = new Float64Array(2 * arcs.length).fill(1).fill(-1, arcs.length);
  return {
    columns: { cost, upper: capacity },
    rows: { lower: supply, upper: supply },
    entries: { row: tail.concat(head), column: arcs.concat(arcs), value },
  };
}

export const minCostFlowCase: SpeedCase = {
  description: "Min-cost flow beside LEMON's NetworkSimplex and HiGHS",
  measure: (quick) =>
    inScratchFolder(async (folder) => {
      const lemon = buildLemon(folder);
      const table: SpeedTable = {
        rows: [],
        notes: [
          "Solve time only, from a new solver: the least of 30, 5 or 2 runs, for us and for LEMON (g++ -O2) alike.",
          `HiGHS gets the best of its three methods, and is stopped at ${HIGHS_CAP} times our time or five seconds, whichever is later.`,
        ],
      };
      if (!lemon) table.notes.push("LEMON was skipped: it needs g++ and the LEMON headers (Debian: liblemon-dev).");
      for (const shape of FLOW_SHAPES) {
        for (const [arcs, repeats] of quick
          ? [[1000, 3] as const]
          : ([
              [1e4, 30],
              [1e5, 5],
              [1e6, 2],
            ] as const)) {
          announce(`${shape}, ${arcs} arcs`);
          const network = flowNetwork(shape, arcs);
          const ours = await timeOurs(network, repeats);
          const theirs = lemon === undefined ? undefined : timeLemon(lemon, network, repeats);
          const highs = await bestOfHighs(asLinearProblem(network), Math.max(quick ? 1 : 5, HIGHS_CAP * ours.seconds));
          for (const { objective } of [theirs ?? ours, highs.solved ?? ours]) {
            if (!(Math.abs(objective - ours.objective) <= 1e-6 * Math.abs(objective)))
              throw new Error(`${shape}: our cost is ${ours.objective}, a peer's ${objective}`);
          }
          table.rows.push({
            Network: shape,
            Arcs: network.tail.length,
            "Ours, ms": 1000 * ours.seconds,
            "LEMON, ms": theirs ? 1000 * theirs.seconds : null,
            "Ours ÷ LEMON": theirs ? ours.seconds / theirs.seconds : null,
            "HiGHS ÷ ours": ratio(highs.seconds / ours.seconds, highs.solved !== undefined),
          });
        }
      }
      return table;
    }),
};
