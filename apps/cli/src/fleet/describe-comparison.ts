import type { Comparison, InformationValues } from "@freightopt/fleet-adp";
import { type Estimate, interval95 } from "@freightopt/foundation";
import { STOPPED } from "../shell/describe.js";
import { counted, money, moneyInterval, percent } from "../shell/format.js";

export function describeSamples({ samples, stoppedBy }: Comparison, isReplay: boolean): string {
  const early = stoppedBy === "completed" ? "" : ` before being ${STOPPED[stoppedBy]}`;
  if (samples === 0)
    return stoppedBy === "completed" ? "No policy could be played." : `Too few samples were played${early}.`;
  const runs = counted(samples, isReplay ? "replayed horizon" : "simulated horizon");
  return `Played ${runs}${early}. Every policy met the same loads.`;
}

/** One sample has none, unless it was cut into stretches. */
export const hasInterval = ({ degreesOfFreedom }: Estimate): boolean => degreesOfFreedom !== undefined;

/** With its header. */
export function comparisonRows({ policies, bound }: Comparison): string[][] {
  const hasMiles = policies.some(({ emptyMilesShare }) => emptyMilesShare > 0);
  const rows = [
    ["Policy", "Profit", "Gain", "95% interval", "Of the bound", "Loads hauled", "Empty miles"],
    ...policies.map(({ name, profit, gain, loadsHauledShare, emptyMilesShare }, at) => [
      name,
      money(profit.mean),
      at > 0 ? money(gain.mean) : "",
      at > 0 && hasInterval(gain) ? moneyInterval(gain) : "",
      bound && bound.mean > 0 ? percent(profit.mean / bound.mean) : "",
      percent(loadsHauledShare, 0),
      hasMiles ? percent(emptyMilesShare, 0) : "",
    ]),
    ...(bound ? [["Hindsight bound", money(bound.mean), "", "", "", "", ""]] : []),
  ];
  return rows.map((row) => row.filter((_, column) => rows.slice(1).some((each) => each[column])));
}

/** Says of each policy whether the samples tell it from the first. */
export function verdicts({ policies: [first, ...others] }: Comparison): string[] {
  return others
    .filter(({ gain }) => hasInterval(gain))
    .map(({ name, gain }) => {
      const [low, high] = interval95(gain);
      if (low <= 0 && high >= 0) return `These samples do not tell ${name} from ${first!.name}.`;
      const share = first!.profit.mean > 0 ? `, or ${percent(Math.abs(gain.mean) / first!.profit.mean)}` : "";
      return `${name} earns ${money(Math.abs(gain.mean))} ${low > 0 ? "more" : "less"} than ${first!.name}${share}.`;
    });
}

export const skippedLines = ({ skipped }: Comparison): string[] =>
  skipped.map(({ name, reason }) => `Skipped ${name}, since ${reason}.`);

export type Information = InformationValues & { readonly policy: string };

export function describeInformation({ policy, horizon, samples, values }: Information): string {
  if (!values) return "The run was stopped before the value of information was known.";
  return `What knowing more is worth, over ${counted(samples, "sample")}, for ${policy} and a look-ahead of ${counted(horizon, "period")}:`;
}

/** With its header. */
export function informationRows({ values }: Information): string[][] {
  if (!values) return [];
  const rows = [
    ["The whole look-ahead known, over no look-ahead", values.lookingAhead],
    ["The policy, over planning on expected gains", values.hedging],
    ["The whole look-ahead known, over the policy", values.earlyConfirmation],
    ["Then seeing beyond the look-ahead too", values.longerHorizon],
    ["Knowing everything, over the policy", values.perfectInformation],
  ] as const;
  return [
    ["Change", "Gain", "95% interval"],
    ...rows.map(([change, gain]) => [change, money(gain.mean), moneyInterval(gain)]),
  ];
}
