import {
  bestFlow,
  caveFlow,
  compile,
  exactCurves,
  expectedProfit,
  expectedRecourse,
  linearisedFlow,
  roundFlows,
  stateAt,
  twoStageOf,
} from "@freightopt/fleet-adp/internal";
import { estimateMean, poissonChances, Run, randomStream } from "@freightopt/foundation";
import { positioningDays } from "../instances/positioning-days.js";
import { exactly, type Finding, type ReproduceOptions, within } from "./finding.js";

const INSTANCES = 10;

type Offers = readonly { readonly profit: number; readonly mean: number; readonly law: "poisson" }[];

/** Over every outcome of the offers, which are by falling profit. */
function enumerated([offer, ...rest]: Offers, vehicles: number): number {
  if (!offer || vehicles === 0) return 0;
  return poissonChances(offer.mean).reduce((sum, chance, loads) => {
    const taken = Math.min(loads, vehicles);
    return sum + chance * (taken * offer.profit + enumerated(rest, vehicles - taken));
  }, 0);
}

function recourseError(seed: number): number {
  let worst = 0;
  for (let market = 0; market < 100; market++) {
    const random = randomStream(seed, "markets", market);
    const offers = Array.from({ length: 4 }, () => ({
      profit: random.between(1, 100),
      mean: random.between(0.1, 3),
      law: "poisson" as const,
    })).sort((a, b) => b.profit - a.profit);
    const curve = expectedRecourse({ offers, unused: 0, inbound: 0 }, 8);
    for (let vehicles = 1; vehicles <= 8; vehicles++)
      worst = Math.max(worst, Math.abs(curve.valueAt(vehicles) - enumerated(offers, vehicles)));
  }
  return worst;
}

/** The two-stage problem of §3 and §4. Every decision is scored by the exact recourse, and both methods see the same samples. */
export async function positioningFindings({ seed }: ReproduceOptions): Promise<Finding[]> {
  const stages = Array.from({ length: INSTANCES }, (_, number) => {
    const network = compile(positioningDays(seed, number));
    const stage = twoStageOf(network, stateAt(network, 1));
    return { stage, best: expectedProfit(stage, bestFlow(stage, exactCurves(stage))) };
  });
  const gapsOf = async (method: typeof caveFlow, iterations: number): Promise<number[]> => {
    const gaps: number[] = [];
    for (const [number, { stage, best }] of stages.entries()) {
      const flow = await method(stage, iterations, randomStream(seed, "tomorrow", number), new Run());
      gaps.push(100 * (1 - expectedProfit(stage, flow) / best));
    }
    return gaps;
  };
  const [cave, linear] = [await gapsOf(caveFlow, 100), await gapsOf(linearisedFlow, 400)];
  const [caveGap, lead] = [estimateMean(cave), estimateMean(linear.map((gap, at) => gap - cave[at]!))];
  const reported = (name: string, gaps: number[], published?: string): Finding => ({
    name: `Positioning: % gap ${name}`,
    published,
    decimals: 3,
    ours: estimateMean(gaps),
  });
  return [
    {
      name: "Nodal recourse: worst error against enumeration",
      decimals: 10,
      ...within(exactly(recourseError(seed)), 0, 1e-8),
    },
    ...roundFlows([2.8, 1.6, 2.6], [50, -10, 20]).map((count, at) => ({
      name: `The rounding example: flow ${at + 1}`,
      published: `${[3, 1, 3][at]}`,
      decimals: 0,
      ...within(exactly(count), [3, 1, 3][at]!, 0),
    })),
    reported("with no look at tomorrow", await gapsOf(caveFlow, 0)),
    reported("of CAVE after 40 samples", await gapsOf(caveFlow, 40), "about 0"),
    { ...reported("of CAVE after 100", cave, "about 0"), target: { text: "at most 0.5", isMet: caveGap.mean <= 0.5 } },
    reported("of linearisation after 400", linear),
    {
      name: "Positioning: CAVE's lead after 100 over linearisation after 400, points",
      decimals: 3,
      ours: lead,
      target: { text: "0 or more", isMet: lead.mean >= 0 },
    },
  ];
}
