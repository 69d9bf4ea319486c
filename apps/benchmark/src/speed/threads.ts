import { planPrices } from "@freightopt/dual-frank-wolfe";
import type { Executor } from "@freightopt/foundation";
import { threadExecutor } from "@freightopt/workers";
import { largeDesk } from "../instances/large-desks.js";
import { announce } from "../output.js";
import { median, type SpeedCase, timed } from "./speed-case.js";

export const threadsCase: SpeedCase = {
  description: "Simulation on one thread and on two",
  async measure(quick) {
    const problem = largeDesk("round-trips", 1000);
    const samples = quick ? 800 : 20_000;
    const costs = new Set<string>();
    const simulate = async (executor?: Executor): Promise<number> => {
      const { seconds, result } = await timed(() => planPrices(problem, { method: "dual", samples, executor }));
      costs.add(JSON.stringify(result.expectedCost));
      return seconds;
    };
    const [one, two] = [[], []] as [number[], number[]];
    while (one.length < (quick ? 1 : 3)) {
      announce("one thread, then two");
      one.push(await simulate());
      const executor = threadExecutor({ threads: 2, modules: [import.meta.resolve("@freightopt/dual-frank-wolfe")] });
      two.push(await simulate(executor).finally(() => executor.close()));
    }
    if (costs.size !== 1) throw new Error(`the threads changed the result: ${[...costs].join(" and ")}`);
    return {
      rows: [one, two].map((seconds, at) => ({
        Threads: at + 1,
        Seconds: median(seconds),
        "Speed-up": median(one) / median(seconds),
      })),
      notes: [
        `${samples} days of 1,000 round-trip loads, starting the threads included; the median of ${one.length}. Every run gave the same result, bit for bit.`,
      ],
    };
  },
};
