import { drawCount, estimateMean, poissonChances, type RandomStream, randomStream } from "@freightopt/foundation";
import { ConcaveFunction, harmonicStep, updateCave, updateFromSales } from "@freightopt/value-functions";
import { exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";
import { loggedSalesFindings } from "./logged-sales.js";
import { positioningFindings } from "./positioning.js";

const [PRICE, SALVAGE] = [200, 50];
const DAYS = { all: 1000, unscored: 50 };

interface Demand {
  readonly name: string;
  draw(random: RandomStream): number;
  /** The chance that demand is above a quantity. */
  above(quantity: number): number;
}

/** By the midpoint rule, which is exact for a function that jumps only at whole numbers if `end` is whole. */
function integral(height: (at: number) => number, start: number, end: number): number {
  const steps = 200 * Math.ceil(end - start);
  let total = 0;
  for (let step = 0; step < steps; step++) total += height(start + ((step + 0.5) * (end - start)) / steps);
  return steps === 0 ? 0 : (total * (end - start)) / steps;
}

const normalDensity = (at: number): number => Math.exp(-(((at - 20) / 5) ** 2) / 2) / (5 * Math.sqrt(2 * Math.PI));
const POISSON = poissonChances(20);
const normal: Demand = {
  name: "normal",
  draw: (random) => Math.max(0, random.normal(20, 5)),
  above: (quantity) => 0.5 + Math.sign(20 - quantity) * integral(normalDensity, 20, 20 + Math.abs(quantity - 20)),
};
const poisson: Demand = {
  name: "Poisson",
  draw: (random) => drawCount(POISSON, random),
  above: (quantity) => POISSON.reduce((total, chance, count) => (count > quantity ? total + chance : total), 0),
};
const uniform: Demand = {
  name: "uniform",
  draw: (random) => random.between(10, 30),
  above: (quantity) => Math.max(0, Math.min(1, (30 - quantity) / 20)),
};

/** `exact` is computed apart from this code: the best order, its profit, and the % lost one unit below and above it. */
const CASES = [
  {
    demand: normal,
    cost: 150,
    exact: [17.846, 727.3, 0.73, 0.77],
    published: [17.9, undefined, 0.77, 0.73],
    cave: 0.28,
  },
  {
    demand: normal,
    cost: 100,
    exact: [22.154, 1727.3, 0.32, 0.31],
    published: [22.1, undefined, 0.31, 0.34],
    cave: 0.09,
  },
  { demand: poisson, cost: 150, exact: [18, 761.25, 0.72, 0.95], published: [18, undefined, 0.75, 0.88], cave: 0.4 },
  { demand: poisson, cost: 100, exact: [22, 1753.08, 0.2, 0.46], published: [22, undefined, 0.24, 0.41], cave: 0.21 },
  {
    demand: uniform,
    cost: 150,
    exact: [16.667, 666.67, 0.56, 0.56],
    published: [16.7, undefined, 0.74, 0.37],
    cave: 0.25,
  },
  {
    demand: uniform,
    cost: 100,
    exact: [23.333, 1666.67, 0.225, 0.225],
    published: [23.3, undefined, 0.25, 0.2],
    cave: 0.15,
  },
];
type Case = (typeof CASES)[number];

function bestOrder({ demand, cost }: Case): number {
  let [low, high] = [0, 60];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (demand.above(middle) > (cost - SALVAGE) / (PRICE - SALVAGE)) low = middle;
    else high = middle;
  }
  return Number(high.toFixed(8));
}

function exactFindings(each: Case): Finding[] {
  const { demand, cost, exact, published } = each;
  // The exact figures let normal demand fall below 0, which adds this little to the sales forgone.
  const below = demand === normal ? integral((at) => -at * normalDensity(at), -20, 0) : 0;
  const profitAt = (order: number): number =>
    (PRICE - SALVAGE) * (integral(demand.above, 0, order) - below) - (cost - SALVAGE) * order;
  const order = bestOrder(each);
  const profit = profitAt(order);
  const figures = [order, profit, ...[-1, 1].map((change) => 100 * (1 - profitAt(order + change) / profit))];
  return ["best order", "its profit", "% lost one below", "% lost one above"].map((name, at) => ({
    name: `${demand.name}, cost ${cost}: ${name}`,
    published: published[at]?.toString(),
    decimals: at === 1 ? 2 : 3,
    ...within(exactly(figures[at]!), exact[at]!, at === 0 ? 0.0005 : 0.005),
  }));
}

