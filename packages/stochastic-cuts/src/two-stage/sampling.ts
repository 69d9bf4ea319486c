import type { RandomStream, Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { type Branch, drawBranch } from "../model/outcomes.js";
import type { StochasticProgram } from "../model/program.js";
import { DRAWS_PER_LOOK } from "../model/transform.js";
import { firstNode } from "./decompose.js";

/** One uniform number from each of `count` equal strata, in random order. */
function strata(count: number, random: RandomStream): Float64Array {
  const levels = new Float64Array(count);
  for (let at = 0; at < count; at++) {
    const other = random.integer(0, at);
    levels[at] = levels[other]!;
    levels[other] = (at + random.next()) / count;
  }
  return levels;
}

/**
 * Scenarios that are each drawn fairly, and together cover every factor's range evenly. Their chances sum to the whole.
 * Once the run is interrupted they are of no use.
 */
export function* latinHypercube(
  program: StochasticProgram,
  count: number,
  random: RandomStream,
  run?: Run,
): Iterable<Branch> {
  const { next } = program.nodes[firstNode(program)]!;
  const levels = new Map<number, Float64Array>();
  const strataOrNone = (): Float64Array => {
    if (count < DRAWS_PER_LOOK) return strata(count, random);
    run?.report({ stage: "drawing scenarios", iteration: 0 });
    return run?.interruption ? new Float64Array(count) : strata(count, random);
  };
  for (let scenario = 0; scenario < count; scenario++) {
    const branch = drawBranch(program, next, random, (factor) => {
      if (!levels.has(factor)) levels.set(factor, strataOrNone());
      return levels.get(factor)![scenario]!;
    });
    yield { ...branch, probability: branch.probability / count };
  }
}

/** `count` of some scenarios, one from each equal stretch of their chances. */
export function subsample(scenarios: readonly Branch[], count: number, random: RandomStream): Branch[] {
  const probability = sum(scenarios.map((scenario) => scenario.probability)) / count;
  let [at, passed] = [0, scenarios[0]!.probability];
  return Array.from({ length: count }, (_, stretch) => {
    const level = (stretch + random.next()) * probability;
    while (passed < level && at + 1 < scenarios.length) passed += scenarios[++at]!.probability;
    return { ...scenarios[at]!, probability };
  });
}

/** Scenarios that are the same made one, with the sum of their chances. Only the first, if the run is interrupted. */
export function merged(scenarios: Iterable<Branch>, run: Run): Branch[] {
  const distinct = new Map<string, Branch>();
  let count = 0;
  for (const scenario of scenarios) {
    if (++count % DRAWS_PER_LOOK === 0) {
      run.report({ stage: "drawing scenarios", iteration: count });
      if (run.interruption) break;
    }
    const key = `${scenario.node} ${scenario.values.join()}`;
    distinct.set(key, { ...scenario, probability: scenario.probability + (distinct.get(key)?.probability ?? 0) });
  }
  return [...distinct.values()];
}
