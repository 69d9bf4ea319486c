import { backtest, type DeskProblem } from "@freightopt/dual-frank-wolfe";
import { demoDesk } from "../instances/demo-desk.js";
import { announce } from "../output.js";
import { beyond, type Finding, type Paper } from "./finding.js";

function riskyDesks(desk: DeskProblem): Record<string, DeskProblem> {
  const withTerms = (terms: object): DeskProblem => ({
    ...desk,
    contracts: desk.contracts.map((own) => ({ ...own, ...terms })),
  });
  return {
    "a rate of 800 a truck": withTerms({ rate: 800 }),
    "20% of tenders rejected": withTerms({ rejectionProbability: 0.2 }),
    "10% of loads cancelled": { ...desk, loads: desk.loads.map((load) => ({ ...load, cancellationProbability: 0.1 })) },
    "a market shock of 10%": { ...desk, marketShock: 0.1 },
  };
}

export const uncertainDays: Paper = {
  citation:
    'What Kaminsky, Kumar and Lederman, "Coordinating Spot and Contract Supply in Freight Marketplaces", leave open',
  async reproduce({ quick, seed, executor }) {
    const demo = demoDesk();
    // With one round there is nothing to re-price, which is where a backtest spends its time.
    const desk = quick ? { ...demo, loads: demo.loads.map((load) => ({ ...load, rounds: 1 })) } : demo;
    const findings: Finding[] = [];
    for (const [name, problem] of Object.entries(riskyDesks(desk))) {
      announce(name);
      const { policies, unaware } = await backtest(problem, { samples: 200, seed, executor, live: false });
      findings.push(
        { name: `With ${name}: saved over ignoring it`, decimals: 0, ...beyond(unaware!.gainOfAllowing, "above", 0) },
        { name: `With ${name}: saved over load bifurcation`, decimals: 0, ours: policies!.best.saving },
        { name: `With ${name}: the same, re-priced`, decimals: 0, ours: policies!.repriced.saving },
      );
    }
    return findings;
  },
};
