import { estimateOfFew } from "@freightopt/foundation/internal";
import {
  type AcquisitionMethod,
  decideAcquisition,
  evaluateAcquisition,
  fitAcquisition,
} from "@freightopt/inventory-adp";
import { bookingSeason } from "../instances/booking-seasons.js";
import { announce } from "../output.js";
import { exactly, type Finding, type Paper, within } from "./finding.js";

/** From a separate prototype, on a grid of 0.1. The paper publishes no profits. */
const OPTIMA = [
  { instance: 1, price: 20, profit: 7084.8, order: 214 },
  { instance: 2, price: 20, profit: 6713.19, order: 200 },
  { instance: 5, price: 25, profit: 4245.84, order: 290 },
  { instance: 6, price: 15, profit: 8253.27, order: 317 },
];
/** Table 2: the finest gap reached within two million iterations, in percent. */
const ADP_GAPS = ["0.01", "0.01", "0.1", "0.1", "0.001", "0.001"];
const BASELINE_GAPS = [
  ["batch", "0.01"],
  ["rtdp", "0.1"],
  ["epsilon-greedy", "0.1"],
] as const;
const [SHORT, LONG] = [100_000, 2_000_000];

interface Trial {
  readonly instance: number;
  readonly method: AcquisitionMethod;
  readonly iterations: number;
  readonly seeds: number;
  readonly limit: number;
  readonly published?: string;
}

async function gapOf({ instance, method, iterations, seeds, limit, published }: Trial, seed: number): Promise<Finding> {
  // The shocks of the mean-reverting price are too small for a grid of 1.
  const step = instance === 3 || instance === 4 ? 0.1 : 1;
  announce(`instance ${instance}, ${method}`);
  const problem = bookingSeason(instance, step);
  const gaps: number[] = [];
  for (let at = 0; at < seeds; at++) {
    const { policy } = await fitAcquisition(problem, { method, iterations, seed: seed + at });
    const { policies, bound } = await evaluateAcquisition(problem, policy);
    gaps.push(100 * (1 - policies[0]!.value.mean / bound!));
  }
  return {
    name: `Instance ${instance}, grid ${step}, ${method}, ${iterations.toLocaleString("en-US")} iterations: % below the optimum`,
    published,
    decimals: 3,
    ...within(estimateOfFew(gaps), 0, limit, `${limit} or less`),
  };
}

export const laggedAcquisition: Paper = {
  citation:
    'Nascimento and Powell, "An Optimal Approximate Dynamic Programming Algorithm for the Lagged Asset Acquisition Problem"',
  async reproduce({ quick, seed }) {
    const findings: Finding[] = [];
    for (const { instance, price, profit, order } of OPTIMA) {
      const { policy, bound } = await fitAcquisition(bookingSeason(instance, 0.1));
      const { quantity } = decideAcquisition(policy, { price });
      findings.push(
        { name: `Instance ${instance}: optimal profit`, decimals: 2, ...within(exactly(bound!), profit, 0.01) },
        { name: `Instance ${instance}: first order`, decimals: 0, ...within(exactly(quantity), order, 0, `${order}`) },
      );
    }
    for (const [instance, profit] of quick
      ? []
      : ([
          [5, 7.8],
          [6, 0.0003],
        ] as const)) {
      const { bound } = await fitAcquisition(bookingSeason(instance, 0.1, true));
      findings.push({
        name: `Instance ${instance} as printed: optimal profit`,
        decimals: 4,
        ...within(exactly(bound!), profit, 0.01),
      });
    }
    const trials: Trial[] = [
      ...[1, 2].map((instance): Trial => ({ instance, method: "adp", iterations: SHORT, seeds: 5, limit: 0.2 })),
      ...(quick ? [] : ADP_GAPS).map(
        (published, at): Trial => ({
          instance: at + 1,
          method: "adp",
          iterations: LONG,
          seeds: at < 2 ? 5 : 3,
          limit: at < 2 ? 0.05 : 1,
          published,
        }),
      ),
      ...BASELINE_GAPS.map(
        ([method, published]): Trial => ({
          instance: 1,
          method,
          iterations: quick ? SHORT : LONG,
          seeds: 1,
          limit: 1,
          published,
        }),
      ),
    ];
    for (const trial of trials) findings.push(await gapOf(trial, seed));
    return findings;
  },
};
