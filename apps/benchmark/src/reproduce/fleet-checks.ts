import { mean } from "@freightopt/foundation/internal";
import { exactly, type Finding, type ReproduceOptions } from "./finding.js";
import { tinyScores } from "./tiny-fleets.js";

/** A count that must be 0. */
export const none = (name: string, count: number): Finding => ({
  name,
  ours: exactly(count),
  decimals: 0,
  target: { text: "0", isMet: count === 0 },
});

export const mismatches = (name: string, errors: readonly number[]): Finding =>
  none(`${name} off by over 1e-6, of ${errors.length} periods`, errors.filter((error) => !(error <= 1e-6)).length);

export async function tinyFindings(
  isMixed: boolean,
  shown: string,
  { quick, seed }: ReproduceOptions,
): Promise<Finding[]> {
  const scores: Awaited<ReturnType<typeof tinyScores>>[] = [];
  for (let at = 0; at < (quick ? 3 : 10); at++) scores.push(await tinyScores(seed + at, isMixed));
  const above = scores.flatMap(({ optimum, profits }) =>
    Object.values(profits).filter((profit) => profit > optimum + 1e-9),
  );
  return [
    none(`${scores.length} tiny problems: policies above the dynamic program's value`, above.length),
    ...[shown, "myopic"].map((policy) => ({
      name: `The same: ${policy}, exact % of that value`,
      ours: exactly(mean(scores.map(({ optimum, profits }) => (100 * profits[policy]!) / optimum))),
      decimals: 1,
    })),
  ];
}
