/** Three searches for the slots' prices that give the lowest Lagrangian bound (Topaloglu and Kunnumkal 2006, §3.1 and §3.2). */
import type { Run } from "@freightopt/foundation";
import { mean } from "@freightopt/foundation/internal";
import { ascend, presetSteps } from "@freightopt/lp-core/internal";
import { type Cut, generateCuts, type Searched, type SearchLimits } from "./master.js";
import { DUMP, KEEP, type Outlets, type Relaxation, rankUses, stepsOf } from "./relaxation.js";

type Search = (relaxation: Relaxation, limits: SearchLimits, run: Run) => Promise<Searched>;

/** The first step, as a share of a typical slot's highest price. */
const FIRST_STEP = 0.15;
const CUT_PATIENCE = 50;
/** To write a row and hand it to the solver. */
const STEPS_PER_ROW = 2000;

/** The prices among a master's columns, which the solver's tolerance may have left just below 0. */
const pricesIn = (point: Float64Array, { ceilings }: Relaxation): Float64Array =>
  ceilings.map((_, slot) => Math.max(0, point[slot]!));

export const bySubgradient: Search = async (relaxation, { iterations }, run) => {
  const { ceilings } = relaxation;
  // Each slot is weighed by its worth, so that the long tails of the demands do not shorten the steps.
  const typical = mean(Array.from(ceilings, (own) => own ** 2)) / mean(Array.from(ceilings)) || 0;
  const { best, step } = await ascend(
    {
      start: new Float64Array(ceilings.length),
      upper: ceilings,
      evaluate(prices, slope) {
        const { bound, plants } = relaxation.solve(prices);
        slope.fill(-1);
        for (const [plant, own] of plants.entries())
          relaxation.visitFills(plant, own, (slot, chance) => {
            slope[slot]! += chance;
          });
        return -bound;
      },
    },
    {
      rule: presetSteps((step) => (FIRST_STEP * typical) / Math.sqrt(step)),
      steps: iterations,
      onStep: ({ step }) =>
        void run.report({ stage: "lowering the bound", iteration: step, fraction: step / iterations }),
    },
    run,
  );
  return { point: best.point, bound: -best.value, iterations: step };
};

/** With a cut for each plant, where the paper has one for their sum. A plant earns least when every price is at its ceiling. */
export const byBenders: Search = async (relaxation, limits, run) => {
  const { ceilings } = relaxation;
  const floors = relaxation.solve(ceilings).plants.map(({ value }) => value);
  const size = ceilings.length + floors.length;
  const found = await generateCuts(
    {
      columns: {
        cost: new Float64Array(size).fill(1),
        lower: [...ceilings.map(() => 0), ...floors],
        upper: [...ceilings, ...floors.map(() => Infinity)],
      },
      start: new Float64Array(size),
      patience: CUT_PATIENCE,
      separate(point) {
        const prices = pricesIn(point, relaxation);
        const { bound, plants } = relaxation.solve(prices);
        const cuts = plants.map((own, plant): Cut => {
          const weights: [number, number][] = [[ceilings.length + plant, 1]];
          let atLeast = own.value;
          relaxation.visitFills(plant, own, (slot, chance) => {
            weights.push([slot, chance]);
            atLeast += chance * prices[slot]!;
          });
          return { weights, atLeast };
        });
        return { bound, cuts };
      },
    },
    limits,
    run,
  );
  return { ...found, point: pricesIn(found.point, relaxation) };
};

/** One plant in one stage. Its value at a stock is the column `first + stock`. */
interface Block {
  readonly outlets: Outlets;
  readonly first: number;
  next?: Block;
}

/** The value of a stock is no less than that of putting its units to these uses. */
function rowOf({ outlets, first, next }: Block, uses: Int32Array): Cut {
  const weights: [number, number][] = [[first + uses.length, 1]];
  let [atLeast, kept] = [0, 0];
  for (const use of uses) {
    if (use === KEEP) kept++;
    else if (use === DUMP) atLeast += outlets.dumpGain;
    else {
      weights.push([outlets.slots[use]!, 1]);
      atLeast += outlets.gains[use]!;
    }
  }
  for (const [arrived, chance] of next?.outlets.arrivals.entries() ?? [])
    if (chance > 0) weights.push([next!.first + kept + arrived, -chance]);
  return { weights, atLeast: atLeast - kept * outlets.holdingCost };
}

function mostViolated(block: Block, point: Float64Array): Cut {
  const { outlets, first, next } = block;
  const later = (kept: number): number =>
    next?.outlets.arrivals.reduce(
      (total, chance, arrived) => total + chance * point[next.first + kept + arrived]!,
      0,
    ) ?? 0;
  const keepValues = Array.from({ length: outlets.mostKept }, (_, unit) => later(unit + 1) - later(unit));
  const { marginals, uses } = rankUses(outlets, point, keepValues);
  let [worth, worst, worstStock] = [0, -point[first]!, 0];
  for (const [unit, marginal] of marginals.entries()) {
    worth += marginal;
    if (worth - point[first + unit + 1]! > worst) [worst, worstStock] = [worth - point[first + unit + 1]!, unit + 1];
  }
  return rowOf(block, uses.subarray(0, worstStock));
}

/** The prices and every plant's values in one linear program. Its rows keep the values concave, so that sorting separates. */
export const byConstraints: Search = async (relaxation, limits, run) => {
  const { ceilings } = relaxation;
  const cost = Array.from(ceilings, () => 1);
  const rows: Cut[] = [];
  const blocks: Block[] = [];
  for (const stages of relaxation.outlets)
    for (const [stage, outlets] of stages.entries()) {
      const block = { outlets, first: cost.length };
      if (stage > 0) blocks.at(-1)!.next = block;
      blocks.push(block);
      relaxation.pace?.spend(STEPS_PER_ROW * outlets.mostStock);
      for (let stock = 0; stock <= outlets.mostStock; stock++) {
        const column = cost.push(stage === 0 ? outlets.arrivals[stock]! : 0) - 1;
        if (stock >= 2) rows.push({ weights: [-1, 2, -1].map((weight, back) => [column - back, weight]), atLeast: 0 });
      }
    }
  // Dumping everything, at the two ends of a concave function, keeps the first master bounded.
  for (const block of blocks)
    for (const stock of [0, block.outlets.mostStock]) rows.push(rowOf(block, new Int32Array(stock).fill(DUMP)));
  const found = await generateCuts(
    {
      columns: {
        cost,
        lower: cost.map((_, column) => (column < ceilings.length ? 0 : -Infinity)),
        upper: cost.map((_, column) => ceilings[column] ?? Infinity),
      },
      rows,
      start: new Float64Array(cost.length),
      separate: (point) => ({
        bound: relaxation.solve(pricesIn(point, relaxation)).bound,
        cuts: blocks.map((block) => {
          relaxation.pace?.spend(10 * stepsOf(block.outlets));
          return mostViolated(block, point);
        }),
      }),
    },
    limits,
    run,
  );
  return { ...found, point: pricesIn(found.point, relaxation) };
};
