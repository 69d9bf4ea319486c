// Replays Loadsmart's weeks. The errors of the curves are real; the trucks, the board and the carriers are simulated.
import { type DeskProblem, planPrices, playPlan } from "@freightopt/dual-frank-wolfe";
import { nameKey } from "@freightopt/foundation";
import { estimateRatio } from "@freightopt/foundation/internal";
import { fitPaidRates, type PaidRateFit } from "@freightopt/mdp-pricing";
import { FOUR_ROUNDS } from "../instances/live-days.js";
import { type HauledLoad, loadsmartWeeks } from "../instances/loadsmart-weeks.js";
import { announce } from "../output.js";
import { beyond, exactly, type Finding, type Paper } from "./finding.js";

/** The weeks that only serve as history. */
const FIRST_WEEKS = 8;
/** A lane with this many loads in a week gets trucks. */
const BUSY = 5;
const TRUCK_SHARES = [0.3, 0.6, 0.8];
const PREMIUM = 0.5;

/** The week's busy lanes as one day, with what a desk would know of them from the weeks before. */
function weekAsDay(week: readonly HauledLoad[], fit: PaidRateFit, truckShare: number): DeskProblem {
  const byLane = new Map<string, HauledLoad[]>();
  for (const load of week) {
    const lane = `${nameKey(load.origin)} to ${nameKey(load.destination)}`;
    byLane.set(lane, [...(byLane.get(lane) ?? []), load]);
  }
  const lanes = [...byLane]
    .filter(([, loads]) => loads.length >= BUSY)
    .map(([id, loads]) => ({ id, loads, ends: { origin: loads[0]!.origin, destination: loads[0]!.destination } }));
  return {
    loads: lanes.flatMap(({ loads, ends }) =>
      loads.map(({ price, ...load }) => {
        const curve = fit.curveGivenShocks(load);
        return { id: load.id, ...ends, curve, alternateCost: (1 + PREMIUM) * curve.medianPrice, ...FOUR_ROUNDS };
      }),
    ),
    contracts: lanes.map(({ id, loads, ends }) => ({
      id,
      kind: "lane",
      ...ends,
      count: Math.round(truckShare * loads.length),
    })),
    marketShock: fit.marketShock,
    laneLevels: lanes.map(({ ends }) => ({ ...ends, spread: fit.laneShockFor(ends) })),
  };
}

export const realWeeks: Paper = {
  citation: "The live desk on the errors of Loadsmart's real rates",
  async reproduce({ quick, seed, executor }) {
    const weeks = await loadsmartWeeks();
    if (!weeks) {
      announce("Skipped Loadsmart's loads: set FREIGHTOPT_DATA to the folder that holds freight/");
      return [{ name: "Weeks replayed (SKIPPED, no FREIGHTOPT_DATA)", decimals: 0, ours: exactly(0) }];
    }
    const byShare = TRUCK_SHARES.map((): Record<"lba" | "ruleOfThumb" | "posted" | "limited" | "live", number>[] => []);
    let loadCount = 0;
    for (let at = FIRST_WEEKS; at < weeks.length; at += quick ? 4 : 1) {
      announce(`week ${at + 1} of ${weeks.length}`);
      const fit = await fitPaidRates(weeks.slice(0, at).flat(), { seed });
      const paid = new Map(weeks[at]!.map((load) => [load.id, load.price / fit.curveGivenShocks(load).medianPrice]));
      for (const [share, costs] of byShare.entries()) {
        const problem = weekAsDay(weeks[at]!, fit, TRUCK_SHARES[share]!);
        if (problem.loads.length === 0) continue;
        if (share === 0) loadCount += problem.loads.length;
        const trueMarket = { loadLevels: Object.fromEntries(problem.loads.map(({ id }) => [id, paid.get(id)!])) };
        const play = async (bookingLimits: boolean) => {
          const plan = await planPrices(problem, {
            seed,
            executor,
            bookingLimits,
            samples: 0,
            effort: quick ? 0.1 : 1,
          });
          return (await playPlan(plan, { seed: seed * 1000 + at, executor, trueMarket, samples: quick ? 10 : 40 }))
            .policies!;
        };
        const [{ lba, ruleOfThumb, posted, live }, limited] = [await play(false), (await play(true)).posted];
        costs.push({
          lba: lba.cost.mean,
          ruleOfThumb: ruleOfThumb.cost.mean,
          posted: posted.cost.mean,
          limited: limited.cost.mean,
          live: live.cost.mean,
        });
      }
    }
    return [
      { name: "Weeks replayed", decimals: 0, ours: exactly(byShare[0]!.length) },
      { name: "Loads on busy lanes", decimals: 0, ours: exactly(loadCount) },
      ...byShare.flatMap((costs, share): Finding[] => {
        // A week's days share its errors, so the standard error is taken over weeks.
        const gain = (policy: keyof (typeof costs)[number], other: typeof policy = "lba") => ({
          ...estimateRatio(
            costs.map((week) => 100 * (week[other] - week[policy])),
            costs.map(({ lba }) => lba),
          )!,
          degreesOfFreedom: costs.length - 1,
        });
        return [
          { name: "% saved left as posted", ours: gain("posted") },
          { name: "% saved by the rule of thumb", ours: gain("ruleOfThumb") },
          { name: "% saved with booking limits", ours: gain("limited") },
          { name: "% saved live", ...beyond(gain("live"), "above", 0) },
          { name: "points ahead of the rule", ...beyond(gain("live", "ruleOfThumb"), "above", 0) },
        ].map(({ name, ...finding }) => ({
          name: `Trucks for ${100 * TRUCK_SHARES[share]!}%: ${name}`,
          decimals: 1,
          ...finding,
        }));
      }),
    ];
  },
};
