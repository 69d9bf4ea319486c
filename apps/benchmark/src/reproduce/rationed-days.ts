// Simulated days for the method of Balseiro, Kroer and Kumar. The paper has none, so the reference figures are those of
// a separate implementation of it.

import {
  guaranteedShare,
  hindsightOptimum,
  type ListedRequest,
  laneRequests,
  type Pacing,
  pacingPlan,
  Rationer,
  reviewRationing,
} from "@freightopt/contract-assignment";
import { estimateMean, type RandomStream, randomStream } from "@freightopt/foundation";
import { estimateRatio } from "@freightopt/foundation/internal";
import { type PostedLoad, priceLoad } from "@freightopt/mdp-pricing";
import { LANE_FORECAST, LANE_MAX_REWARD, laneDay } from "../instances/lane-day.js";
import { announce, figure } from "../output.js";
import { exactly, type Finding, type ReproduceOptions, within } from "./finding.js";

const COUNTS = [1000, 1500, 2000, 3000];
const REFERENCE = new Map<Pacing, number[]>([
  ["optimal", [0.769, 0.925, 0.944, 0.901]],
  ["fixed", [0.712, 0.936, 0.946, 0.903]],
  ["proportional", [0.622, 0.775, 0.888, 0.947]],
  ["low-guess", [0.97, 0.873, 0.831, 0.793]],
  ["high-guess", [0.482, 0.616, 0.761, 0.967]],
]);
const STREAMS = 10_000;

const listOf = <Item>(length: number, make: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => make(at));

/** 500 units for 1,000 to 3,000 requests, whose rewards are uniform from 0 to 1. */
export async function uniformFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  announce("uniform rewards");
  const problem = { capacity: [{ id: "unit", amount: 500 }], forecast: { minRequests: 1000, maxRequests: 3000 } };
  const plans = [...REFERENCE].map(([pacing, expected]) => ({
    pacing,
    expected,
    steps: pacingPlan(problem.forecast, pacing),
    rewards: COUNTS.map((): number[] => []),
  }));
  const optima = COUNTS.map((): number[] => []);
  for (let day = 0; day < (quick ? 50 : 200); day++) {
    const random = randomStream(seed, "uniform rewards", day);
    const requests = listOf(3000, (at) => ({
      id: `R${at}`,
      options: [{ id: "take", reward: random.next(), uses: { unit: 1 } }],
    }));
    for (const [at, count] of COUNTS.entries())
      optima[at]!.push((await hindsightOptimum(problem.capacity, requests.slice(0, count))).reward);
    for (const { steps, rewards } of plans) {
      const rationer = new Rationer(problem, { pacing: steps, priceStep: 1 / Math.sqrt(3000) });
      for (const request of requests) rewards[COUNTS.indexOf(rationer.decide(request).position)]?.push(rationer.reward);
    }
  }
  return plans.flatMap(({ pacing, expected, steps, rewards }) => {
    const share = guaranteedShare(steps, problem.forecast);
    return COUNTS.map((count, at): Finding => {
      const { ours, target } = within(estimateRatio(rewards[at]!, optima[at]!)!, expected[at]!, 0.02);
      return {
        name: `Uniform rewards, T = ${figure(count)}: ${pacing}`,
        decimals: 3,
        ours,
        target: { text: `${target!.text}, at least ${figure(share, 3)}`, isMet: target!.isMet && ours.mean >= share },
      };
    });
  });
}

function randomRequest(id: string, capacityIds: readonly string[], random: RandomStream): ListedRequest {
  const options = listOf(random.integer(0, 3), (at) => ({
    id: `option ${at}`,
    reward: random.between(-10, 100),
    uses: Object.fromEntries(capacityIds.filter(() => random.next() < 0.6).map((used) => [used, random.between(0, 3)])),
  }));
  return { id, options };
}

/** Counts the streams that break a rule, keeping books of its own. */
export function safetyFindings({ seed }: ReproduceOptions): Finding[] {
  announce("random streams");
  return (["subgradient", "multiplicative"] as const).flatMap((update) => {
    const faults = { "overspend a capacity": 0, "have a negative price": 0 };
    for (let stream = 0; stream < STREAMS; stream++) {
      const random = randomStream(seed, "random streams", stream);
      const capacity = listOf(random.integer(2, 5), (at) => ({ id: `C${at}`, amount: random.integer(0, 15) }));
      const minRequests = random.integer(1, 20);
      const forecast = { minRequests, maxRequests: random.integer(minRequests, 4 * minRequests) };
      const priceStep = random.pick([undefined, 10 ** random.between(-3, 3)]);
      const pacing = random.pick([...REFERENCE.keys()]);
      const rationer = new Rationer({ capacity, forecast, maxReward: 100 }, { update, pacing, priceStep });
      const left = new Map(capacity.map(({ id, amount }) => [id, amount]));
      let pricesHeld = true;
      for (let more = random.integer(1, forecast.maxRequests + 10); more > 0; more--) {
        const request = randomRequest(`R${more}`, [...left.keys()], random);
        const { optionId } = rationer.decide(request);
        const taken = request.options.find(({ id }) => id === optionId);
        for (const [id, use] of Object.entries(taken?.uses ?? {})) left.set(id, left.get(id)! - use);
        pricesHeld &&= rationer.capacity.every(({ price }) => price >= 0 && price < Infinity);
      }
      if (Math.min(...left.values()) < 0) faults["overspend a capacity"]++;
      if (!pricesHeld) faults["have a negative price"]++;
    }
    return Object.entries(faults).map(([fault, count]) => ({
      name: `Of ${figure(STREAMS)} streams, ${update}: ${fault}`,
      decimals: 0,
      ...within(exactly(count), 0, 0, "none"),
    }));
  });
}

/** The bundled example's lanes at the default settings, on days of the least, the middle and the most loads. */
export async function laneFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  announce("lane contracts");
  const findings: Finding[] = [];
  for (const count of [1, 2, 3].map((times) => times * LANE_FORECAST.minRequests)) {
    const [ours, firstCome, best]: [number[], number[], number[]] = [[], [], []];
    for (let day = 0; day < (quick ? 50 : 500); day++) {
      const { capacity, requests } = laneRequests(
        laneDay(count, seed, day),
        (load) => priceLoad(load as PostedLoad, load.alternateCost).expectedCost,
      );
      const rationer = new Rationer({ capacity, forecast: LANE_FORECAST, maxReward: LANE_MAX_REWARD });
      for (const request of requests) rationer.decide(request);
      const review = await reviewRationing(rationer);
      ours.push(rationer.reward);
      firstCome.push(review.firstComeFirstServed);
      best.push(review.hindsight.reward);
    }
    const name = `Lanes, ${count} loads:`;
    const gain = estimateMean(ours.map((saving, day) => saving - firstCome[day]!));
    findings.push(
      { name: `${name} saving`, decimals: 0, ours: estimateMean(ours) },
      { name: `${name} saving over first come, first served`, decimals: 0, ours: gain },
      { name: `${name} share of hindsight`, decimals: 3, ours: estimateRatio(ours, best)! },
      { name: `${name} the same for first come, first served`, decimals: 3, ours: estimateRatio(firstCome, best)! },
    );
  }
  return findings;
}
