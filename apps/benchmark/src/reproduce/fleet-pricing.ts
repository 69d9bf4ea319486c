// The paper's map, costs and split of the loads are not given, so only the pattern of its figures can be matched.

import { type LanePricing, type PricingOptions, priceLanes } from "@freightopt/fleet-adp";
import { pricing } from "@freightopt/fleet-adp/internal";
import { poissonChances, Run, randomStream } from "@freightopt/foundation";
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { oneLane, type PricingRecipe, pricedFleet } from "../instances/priced-fleets.js";
import { announce } from "../output.js";
import { atLeast, exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";
import { leadsOver } from "./fleet-scores.js";
import { besideGrid, derivativeErrors } from "./pricing-checks.js";

const FLEETS = [50, 100, 250];
const SMALL = { trucks: 20, locations: 8, loadsPerPeriod: 20 };
/** By fleet: the lead of Algorithm 2 over the deterministic prices in Table 5, in %, and the mean price in Table 2. */
const PUBLISHED = {
  linear: { leads: ["4.5", "2.3", "3.3"], rates: ["1.85", "1.80", "1.75"] },
  power: { leads: ["6.3", "13.6", "26.3"], rates: ["1.40", "1.37", "1.34"] },
};

const effortOf = ({ quick, seed }: ReproduceOptions) => ({
  seed,
  samples: quick ? 100 : 500,
  passes: quick ? 300 : undefined,
});

function below(value: number, limit: number, text = `below ${limit}`): Pick<Finding, "ours" | "target"> {
  return { ours: exactly(value), target: { text, isMet: value < limit } };
}

async function laneFindings({ seed }: ReproduceOptions): Promise<Finding[]> {
  const rateOf = async (loads: number, trucks: number, stepRule?: PricingOptions["stepRule"]): Promise<number> =>
    (await priceLanes(oneLane(loads, trucks), { seed, stepRule, start: "current", samples: 2 })).rates[0]!.rate;
  const findings: Finding[] = [];
  for (const loads of [0.263, 5]) {
    const name = `One lane, ample trucks, ${loads} loads: rate found from 1.2`;
    findings.push({ name, decimals: 3, ...within(exactly(await rateOf(loads, 100)), 1.45, 0.02) });
    for (const rule of ["mean", "printed"] as const)
      findings.push({ name: `The same: ${rule} steps`, decimals: 3, ours: exactly(await rateOf(loads, 100, rule)) });
  }
  for (const [trucks, best] of [
    [2, 2.1202],
    [5, 3.4462],
  ] as const) {
    const rate = await rateOf(5, trucks);
    const hauled = poissonChances(5 * (2 - rate / 1.2), trucks).reduce((sum, chance, count) => sum + chance * count, 0);
    const name = `One lane, ${trucks} trucks: exact profit, % of the best`;
    findings.push({ name, decimals: 2, ...atLeast(exactly((100 * (rate - 0.5) * hauled) / best), 99.5) });
  }
  return findings;
}

async function bruteForceFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  announce("enumeration and grid search");
  const errors: number[] = [];
  for (let at = 0; at < (quick ? 3 : 6); at++) errors.push(...(await derivativeErrors(seed + at)));
  const { ours, grid, currentMean } = await besideGrid(quick ? 7 : 12, seed);
  return [
    {
      name: `${errors.length} mean derivatives: largest error from a finite difference, in millionths`,
      decimals: 2,
      ...below(1e6 * Math.max(...errors), 100),
    },
    {
      name: "Three lanes: profit over that of a grid search",
      published: "0.99 to 1.00",
      decimals: 3,
      ...atLeast(estimateOfFew(leadsOver(ours, grid).map((lead) => 1 + lead / 100)), 0.98),
    },
    { name: "The same: the current rates", decimals: 3, ours: exactly(currentMean / mean(grid)) },
  ];
}

