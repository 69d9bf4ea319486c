// The paper's maps and rates are not given, so its figures are for other instances of the same size as ours.

import { trainPolicy } from "@freightopt/fleet-adp";
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { MIXED_BASE, paperFleet } from "../instances/paper-fleets.js";
import { announce } from "../output.js";
import { atLeast, beyond, exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";
import { mismatches, none, tinyFindings } from "./fleet-checks.js";
import { oddCycleProfit, periodErrors } from "./fleet-periods.js";
import { boundOf, leadsOver, profitsOf } from "./fleet-scores.js";

const TEN_PLACES = { ...MIXED_BASE, locations: 10 };

const ROLLING = { kind: "rolling", rule: "mean", horizon: 20 } as const;
/** One takes about 20 seconds. */
const ROLLING_SAMPLES_A_SEED = 1;

const seedsOf = ({ quick, seed }: ReproduceOptions): number[] => (quick ? [seed] : [seed, seed + 1, seed + 2]);

async function solverFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  announce("single periods against HiGHS");
  const periods = quick ? 60 : 250;
  const flows = [await periodErrors("linear", 5, periods, seed), await periodErrors("hybrid", 5, periods, seed)];
  const piecewise = await periodErrors("piecewise", 5, periods, seed);
  return [
    mismatches(
      "Objectives",
      [...flows, piecewise].flatMap(({ objective }) => objective),
    ),
    mismatches(
      "Linear and hybrid marginals",
      flows.flatMap(({ marginal }) => marginal),
    ),
    {
      name: "Piecewise marginals: % that equal solving the MIP again",
      ours: exactly(100 * mean(piecewise.marginal.map((error) => Number(error <= 1e-6)))),
      decimals: 1,
    },
    {
      name: "Profit in a period whose LP is worth 3.5",
      decimals: 0,
      ...within(exactly(await oddCycleProfit()), 3, 1e-6, "3"),
    },
  ];
}

async function certainFindings(options: ReproduceOptions): Promise<Finding[]> {
  const runs: Record<"piecewise" | "hybrid" | "linear" | "accelerated" | "plain" | "overBound", number>[] = [];
  for (const seed of seedsOf(options)) {
    announce(`certain loads, seed ${seed}`);
    const problem = paperFleet({ ...TEN_PLACES, fixedLoads: true }, seed);
    const bound = await boundOf(problem);
    const curveOf = async (values: "piecewise" | "hybrid" | "linear", passes = 150, update?: "plain") =>
      (await trainPolicy(problem, { values, passes, update })).learningCurve.map((profit) => (100 * profit) / bound);
    const curves = [
      await curveOf("piecewise"),
      await curveOf("hybrid"),
      await curveOf("linear"),
      await curveOf("piecewise", 40, "plain"),
    ];
    const settled = (at: number): number => mean(curves[at]!.slice(-50));
    const passesTo95 = (at: number): number => 1 + [...curves[at]!, 100].findIndex((share) => share >= 95);
    const overBound = curves.flat().filter((share) => share > 100 + 1e-7).length;
    runs.push({
      piecewise: settled(0),
      hybrid: settled(1),
      linear: settled(2),
      accelerated: passesTo95(0),
      plain: passesTo95(3),
      overBound,
    });
  }
  const over = (figure: (run: (typeof runs)[number]) => number) => estimateOfFew(runs.map(figure));
  const [accelerated, plain] = [over((run) => run.accelerated), over((run) => run.plain)];
  return [
    {
      name: "Certain loads, % of the LP bound: piecewise",
      published: "99.5",
      decimals: 1,
      ...atLeast(
        over((run) => run.piecewise),
        97,
      ),
    },
    {
      name: "The same: hybrid",
      published: "99.7",
      decimals: 1,
      ...atLeast(
        over((run) => run.hybrid),
        97,
      ),
    },
    {
      name: "The same: points that linear is below piecewise",
      published: "7.2",
      decimals: 1,
      ...atLeast(
        over((run) => run.piecewise - run.linear),
        3,
      ),
    },
    {
      name: "Passes to 95%: accelerated",
      published: "4",
      ours: accelerated,
      decimals: 1,
      target: { text: "25 at most", isMet: accelerated.mean <= 25 },
    },
    {
      name: "Passes to 95%: plain",
      published: "Many more",
      ours: plain,
      decimals: 1,
      target: { text: "more", isMet: plain.mean > accelerated.mean },
    },
    none(
      "Passes above the LP bound",
      runs.reduce((sum, { overBound }) => sum + overBound, 0),
    ),
  ];
}

async function randomFindings(options: ReproduceOptions): Promise<Finding[]> {
  const samples = options.quick ? 50 : 250;
  const leads = { rolling: [] as number[], hybrid: [] as number[], linear: [] as number[] };
  const fractional: number[] = [];
  for (const seed of seedsOf(options)) {
    announce(`random loads, seed ${seed}`);
    const problem = paperFleet(TEN_PLACES, seed);
    const score = async (values: "piecewise" | "hybrid" | "linear"): Promise<readonly number[]> => {
      const { policy, fractionalShare } = await trainPolicy(problem, { values, passes: 100, seed });
      if (values === "piecewise") fractional.push(100 * fractionalShare);
      return profitsOf(problem, policy, samples, seed);
    };
    const [piecewise, hybrid, linear] = [await score("piecewise"), await score("hybrid"), await score("linear")];
    leads.hybrid.push(...leadsOver(piecewise, hybrid));
    leads.linear.push(...leadsOver(hybrid, linear));
    if (options.quick) continue;
    announce("rolling horizon");
    const rolling = await profitsOf(problem, ROLLING, ROLLING_SAMPLES_A_SEED, seed);
    leads.rolling.push(...leadsOver(piecewise, rolling));
  }
  const findings: Finding[] = [
    {
      name: "Random loads, % lead: piecewise over hybrid",
      published: "1.8",
      decimals: 1,
      ...beyond(estimateOfFew(leads.hybrid), "above", 0),
    },
    {
      name: "The same: hybrid over linear",
      published: "10.7",
      decimals: 1,
      ...beyond(estimateOfFew(leads.linear), "above", 0),
    },
    {
      name: "% of piecewise periods with a fractional LP",
      published: "Under 0.1",
      ours: estimateOfFew(fractional),
      decimals: 2,
      target: { text: "under 1", isMet: mean(fractional) < 1 },
    },
  ];
  if (options.quick) return findings;
  const ours = estimateOfFew(leads.rolling);
  const isMet = ours.mean >= 3 && beyond(ours, "above", 0).target!.isMet;
  const name = `The same: piecewise over a ${ROLLING.horizon}-period rolling horizon, ${leads.rolling.length} samples`;
  return findings.toSpliced(2, 0, {
    name,
    published: "4.0",
    ours,
    decimals: 1,
    target: { text: "3 or more, interval above 0", isMet },
  });
}

export const multicommodityAdp: Paper = {
  citation:
    'Topaloglu and Powell, "Dynamic-Programming Approximations for Stochastic Time-Staged Integer Multicommodity-Flow Problems"',
  reproduce: async (options) => [
    ...(await solverFindings(options)),
    ...(await certainFindings(options)),
    ...(await randomFindings(options)),
    ...(await tinyFindings(true, "piecewise", options)),
  ],
};
