import { type InputCheck, poissonChances, showValue } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";

const MOST_UNITS = 100_000;
const UNITS = { whole: true, min: 0, max: MOST_UNITS, hint: "count large amounts in cases or pallets" };
const SIZE = { min: 0, max: MOST_UNITS / 10, hint: UNITS.hint };
/** A named distribution is cut off where less than this chance lies beyond. */
const TAIL = 1e-12;

/** A whole number of units that chance sets: a certain one, a named distribution, a table, or past observations. */
export type RandomQuantity =
  | number
  | { readonly kind: "poisson"; readonly mean: number }
  /** A normal one is rounded, and counts as 0 below that. */
  | { readonly kind: "normal" | "negative-binomial"; readonly mean: number; readonly standardDeviation: number }
  /** Both ends are included. */
  | { readonly kind: "uniform"; readonly min: number; readonly max: number }
  | { readonly kind: "table"; readonly rows: readonly { readonly quantity: number; readonly probability: number }[] }
  | { readonly kind: "observed"; readonly quantities: readonly number[] };

const KINDS = ["poisson", "normal", "negative-binomial", "uniform", "table", "observed"] as const;

/** By quantity from 0 up, its chance. They sum to 1, and the last is above 0. */
export type Chances = readonly number[];

function tally(rows: Iterable<readonly [quantity: number, weight: number]>): number[] {
  const weights: number[] = [];
  for (const [quantity, weight] of rows) {
    while (weights.length <= quantity) weights.push(0);
    weights[quantity]! += weight;
  }
  const total = sum(weights);
  while (weights.length > 1 && weights.at(-1)! < TAIL * total) weights.push(weights.pop()! + weights.pop()!);
  return weights.map((weight) => weight / total);
}

/**
 * The density at points so close that the sums within each unit are right to about seven digits. A saved allocation policy
 * knows its problem by these figures to nine digits, so an exact distribution function cannot take their place.
 */
function* normalPoints(mean: number, deviation: number): Generator<[number, number]> {
  if (deviation < 0.01) return void (yield [Math.round(mean), 1]);
  const step = 1 / Math.ceil(2500 / deviation);
  for (let point = Math.floor(mean - 8 * deviation) - 0.5 + step / 2; point < mean + 8 * deviation; point += step)
    yield [Math.max(0, Math.round(point)), Math.exp(-(((point - mean) / deviation) ** 2) / 2)];
}

function* negativeBinomialPoints(mean: number, deviation: number): Generator<[number, number]> {
  const success = mean / deviation ** 2;
  const shape = (mean * success) / (1 - success);
  let logChance = shape * Math.log(success);
  for (let count = 0; count <= MOST_UNITS && (count <= mean || logChance > Math.log(TAIL) - 5); count++) {
    yield [count, Math.exp(logChance)];
    logChance += Math.log(((count + shape) / (count + 1)) * (1 - success));
  }
}

/** Undefined, with the fault noted under `field`, if it is no distribution. */
export function chancesOf(check: InputCheck, field: string, given: RandomQuantity): Chances | undefined {
  const isSound = (name: string, value: unknown, rule: Parameters<InputCheck["number"]>[2]): boolean =>
    check.number(`${field}.${name}`, value, rule);
  const isList = (name: string, list: unknown): boolean =>
    (Array.isArray(list) && list.length > 0) ||
    check.fail(`${field}.${name}`, `got ${showValue(list)}, expected a list of one or more`);
  if (typeof given !== "object" || given === null)
    return check.number(field, given, UNITS) ? tally([[given, 1]]) : undefined;
  if (!check.oneOf(`${field}.kind`, given.kind, KINDS)) return undefined;
  switch (given.kind) {
    case "poisson":
      return isSound("mean", given.mean, SIZE) ? tally(poissonChances(given.mean).entries()) : undefined;
    case "normal":
    case "negative-binomial": {
      const { mean, standardDeviation: deviation } = given;
      if (!isSound("mean", mean, SIZE) || !isSound("standardDeviation", deviation, SIZE)) return undefined;
      if (given.kind === "normal") return tally(normalPoints(mean, deviation));
      if (mean > 0 && deviation ** 2 > mean * (1 + 1e-9)) return tally(negativeBinomialPoints(mean, deviation));
      return void check.fail(
        `${field}.standardDeviation`,
        `got ${deviation}, but its square must be above the mean, and that above 0; else use a Poisson distribution`,
      );
    }
    case "uniform": {
      const { min, max } = given;
      if (!isSound("min", min, UNITS) || !isSound("max", max, { ...UNITS, min })) return undefined;
      return tally(Array.from({ length: max - min + 1 }, (_, at) => [min + at, 1]));
    }
    case "observed":
      if (
        !isList("quantities", given.quantities) ||
        !given.quantities.every((quantity, at) => isSound(`quantities[${at}]`, quantity, UNITS))
      )
        return undefined;
      return tally(given.quantities.map((quantity) => [quantity, 1]));
    case "table": {
      const isRow = (row: (typeof given.rows)[number], at: number): boolean =>
        isSound(`rows[${at}].quantity`, row?.quantity, UNITS) &&
        isSound(`rows[${at}].probability`, row.probability, { min: 0, max: 1 });
      if (!isList("rows", given.rows) || !given.rows.every(isRow)) return undefined;
      const total = sum(given.rows.map(({ probability }) => probability));
      if (Math.abs(total - 1) <= 1e-3)
        return tally(given.rows.map(({ quantity, probability }) => [quantity, probability]));
      return void check.fail(
        `${field}.rows[0].probability`,
        `the probabilities sum to ${Number(total.toPrecision(6))}; make them sum to 1`,
      );
    }
  }
}

export const meanOf = (chances: Chances): number => sum(chances.map((chance, quantity) => chance * quantity));

/** By unit from the first, the chance that at least so many come. */
export function reachOf(chances: Chances): number[] {
  const reach = chances.slice(1);
  for (let unit = reach.length - 2; unit >= 0; unit--) reach[unit]! += reach[unit + 1]!;
  return reach;
}
