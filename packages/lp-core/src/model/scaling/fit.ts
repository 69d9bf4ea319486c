/**
 * The scaling that brings a problem's numbers nearest to 1, by least squares on their logarithms (Curtis and Reid, "On
 * the Automatic Scaling of Matrices for Gaussian Elimination"). Unlike there, the costs and bounds take part, so the
 * scaled problem does not depend on the units that it came in; and the fit is repeated with less weight on the numbers
 * that it missed, so that a penalty or a stray 1e-17 does not drag the others along.
 */
import { dot } from "@freightopt/foundation/internal";
import type { CompleteProblem } from "../stored-problem.js";
import { type Scaling, scaled } from "./scaling.js";

/** Costs and bounds are brought near 2 to this power, which leaves the smaller ones well above HiGHS's tolerances. */
const TYPICAL_BITS = 4;
/**
 * A bound that 0 meets may be a huge stand-in for no bound, so it says less of its unit than one that forces. So may an
 * integer column's entry in a row with continuous ones.
 */
const WEIGHT = { entry: 1, cost: 0.25, forcing: 0.5, looseRow: 0.1, looseColumn: 0.02, bigM: 0.05 };
/** A number that the fit misses by this many bits keeps half its weight. */
const MISS_BITS = 3;
const ROUNDS = 4;
const LARGEST_BINDING_BITS = 16;
/** The smallest cost or bound is lifted to `least` while the largest stays below `most`, unless it is mere `dust` beside that. */
const LIFT = { least: 2 ** -4, most: 2 ** 30, dust: 1e-11 };
/** Steps of the conjugate gradient method in a round: as many as fit this many visits to a number, within limits. */
const STEPS = { work: 1e7, least: 10, most: 200 };

/** Wishes that `exponent[first] - exponent[second]` be `bits`. Exponent 0 stays 0. */
class Wishes {
  count = 0;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly bits: Float64Array;
  readonly weight: Float64Array;

  constructor(most: number) {
    this.first = new Int32Array(most);
    this.second = new Int32Array(most);
    this.bits = new Float64Array(most);
    this.weight = new Float64Array(most);
  }

  add(first: number, second: number, value: number, typicalBits: number, weight: number): void {
    if (value === 0 || !Number.isFinite(value) || first === second) return;
    this.first[this.count] = first;
    this.second[this.count] = second;
    this.bits[this.count] = typicalBits - Math.log2(Math.abs(value));
    this.weight[this.count++] = weight;
  }
}

/** Moves `exponents` to the weighted least squares, by conjugate gradients with the diagonal as preconditioner. */
function descend({ count, first, second, bits }: Wishes, weight: Float64Array, exponents: Float64Array): void {
  const [residual, diagonal, product] = [0, 0, 0].map(() => new Float64Array(exponents.length)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let at = 0; at < count; at++) {
    const pull = weight[at]! * (bits[at]! - exponents[first[at]!]! + exponents[second[at]!]!);
    residual[first[at]!]! += pull;
    residual[second[at]!]! -= pull;
    diagonal[first[at]!]! += weight[at]!;
    diagonal[second[at]!]! += weight[at]!;
  }
  const inverse = diagonal.map((own, at) => (at > 0 && own > 0 ? 1 / own : 0));
  const direction = residual.map((own, at) => own * inverse[at]!);
  let size = dot(residual, direction);
  const steps = Math.max(STEPS.least, Math.min(STEPS.most, STEPS.work / count));
  for (let step = 0; step < steps && size > 1e-6; step++) {
    product.fill(0);
    for (let at = 0; at < count; at++) {
      const pull = weight[at]! * (direction[first[at]!]! - direction[second[at]!]!);
      product[first[at]!]! += pull;
      product[second[at]!]! -= pull;
    }
    const length = size / dot(direction, product);
    const before = size;
    size = 0;
    for (let at = 0; at < exponents.length; at++) {
      exponents[at]! += length * direction[at]!;
      residual[at]! -= length * product[at]!;
      size += residual[at]! * residual[at]! * inverse[at]!;
    }
    for (let at = 0; at < exponents.length; at++)
      direction[at] = residual[at]! * inverse[at]! + (size / before) * direction[at]!;
  }
}

