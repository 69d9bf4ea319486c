import { comparePolicies, type FleetPolicy, type FleetProblem } from "@freightopt/fleet-adp";
import { compile, hindsightBound, samplesOf } from "@freightopt/fleet-adp/internal";
import { Run } from "@freightopt/foundation";
import { mean } from "@freightopt/foundation/internal";

/** Of a problem in which nothing is random. With one vehicle type it is the optimum. */
export async function boundOf(problem: FleetProblem): Promise<number> {
  const network = compile(problem);
  return (await hindsightBound(network, samplesOf(network, 1, "evaluation")(0), new Run()))!;
}

/** By sample. Equal seeds give equal samples, whatever their number. */
export async function profitsOf(
  problem: FleetProblem,
  policy: FleetPolicy,
  samples: number,
  seed: number,
): Promise<readonly number[]> {
  return (await comparePolicies(problem, { policy }, { samples, seed, bound: false })).policies[0]!.profits;
}

/** For each sample that the rival played, how much more was earned on it, in % of the rival's mean. */
export function leadsOver(profits: readonly number[], rival: readonly number[]): number[] {
  const scale = 100 / mean(rival);
  return rival.map((profit, sample) => scale * (profits[sample]! - profit));
}
