import type { AcquisitionProblem } from "@freightopt/inventory-adp";

/**
 * Table 1 of Nascimento and Powell (2009), instances 1 to 6. As printed, 5 and 6 start at a price above the revenue, so the
 * two are swapped unless `isAsPrinted`. The paper gives no range of prices.
 */
export function bookingSeason(instance: number, step: number, isAsPrinted = false): AcquisitionProblem {
  const limits = new Array<number>(10).fill(400);
  const poisson = (mean: number) => ({ kind: "poisson", mean }) as const;
  const uniform = (min: number, max: number) => ({ kind: "uniform", min, max }) as const;
  const demand = [uniform(180, 250), poisson(200), poisson(250), uniform(180, 220), poisson(300), uniform(225, 375)][
    instance - 1
  ]!;
  if (instance <= 2)
    return {
      limits,
      prices: { kind: "random-walk", start: 20, drift: 0.02, volatility: 1.5, step, min: step, max: 60 },
      outcomes: { demand, unitRevenue: { min: 50, max: 60 } },
    };
  if (instance <= 4)
    return {
      limits,
      prices: {
        kind: "mean-reverting",
        start: { min: 1.7, max: 20.4 },
        shock: "uniform",
        drift: 1.05,
        volatility: 0.3 / Math.sqrt(12),
        target: 11.05,
        targetGrowth: 0.05,
        pull: 0.5,
        step,
      },
      outcomes: { demand, unitRevenue: { min: 1.03, max: 1.15 }, isTimesLastPrice: true },
    };
  const [low, high] = instance === 5 ? [25, 40] : [15, 45];
  return {
    limits,
    prices: {
      kind: "geometric",
      start: isAsPrinted ? high : low,
      drift: 0.0125,
      volatility: 0.087,
      step,
      min: step,
      max: 120,
    },
    outcomes: { demand, unitRevenue: isAsPrinted ? low : high },
  };
}
