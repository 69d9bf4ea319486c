// Synthetic days on which the live desk is judged.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type DeskProblem, loadPlan } from "@freightopt/dual-frank-wolfe";
import { CLI_MAIN } from "../cli-path.js";
import { inScratchFolder } from "../speed/speed-case.js";
import { type LargeDeskName, largeDesk } from "./large-desks.js";

/** The board of the walk-through. */
export const FOUR_ROUNDS = { rounds: 4, arrivalProbability: 0.8 };

const LANES = [
  { loads: 20, trucks: 12, medianPrice: 1500, priceSpread: 105, alternateCost: 2250, ...FOUR_ROUNDS },
  { loads: 12, trucks: 4, medianPrice: 900, priceSpread: 80, alternateCost: 1400, ...FOUR_ROUNDS },
  { loads: 30, trucks: 24, medianPrice: 2100, priceSpread: 130, alternateCost: 3000, ...FOUR_ROUNDS },
  { loads: 8, trucks: 5, medianPrice: 600, priceSpread: 50, alternateCost: 950, rounds: 3, arrivalProbability: 0.7 },
  {
    loads: 16,
    trucks: 8,
    medianPrice: 1200,
    priceSpread: 110,
    alternateCost: 1750,
    rounds: 5,
    arrivalProbability: 0.6,
  },
];

/** Up to five unlike lanes, each of identical loads. */
export function unlikeLanes(count = LANES.length): DeskProblem {
  const lanes = LANES.slice(0, count).map((lane, at) => ({ ...lane, origin: `P${at + 1}` }));
  return {
    loads: lanes.flatMap(({ loads, trucks, medianPrice, priceSpread, ...terms }) =>
      Array.from({ length: loads }, (_, at) => ({
        ...terms,
        id: `${terms.origin}-${at + 1}`,
        destination: "D",
        curve: { kind: "logistic", medianPrice, priceSpread } as const,
      })),
    ),
    contracts: lanes.map(({ origin, trucks }) => ({ id: origin, kind: "lane", origin, count: trucks })),
  };
}

export function inFourRounds(name: LargeDeskName, loads: number): DeskProblem {
  const desk = largeDesk(name, loads);
  return { ...desk, loads: desk.loads.map((load) => ({ ...load, ...FOUR_ROUNDS })) };
}

/** The bundled broker's day as the walk-through plans it, with the curves that the command fits, and no shocks. */
export const brokersDay = (): Promise<DeskProblem> =>
  inScratchFolder(async (folder) => {
    const run = (line: string): unknown =>
      execFileSync(process.execPath, [CLI_MAIN, ...line.split(" ")], { cwd: folder, stdio: "pipe" });
    run("init day --example broker");
    run(
      "plan day --premium 50% --rounds 4 --arrival-probability 0.8 --price-tick 5 --market-shock 0 --lane-shock 0 --method dual --samples 0 --out out",
    );
    const { loads, contracts } = (await loadPlan(await readFile(join(folder, "out", "plan.json"), "utf8"))).problem;
    return { loads, contracts };
  });
