/**
 * Learns the slopes along sampled seasons (Nascimento and Powell 2009, Figure 1, and the three baselines of §7).
 * Slopes never rise with the holdings, and converge only where the policy keeps going.
 */
import { type Run, randomStream } from "@freightopt/foundation";
import { drawFrom } from "./chances.js";
import type { AcquisitionMethod } from "./policy.js";
import { heldAfter, lastSlopes, levelOf, type Season, type Slopes, worthOnEntry } from "./season.js";

export interface Learning {
  readonly method: Exclude<AcquisitionMethod, "exact">;
  readonly iterations: number;
  readonly risesWithPrice: boolean;
}

const EXPLORATION = 0.5;
const SEASONS_PER_BREATH = 128;

/** Slower to fall than the paper's 1/visits, so that what later periods had wrong at first is forgotten. */
const stepAt = (visits: number): number => 10 / (9 + visits);

/** The leveling projection: what is out of order with a slope takes its value. */
function levelAround(slopes: Float64Array, unit: number): void {
  const value = slopes[unit]!;
  for (let at = unit - 1; at >= 1 && slopes[at]! < value; at--) slopes[at] = value;
  for (let at = unit + 1; slopes[at]! > value; at++) slopes[at] = value;
}

function levelAcrossPrices(byPrice: readonly Float64Array[], price: number, unit: number): void {
  const value = byPrice[price]![unit]!;
  for (let side = -1; side <= 1; side += 2)
    for (
      let at = price + side;
      at >= 0 && at < byPrice.length && side * (value - byPrice[at]![unit]!) > 0;
      at += side
    ) {
      byPrice[at]![unit] = value;
      levelAround(byPrice[at]!, unit);
    }
}

/** A ramp that falls from the highest revenue. From slopes of 0 a greedy learner finds large holdings only slowly. */
function firstSlopes({ limits, prices, mostUnits, meanDemand, mostRevenue }: Season): Slopes {
  const end = Math.max(2 * meanDemand, mostUnits + 1);
  const ramp = Float64Array.from({ length: mostUnits + 2 }, (_, unit) =>
    unit > mostUnits ? 0 : mostRevenue * (1 - unit / end),
  );
  return limits.map(() => prices.map(() => ramp.slice()));
}

export async function learnSlopes(
  season: Season,
  { method, iterations, risesWithPrice }: Learning,
  run: Run,
): Promise<Slopes> {
  const { prices, limits, mostUnits } = season;
  const random = randomStream(run.seed, "acquisition");
  const slopes = firstSlopes(season);
  const counters = (): Uint32Array[] => limits.map(() => new Uint32Array(prices.length * (mostUnits + 1)));
  const [isBatch, explores] = [method === "batch", method === "epsilon-greedy"];
  const [visits, entries] = [counters(), explores ? counters() : []];
  const expectedAtEnd = method === "rtdp" ? lastSlopes(season) : undefined;
  const lastPeriod = limits.length - 1;

  function expectedWorth(period: number, price: number, unit: number): number {
    if (period === lastPeriod) return expectedAtEnd![price]![unit]!;
    const { first, chances } = season.moveFrom(period, price);
    let total = 0;
    for (let at = 0; at < chances.length; at++)
      total +=
        chances[at]! * worthOnEntry(slopes[period + 1]![first + at]!, unit, prices[first + at]!, limits[period + 1]!);
    return total;
  }

  function playSeason(): void {
    let price = drawFrom(season.start, random);
    let held = 0;
    for (let period = 0; period < limits.length; period++) {
      const own = slopes[period]![price]!;
      const row = price * (mostUnits + 1);
      held =
        explores && random.next() < EXPLORATION / ++entries[period]![row + held]!
          ? Math.min(mostUnits, held + random.integer(0, limits[period]!))
          : heldAfter(held, levelOf(own, prices[price]!), limits[period]!);
      const outcome = period === lastPeriod ? season.drawOutcome(price, random) : undefined;
      const next = outcome ? price : drawFrom(season.moveFrom(period, price), random);
      const ahead = outcome ? own : slopes[period + 1]![next]!;
      // One step for all the slopes that move, or the two beside the holdings could swap order.
      const step = stepAt(++visits[period]![isBatch ? row : row + held]!);
      const low = isBatch ? 1 : Math.max(1, held);
      const high = isBatch ? mostUnits : Math.min(mostUnits, held + 1);
      for (let unit = low; unit <= high; unit++) {
        const seen = expectedAtEnd
          ? expectedWorth(period, price, unit)
          : outcome
            ? Number(unit <= outcome.demand) * outcome.unitRevenue
            : worthOnEntry(ahead, unit, prices[next]!, limits[period + 1]!);
        own[unit] = (1 - step) * own[unit]! + step * seen;
      }
      levelAround(own, low);
      levelAround(own, high);
      if (risesWithPrice) for (let unit = low; unit <= high; unit++) levelAcrossPrices(slopes[period]!, price, unit);
      price = next;
    }
  }

  for (let done = 0; done < iterations && mostUnits > 0 && !run.interruption; ) {
    for (const end = Math.min(iterations, done + SEASONS_PER_BREATH); done < end && !run.interruption; done++)
      playSeason();
    run.report({ stage: "learning", iteration: done, fraction: done / iterations });
    await run.breathe();
  }
  return slopes;
}
