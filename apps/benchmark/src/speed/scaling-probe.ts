// Solves one desk in a process of its own, so that the peak memory is its alone. Arguments: desk, loads.
import { planPrices } from "@freightopt/dual-frank-wolfe";
import { type LargeDeskName, largeDesk } from "../instances/large-desks.js";
import { timed } from "./speed-case.js";

export interface Probe {
  readonly seconds: number;
  readonly mebibytes: number;
  readonly iterations: number;
  readonly gap: number | null;
}

const problem = largeDesk(process.argv[2] as LargeDeskName, Number(process.argv[3]));
const { seconds, result } = await timed(() => planPrices(problem, { method: "dual", samples: 0 }));
const probe: Probe = {
  seconds,
  mebibytes: process.resourceUsage().maxRSS / 1024,
  iterations: result.iterations,
  gap: result.relaxationGap,
};
console.log(JSON.stringify(probe));
