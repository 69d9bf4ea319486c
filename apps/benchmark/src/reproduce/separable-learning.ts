// The SPAR paper's projection, and its experiments on separable problems (§6).
import { drawCount, estimateMean, poissonChances, type RandomStream, randomStream } from "@freightopt/foundation";
import {
  ConcaveFunction,
  harmonicStep,
  updateCave,
  updateLeveling,
  updateSpar,
  updateSparWithValue,
} from "@freightopt/value-functions";
import { beyond, exactly, type Finding, within } from "./finding.js";

const [ACTIVITIES, BUDGET, REVENUE, RUNS] = [90, 950, 2, 50];
const stepAt = harmonicStep(20, 40);

const unitSlopes = (curve: ConcaveFunction): number[] =>
  Array.from({ length: curve.limit }, (_, at) => curve.rightSlope(at));

/** The least-squares program itself, by Hildreth's ascent on the multipliers of its constraints. */
function quadraticProjection(values: readonly number[]): number[] {
  const nearest = [...values];
  const multipliers = new Float64Array(values.length);
  for (let largest = 1; largest > 1e-13; ) {
    largest = 0;
    for (let at = 1; at < nearest.length; at++) {
      const change = Math.max(-multipliers[at]!, (nearest[at]! - nearest[at - 1]!) / 2);
      multipliers[at]! += change;
      nearest[at]! -= change;
      nearest[at - 1]! += change;
      largest = Math.max(largest, Math.abs(change));
    }
  }
  return nearest;
}

function projectionFindings(seed: number): Finding[] {
  const random = randomStream(seed, "projection");
  let [error, rise] = [0, 0];
  for (let trial = 0; trial < 1000; trial++) {
    const slopes = Array.from({ length: random.integer(2, 30) }, () => random.between(-5, 5)).sort((a, b) => b - a);
    const curve = ConcaveFunction.fromSegments({ breakpoints: [...slopes.keys()], slopes, limit: slopes.length });
    const [quantity, left, right] = [
      random.integer(1, slopes.length - 1),
      random.between(-20, 20),
      random.between(-20, 20),
    ];
    updateSpar(curve, quantity, left, right, 1);
    const found = unitSlopes(curve);
    for (const [at, slope] of quadraticProjection(slopes.with(quantity - 1, left).with(quantity, right)).entries()) {
      error = Math.max(error, Math.abs(slope - found[at]!));
      rise = Math.max(rise, found[at]! - (found[at - 1] ?? Infinity));
    }
  }
  return [
    { name: "1,000 projections: furthest from the QP", decimals: 10, ...within(exactly(error), 0, 1e-7) },
    { name: "1,000 projections: greatest rise in slope", decimals: 10, ...within(exactly(rise), 0, 0) },
  ];
}

interface Activity {
  readonly limit: number;
  readonly cost: number;
  readonly chances: readonly number[];
}

const slopeOf = ({ cost }: Activity, unit: number, demand: number): number => (unit <= demand ? REVENUE : 0) - cost;
const trueSlopes = (activity: Activity): number[] =>
  Array.from({ length: activity.limit }, (_, at) =>
    activity.chances.reduce((mean, chance, demand) => mean + chance * slopeOf(activity, at + 1, demand), 0),
  );

/** By activity, its units among the best that the budget buys. Ties fall at random, and a unit worth 0 is left. */
function allocate(slopes: readonly (readonly number[])[], random: RandomStream): number[] {
  const units = slopes.flatMap((own, activity) =>
    own.filter((slope) => slope > 0).map((slope) => ({ activity, slope, luck: random.next() })),
  );
  const counts = slopes.map(() => 0);
  for (const { activity } of units.sort((a, b) => b.slope - a.slope || a.luck - b.luck).slice(0, BUDGET))
    counts[activity]!++;
  return counts;
}

type Update = (curve: ConcaveFunction, units: number, left: number, right: number, value: number, step: number) => void;