/** With `boundsBind`, the largest bound is taken at its word, as a size that the solution reaches. */
export function fitScaling(problem: CompleteProblem, boundsBind = false): Scaling {
  const { columns, rows, entries } = problem;
  const [rowCount, columnCount] = [rows.lower.length, columns.cost.length];
  const [money, firstRow, firstColumn] = [1, 2, 2 + rowCount];
  const ofColumn = (column: number): number => (columns.integer[column] ? 0 : firstColumn + column);
  const wishes = new Wishes(entries.value.length + 2 * rowCount + 3 * columnCount);
  const addBounds = (owner: number, lower: number, upper: number, loose: number): void => {
    wishes.add(owner, 0, lower, TYPICAL_BITS, lower > 0 ? WEIGHT.forcing : loose);
    if (upper !== lower || upper < 0) wishes.add(owner, 0, upper, TYPICAL_BITS, upper < 0 ? WEIGHT.forcing : loose);
  };
  const hasContinuous = new Uint8Array(rowCount);
  for (let at = 0; at < entries.value.length; at++)
    if (!columns.integer[entries.column[at]!]) hasContinuous[entries.row[at]!] = 1;
  for (let at = 0; at < entries.value.length; at++) {
    const [row, column] = [entries.row[at]!, entries.column[at]!];
    const weight = columns.integer[column] && hasContinuous[row] ? WEIGHT.bigM : WEIGHT.entry;
    wishes.add(firstRow + row, ofColumn(column), entries.value[at]!, 0, weight);
  }
  for (let at = 0; at < rowCount; at++) addBounds(firstRow + at, rows.lower[at]!, rows.upper[at]!, WEIGHT.looseRow);
  for (let at = 0; at < columnCount; at++) {
    wishes.add(money, ofColumn(at), columns.cost[at]!, TYPICAL_BITS, WEIGHT.cost);
    addBounds(ofColumn(at), columns.lower[at]!, columns.upper[at]!, WEIGHT.looseColumn);
  }

  const exponents = new Float64Array(firstColumn + columnCount);
  const weight = wishes.weight.slice();
  for (let round = 0; round < ROUNDS; round++) {
    descend(wishes, weight, exponents);
    for (let at = 0; at < wishes.count; at++) {
      const miss = wishes.bits[at]! - exponents[wishes.first[at]!]! + exponents[wishes.second[at]!]!;
      weight[at] = wishes.weight[at]! / (1 + (miss / MISS_BITS) ** 2);
    }
  }
  const factors = exponents.map((exponent) => 2 ** Math.round(exponent));
  const fitted = {
    money: factors[money]!,
    row: factors.slice(firstRow, firstColumn),
    column: factors.slice(firstColumn),
  };
  return lifted(problem, fitted, boundsBind);
}

function largestOf(lists: readonly Float64Array[]): number {
  let largest = 0;
  for (const list of lists)
    for (const value of list) if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
  return largest;
}

/** The power of two, 1 or more, that lifts the smallest of some numbers clear of the tolerances. */
function liftOf(lists: readonly Float64Array[]): number {
  const largest = largestOf(lists);
  let smallest = Infinity;
  for (const list of lists)
    for (const value of list) if (Math.abs(value) > LIFT.dust * largest) smallest = Math.min(smallest, Math.abs(value));
  return 2 ** Math.max(0, Math.ceil(Math.log2(Math.min(LIFT.least / smallest, LIFT.most / largest))));
}

/** Where most costs are penalties, or most limits are huge, the fit has made the others tiny. Yet those decide. */
function lifted(problem: CompleteProblem, fitted: Scaling, boundsBind: boolean): Scaling {
  const { columns, rows } = scaled(problem, fitted);
  const forcing = columns.lower.map((lower, at) => Math.max(0, lower, -columns.upper[at]!));
  const shift = boundsBind
    ? 2 **
      Math.min(
        0,
        Math.round(LARGEST_BINDING_BITS - Math.log2(largestOf([rows.lower, rows.upper, columns.lower, columns.upper]))),
      )
    : liftOf([rows.lower, rows.upper, forcing]);
  const amounts = columns.integer.includes(1) ? 1 : shift;
  return {
    money: fitted.money * amounts * liftOf([columns.cost]),
    row: fitted.row.map((factor) => factor * amounts),
    column: fitted.column.map((factor) => factor * amounts),
  };
}