/** The % of the best order's profit that the learner loses on the same days. */
function learningLoss({ demand, cost }: Case, best: number, random: RandomStream): number {
  const margins = { used: PRICE - cost, unused: SALVAGE - cost };
  const curve = new ConcaveFunction({ slope: margins.unused });
  const stepAt = harmonicStep(5, 5);
  let [ours, theirs] = [0, 0];
  for (let day = 1; day <= DAYS.all; day++) {
    const [order, wanted] = [curve.maximiser(), demand.draw(random)];
    updateFromSales(curve, order, Math.min(order, wanted), margins, stepAt(day), day <= 10 ? 4 : day <= 20 ? 2 : 1);
    if (day <= DAYS.unscored) continue;
    ours += (PRICE - SALVAGE) * Math.min(order, wanted) + margins.unused * order;
    theirs += (PRICE - SALVAGE) * Math.min(best, wanted) + margins.unused * best;
  }
  return 100 * (1 - ours / theirs);
}

function concavityFindings(seed: number): Finding[] {
  let [rise, stray] = [0, 0];
  for (let sequence = 0; sequence < 2000; sequence++) {
    const random = randomStream(seed, "updates", sequence);
    const curve = new ConcaveFunction();
    for (let update = 0; update < 50; update++) {
      const [quantity, left, step] = [random.between(0, 30), random.between(-10, 20), 1 - random.next()];
      const right = left - random.between(0, 10);
      const before = curve.clone();
      updateCave(curve, quantity, left, right, step, random.between(0.1, 4));
      // A curve is flattened as it is stored, so a rise would show as a slope that is neither kept nor smoothed.
      for (let segment = 0; segment < curve.segmentCount; segment++) {
        const [start, slope] = [curve.segmentStart(segment), curve.segmentSlope(segment)];
        const kept = before.rightSlope(start);
        const smoothed = (1 - step) * kept + step * (start < quantity ? left : right);
        stray = Math.max(stray, Math.min(Math.abs(slope - kept), Math.abs(slope - smoothed)));
        rise = Math.max(rise, slope - curve.leftSlope(start));
      }
    }
  }
  const split = ConcaveFunction.fromSegments({ breakpoints: [0, 10], slopes: [10, 0] });
  updateCave(split, 5, 12, 12, 0.5);
  return [
    {
      name: "100,000 updates: worst break of concavity",
      decimals: 10,
      ...within(exactly(Math.max(rise, stray)), 0, 1e-9),
    },
    ...[11, 10, 0].map((slope, at) => ({
      name: `The case that breaks Figure 2: slope ${at + 1}`,
      decimals: 0,
      ...within(exactly(split.segmentSlope(at)), slope, 0),
    })),
  ];
}

/** The update itself, and the censored newsvendor of Tables 1 and 2. */
function newsvendorFindings({ quick, seed }: ReproduceOptions): Finding[] {
  const runs = quick ? 100 : 400;
  const learned = CASES.map((each, at): Finding => {
    const best = bestOrder(each);
    const losses = Array.from({ length: runs }, (_, run) =>
      learningLoss(each, best, randomStream(seed, "days", at, run)),
    );
    return {
      name: `${each.demand.name}, cost ${each.cost}: % lost by CAVE, ${runs} runs`,
      published: each.cave.toFixed(2),
      decimals: 2,
      ...within(estimateMean(losses), each.cave, 0.15),
    };
  });
  return [...concavityFindings(seed), ...CASES.flatMap(exactFindings), ...learned];
}

export const cave: Paper = {
  citation:
    'Godfrey and Powell, "An Adaptive, Distribution-Free Algorithm for the Newsvendor Problem with Censored Demands, with Applications to Inventory and Distribution"',
  reproduce: async (options) => [
    ...newsvendorFindings(options),
    ...(await positioningFindings(options)),
    ...(await loggedSalesFindings(options)),
  ],
};