const LEARNERS = {
  "SPAR, optimising": (curve, units, left, right, _, step) => updateSpar(curve, units, left, right, step),
  "SPAR, learning": (curve, units, left, _, __, step) => updateSpar(curve, units, left, undefined, step),
  "SPAR-Obj(a), learning": (curve, units, left, _, value, step) =>
    updateSparWithValue(curve, units, left, undefined, value, step, 1),
  "SPAR-Obj(b), learning": (curve, units, left, _, value, step) =>
    updateSparWithValue(curve, units, left, undefined, value, step, curve.limit),
  "Leveling, learning": (curve, units, left, _, __, step) => updateLeveling(curve, units, left, undefined, step),
  "CAVE, learning": (curve, units, left, right, _, step) => updateCave(curve, units, left, right, step),
} satisfies Record<string, Update>;

/** The % short of the best allocation after 10 and 100 steps. In one run, every learner meets the same demands. */
function allocationGaps(learner: keyof typeof LEARNERS, seed: number, run: number): number[] {
  const [world, choices] = [randomStream(seed, "activities", run), randomStream(seed, "choices", run)];
  const activities = Array.from({ length: ACTIVITIES }, (): Activity => {
    const limit = world.integer(20, 40);
    return { limit, cost: world.between(0.6, 1.4), chances: poissonChances(world.between(9, 21), limit) };
  });
  const truth = activities.map(trueSlopes);
  const worthOf = (slopes: number[][]): number =>
    allocate(slopes, choices)
      .flatMap((units, at) => truth[at]!.slice(0, units))
      .reduce((total, slope) => total + slope, 0);
  const curves = activities.map(({ limit }) => new ConcaveFunction({ limit }));
  const gaps: number[] = [];
  for (let step = 1; step <= 100; step++) {
    const placed =
      learner === "SPAR, optimising"
        ? allocate(curves.map(unitSlopes), choices)
        : activities.map(({ limit }) => choices.integer(1, limit));
    for (const [at, activity] of activities.entries()) {
      const [units, demand] = [placed[at]!, drawCount(activity.chances, world)];
      const value = REVENUE * Math.min(units, demand) - activity.cost * units;
      LEARNERS[learner](
        curves[at]!,
        units,
        slopeOf(activity, units, demand),
        slopeOf(activity, units + 1, demand),
        value,
        stepAt(step),
      );
    }
    if (step === 10 || step === 100) gaps.push(100 * (1 - worthOf(curves.map(unitSlopes)) / worthOf(truth)));
  }
  return gaps;
}

function allocationFindings(seed: number): Finding[] {
  const names = Object.keys(LEARNERS) as (keyof typeof LEARNERS)[];
  const gaps = names.map((name) => Array.from({ length: RUNS }, (_, run) => allocationGaps(name, seed, run)));
  const lead = (at: number) => estimateMean(gaps[0]!.map((own, run) => own[at]! - gaps[1]![run]![at]!));
  return [
    ...names.map((name, at): Finding => {
      const [ours, limit] = [estimateMean(gaps[at]!.map((own) => own[1]!)), [1, 2.5][at]];
      return {
        name: `90 activities, % gap at step 100: ${name}`,
        decimals: 2,
        ...(limit ? beyond(ours, "below", limit) : { ours }),
      };
    }),
    {
      name: "Learning's lead over optimising, step 10",
      published: "a lead",
      decimals: 2,
      ...beyond(lead(0), "above", 0),
    },
    {
      name: "Learning's lead over optimising, step 100",
      published: "it trails",
      decimals: 2,
      ...beyond(lead(1), "below", 0),
    },
  ];
}

function convergenceFinding(seed: number): Finding {
  const random = randomStream(seed, "convergence");
  const activity = { limit: 20, cost: 1, chances: poissonChances(12, 20) };
  const curve = new ConcaveFunction({ limit: activity.limit });
  for (let step = 1; step <= 1e6; step++) {
    const units = random.integer(1, activity.limit);
    updateSpar(curve, units, slopeOf(activity, units, drawCount(activity.chances, random)), undefined, stepAt(step));
  }
  const error = Math.max(...trueSlopes(activity).map((slope, at) => Math.abs(slope - curve.rightSlope(at))));
  return { name: "A million steps: worst error of 20 slopes", decimals: 3, ...beyond(exactly(error), "below", 0.05) };
}

export const separableFindings = (seed: number): Finding[] => [
  ...projectionFindings(seed),
  ...allocationFindings(seed),
  convergenceFinding(seed),
];
