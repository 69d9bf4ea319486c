// The paper's maps, rates and travel times are not given, so its figures are for other instances of the same size as ours.

import { type FleetProblem, trainPolicy } from "@freightopt/fleet-adp";
import { estimateOfFew } from "@freightopt/foundation/internal";
import { type FleetRecipe, ONE_TYPE_BASE, paperFleet } from "../instances/paper-fleets.js";
import { announce } from "../output.js";
import { atLeast, beyond, type Finding, type Paper, type ReproduceOptions } from "./finding.js";
import { mismatches, tinyFindings } from "./fleet-checks.js";
import { periodErrors } from "./fleet-periods.js";
import { boundOf, leadsOver, profitsOf } from "./fleet-scores.js";

/** The paper's 15 periods, and the current one. */
const ROLLING = { kind: "rolling", rule: "mean", horizon: 16 } as const;

async function certainFindings({ quick, seed: firstSeed }: ReproduceOptions): Promise<Finding[]> {
  const curves: number[][] = [];
  for (let seed = firstSeed; seed < firstSeed + 3; seed++) {
    announce(`nothing random, seed ${seed}`);
    const problem = paperFleet({ ...ONE_TYPE_BASE, fixedLoads: true }, seed);
    const optimum = await boundOf(problem);
    const { learningCurve } = await trainPolicy(problem, { values: "lane", passes: quick ? 50 : 250 });
    curves.push(learningCurve.map((profit) => (100 * profit) / optimum));
  }
  const at = (pass: number) => estimateOfFew(curves.map((curve) => curve[pass - 1]!));
  const early = {
    name: "Nothing random, % of the optimum: pass 50",
    published: "98.63",
    decimals: 2,
    ...atLeast(at(50), 97.5),
  };
  if (quick) return [early];
  return [
    early,
    { name: "The same: pass 100", published: "99.22", decimals: 2, ours: at(100) },
    { name: "The same: pass 250", published: "99.26", decimals: 2, ...atLeast(at(250), 98.8) },
  ];
}

interface Setting {
  readonly name: string;
  readonly recipe: FleetRecipe;
  /** The % lead of lane values that the paper's table implies, and the least that is asked for. */
  readonly piecewise: { readonly published: string; readonly least?: number };
  readonly rolling: { readonly published: string; readonly least?: number; readonly samples: number };
}

const SETTINGS: readonly Setting[] = [
  {
    name: "Random times",
    recipe: { ...ONE_TYPE_BASE, randomTravel: true, fixedLoads: true },
    piecewise: { published: "4.8", least: 2 },
    rolling: { published: "7.9", least: 4, samples: 6 },
  },
  {
    name: "Random times and loads",
    recipe: { ...ONE_TYPE_BASE, randomTravel: true },
    piecewise: { published: "2.5" },
    rolling: { published: "7.8", least: 4, samples: 4 },
  },
  {
    name: "Random loads",
    recipe: ONE_TYPE_BASE,
    piecewise: { published: "-5.5" },
    rolling: { published: "3.1", samples: 4 },
  },
];

function lead(
  name: string,
  leads: readonly number[],
  { published, least }: Setting["piecewise"],
  side: "above" | "below" = "above",
): Finding {
  const ours = estimateOfFew(leads);
  const isMet = beyond(ours, side, 0).target!.isMet && ours.mean >= (least ?? -Infinity);
  return {
    name,
    published,
    ours,
    decimals: 1,
    target: { text: `${least ? `${least} or more, ` : ""}interval ${side} 0`, isMet },
  };
}

async function settingFindings(
  { name, recipe, piecewise, rolling }: Setting,
  { quick, seed }: ReproduceOptions,
): Promise<Finding[]> {
  announce(name);
  const problem = paperFleet(recipe, seed);
  const score = async (values: "lane" | "piecewise", trainedOn: FleetProblem): Promise<readonly number[]> => {
    const { policy } = await trainPolicy(trainedOn, { values, passes: 500, seed });
    return profitsOf(problem, policy, quick ? 30 : 500, seed);
  };
  const lane = await score("lane", problem);
  const side = recipe.randomTravel ? "above" : "below";
  const findings = [
    lead(
      `${name}, % lead of lane values: over piecewise`,
      leadsOver(lane, await score("piecewise", problem)),
      piecewise,
      side,
    ),
  ];
  if (quick) return findings;
  if (recipe.randomTravel) {
    const atMeanTimes = await score("piecewise", paperFleet({ ...recipe, randomTravel: false }, seed));
    findings.push({
      name: "The same: over piecewise trained at mean times",
      ours: estimateOfFew(leadsOver(lane, atMeanTimes)),
      decimals: 1,
    });
  }
  announce("rolling horizon");
  const planned = await profitsOf(problem, ROLLING, rolling.samples, seed);
  return [
    ...findings,
    lead(`The same: over rolling horizon, ${rolling.samples} samples`, leadsOver(lane, planned), rolling),
  ];
}

export const randomTravelTimes: Paper = {
  citation: 'Topaloglu, "A Parallelizable Dynamic Fleet Management Model with Random Travel Times"',
  async reproduce(options) {
    const { objective, marginal } = await periodErrors("lane", 1, options.quick ? 120 : 1000, options.seed);
    const findings = [
      mismatches("Objectives of the sort", objective),
      mismatches("Its marginals", marginal),
      ...(await certainFindings(options)),
    ];
    for (const setting of options.quick ? SETTINGS.slice(-1) : SETTINGS)
      findings.push(...(await settingFindings(setting, options)));
    return [...findings, ...(await tinyFindings(false, "lane", options))];
  },
};