async function problemFindings(
  recipe: PricingRecipe,
  found: LanePricing,
  options: ReproduceOptions,
): Promise<Finding[]> {
  const { profits, profit, gain, currentProfit } = found.evaluation!;
  const rival = await priceLanes(pricedFleet(recipe, options.seed), {
    ...effortOf(options),
    method: "deterministic",
    passes: found.passes,
  });
  const lead = estimateOfFew(leadsOver(profits, rival.evaluation!.profits));
  const scale = 100 / currentProfit.mean;
  return [
    {
      name: `${recipe.demand} demand, ${recipe.trucks} trucks: % lead over deterministic rates`,
      published: PUBLISHED[recipe.demand].leads[FLEETS.indexOf(recipe.trucks)],
      decimals: 1,
      ours: lead,
      target: { text: "not significantly below 0", isMet: lead.mean + 1.645 * lead.standardError >= 0 },
    },
    {
      name: "The same: % gain over the current rates",
      decimals: 1,
      ours: { mean: scale * gain.mean, standardError: scale * gain.standardError },
    },
    { name: "The same: % of the bound", decimals: 1, ...below((100 * profit.mean) / found.bound, 100) },
  ];
}

/**
 * The spread of the profits from the default start, from the current rates and from rates drawn over their whole range.
 * Every search runs until it settles, which from the last start takes some thousands of passes.
 */
async function startFinding(recipe: PricingRecipe, options: ReproduceOptions): Promise<Finding> {
  const name = `${recipe.demand} demand, ${recipe.locations ?? 20} places, ${recipe.trucks} trucks`;
  announce(`${name}, three starts`);
  const problem = pricedFleet(recipe, options.seed);
  const [market, effort] = [pricing.compileMarket(problem), { ...effortOf(options), passes: undefined }];
  const [run, random] = [new Run(effort), randomStream(options.seed, "starting rates")];
  const profits = [(await priceLanes(problem, effort)).evaluation!.profit.mean];
  for (const start of [
    Float64Array.from(market.quotes, ({ curve }) => curve.currentRate),
    Float64Array.from(market.quotes, ({ curve }) => random.between(curve.lowest, curve.highest)),
  ]) {
    const { offer, policy } = await pricing.searchRates(market, start, effort, run);
    profits.push(
      mean((await new pricing.Dispatcher(market, policy).profits(offer, "evaluation", effort.samples, run))!),
    );
  }
  return {
    name: `${name}: % between the profits from three starts`,
    published: "up to 1.2",
    decimals: 2,
    ...below(100 * (Math.max(...profits) / Math.min(...profits) - 1), 2),
  };
}

async function familyFindings(demand: PricingRecipe["demand"], options: ReproduceOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  const meanRates: number[] = [];
  for (const [at, trucks] of FLEETS.entries()) {
    announce(`${demand} demand, ${trucks} trucks`);
    const recipe = { demand, trucks };
    const found = await priceLanes(pricedFleet(recipe, options.seed), effortOf(options));
    const rate = mean(found.rates.map((each) => each.rate));
    findings.push(...(await problemFindings(recipe, found, options)), {
      name: "The same: mean rate",
      published: PUBLISHED[demand].rates[at],
      decimals: 3,
      ...(at === 0 ? { ours: exactly(rate) } : below(rate, meanRates[at - 1]!, "below the smaller fleet's")),
    });
    meanRates.push(rate);
  }
  return [...findings, await startFinding(options.quick ? { ...SMALL, demand } : { demand, trucks: 50 }, options)];
}

/** On a smaller network, since following each vehicle is slow. */
async function variantFindings(options: ReproduceOptions): Promise<Finding[]> {
  announce("other estimators and steps");
  const problem = pricedFleet({ ...SMALL, demand: "linear" }, options.seed);
  const profitsWith = async (variant: PricingOptions): Promise<readonly number[]> =>
    (await priceLanes(problem, { ...effortOf(options), ...variant })).evaluation!.profits;
  const usual = await profitsWith({});
  const findings: Finding[] = [];
  for (const [name, variant, published] of [
    ["8 places, % lead over the defaults: impacts by paths", { estimator: "paths" }, "within 0.6"],
    ["The same: mean steps", { stepRule: "mean" }],
    ["The same: printed steps", { stepRule: "printed" }],
  ] as const)
    findings.push({ name, published, decimals: 1, ours: estimateOfFew(leadsOver(await profitsWith(variant), usual)) });
  return findings;
}

export const fleetPricing: Paper = {
  citation:
    'Topaloglu and Powell, "Incorporating Pricing Decisions into the Stochastic Dynamic Fleet Management Problem"',
  reproduce: async (options) => [
    ...(await laneFindings(options)),
    ...(await bruteForceFindings(options)),
    ...(await familyFindings("linear", options)),
    ...(await familyFindings("power", options)),
    ...(await variantFindings(options)),
  ],
};
