import { type DeskProblem, type PlayedPlan, planPrices, playPlan, type TrueMarket } from "@freightopt/dual-frank-wolfe";
import { type Estimate, sumEstimates } from "@freightopt/foundation";
import { DEMO_SHOCKS, demoDesk } from "../instances/demo-desk.js";
import { brokersDay, inFourRounds, unlikeLanes } from "../instances/live-days.js";
import { tourDesk } from "../instances/tour-desk.js";
import { announce } from "../output.js";
import { atLeast, type Finding, notBelow, type Paper, type ReproduceOptions } from "./finding.js";

const MARKETS: Readonly<Record<string, TrueMarket | undefined>> = {
  "as told": undefined,
  "all 10% cheaper": { priceLevel: 0.9 },
  "all 10% dearer": { priceLevel: 1.1 },
  "lanes 12% off": { laneShock: 0.12 },
};

type Policies = NonNullable<PlayedPlan["policies"]>;

const scaled = (estimate: Estimate, factor: number): Estimate => ({
  ...estimate,
  mean: factor * estimate.mean,
  standardError: factor * estimate.standardError,
});

/** Each in percent of what load bifurcation costs. */
function savingsOf({
  lba,
  ruleOfThumb,
  posted,
  live,
}: Policies): Record<"rule" | "posted" | "live" | "lead", Estimate> {
  const share = (saving: Estimate): Estimate => scaled(saving, 100 / lba.cost.mean);
  return {
    rule: share(ruleOfThumb.saving),
    posted: share(posted.saving),
    live: share(live.saving),
    lead: share(live.gainOverRuleOfThumb),
  };
}

/** Plans once, and gives a way to play that plan in any market. */
async function planned(problem: DeskProblem, { quick, seed, executor }: ReproduceOptions, bookingLimits = false) {
  const plan = await planPrices(problem, { seed, executor, bookingLimits, effort: quick ? 0.1 : 1, samples: 0 });
  const play = async (samples: number, trueMarket?: TrueMarket): Promise<Policies> =>
    (await playPlan(plan, { samples, trueMarket, seed, executor })).policies!;
  return { lowerBound: plan.lowerBound, play };
}

async function onLanes(options: ReproduceOptions): Promise<Finding[]> {
  announce("lanes");
  const days = options.quick ? 300 : 5000;
  const savings = async (problem: DeskProblem, samples: number, bookingLimits = false) =>
    savingsOf(await (await planned(problem, options, bookingLimits)).play(samples));
  const off = { ...unlikeLanes(1), laneShock: 0.12 };
  const [wrong, limited, right] = [
    await savings(off, days),
    await savings(off, days, true),
    await savings(unlikeLanes(1), days),
  ];
  const several = await savings({ ...unlikeLanes(), laneShock: 0.12 }, days / 5);
  return [
    { name: "One lane, 12% off: % saved live", ...atLeast(wrong.live, 13) },
    { name: "One lane, 12% off: % saved by the rule of thumb", ours: wrong.rule },
    { name: "One lane, 12% off: % saved left as posted", ...notBelow(wrong.posted, 0) },
    { name: "One lane, 12% off: % saved with booking limits", ours: limited.posted },
    { name: "One lane, right curves: % saved live", ...atLeast(right.live, 13) },
    { name: "Five unlike lanes, 12% off: points ahead of the rule of thumb", ...atLeast(several.lead, 4) },
  ].map((finding) => ({ ...finding, decimals: 1 }));
}

/** The desk is told of shocks of 7% and 10%, and plays in each of the markets. Only the broker's day has targets. */
async function inFourMarkets(
  name: string,
  problem: DeskProblem,
  days: number,
  options: ReproduceOptions,
  hasTargets = false,
): Promise<Finding[]> {
  const { play } = await planned({ ...problem, ...DEMO_SHOCKS }, options);
  const findings: Omit<Finding, "decimals">[] = [];
  const leads: Estimate[] = [];
  for (const [market, trueMarket] of Object.entries(MARKETS)) {
    announce(`${name}, ${market}`);
    const { rule, posted, live, lead } = savingsOf(await play(days, trueMarket));
    leads.push(lead);
    findings.push(
      { name: `${name}, ${market}: % saved left as posted`, ...(trueMarket ? { ours: posted } : notBelow(posted, 0)) },
      { name: `${name}, ${market}: % saved by the rule of thumb`, ours: rule },
      { name: `${name}, ${market}: % saved live`, ours: live },
      { name: `${name}, ${market}: points ahead of the rule`, ...(hasTargets ? notBelow(lead, 0) : { ours: lead }) },
    );
  }
  // The markets share their carriers, so this error is a rough one.
  const mean = scaled(sumEstimates(leads), 1 / leads.length);
  findings.push({ name: `${name}: points ahead on average`, ...(hasTargets ? atLeast(mean, 3) : { ours: mean }) });
  return findings.map((finding) => ({ ...finding, decimals: 1 }));
}

async function onTheDemo(options: ReproduceOptions): Promise<Finding[]> {
  announce("the demo");
  const days = options.quick ? 10 : 300;
  const right = await planned(demoDesk(), options);
  const { cost } = (await right.play(days)).live;
  const distance = scaled({ ...cost, mean: cost.mean - right.lowerBound }, 100 / right.lowerBound);
  const limited = savingsOf(await (await planned({ ...demoDesk(), ...DEMO_SHOCKS }, options, true)).play(days));
  return [
    {
      name: "Demo, right curves: % that live costs above the bound",
      ours: distance,
      target: { text: "6 or less", isMet: distance.mean <= 6 },
    },
    { name: "Demo with its shocks: % saved by the rule of thumb", ours: limited.rule },
    { name: "Demo with its shocks: % saved with booking limits", ours: limited.posted },
    { name: "Demo with its shocks: % saved live", ours: limited.live },
  ].map((finding) => ({ ...finding, decimals: 1 }));
}

export const liveDesk: Paper = {
  citation: "The live desk under wrong curves, which no paper here covers",
  async reproduce(options) {
    const findings = [
      ...(await onLanes(options)),
      ...(await onTheDemo(options)),
      ...(await inFourMarkets("Broker's day", await brokersDay(), options.quick ? 10 : 200, options, true)),
    ];
    const others = {
      "Round trips": inFourRounds("round-trips", 100),
      "Regional shifts": inFourRounds("regional", 100),
      Tours: tourDesk({ loads: 40, drivers: 8, domiciles: 2, docks: 8 }, 1),
    };
    for (const [name, problem] of options.quick ? [] : Object.entries(others))
      findings.push(...(await inFourMarkets(name, problem, 200, options)));
    return findings;
  },
};
