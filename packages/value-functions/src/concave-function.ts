import { InputCheck, InputError, showValue } from "@freightopt/foundation";

/** A curve as plain numbers. Each slope holds from its breakpoint to the next, and the last one up to `limit`. */
export interface Segments {
  /** Rising, from 0. */
  readonly breakpoints: ArrayLike<number>;
  /** One for each breakpoint, never rising. */
  readonly slopes: ArrayLike<number>;
  /** The most units that there can be. Default: no limit. */
  readonly limit?: number;
}

/** Shared by all the curves that are still one straight line. */
const NO_BENDS = new Float64Array(0);
/** V8 keeps up to 64 bytes inside the array object, with no second allocation. */
const FIRST_CAPACITY = 8;

/** Makes a curve of the first `count` segments given, merging equal slopes. Only for this package's learners. */
export let overwrite: (
  curve: ConcaveFunction,
  starts: ArrayLike<number>,
  slopes: ArrayLike<number>,
  count: number,
) => void;

export function checkQuantity(place: string, quantity: number, limit = Infinity): void {
  if (Number.isFinite(quantity) && quantity >= 0 && quantity <= limit) return;
  const range = limit === Infinity ? "of 0 or more" : `from 0 to the curve's limit, ${limit}`;
  throw new InputError(place, `got ${showValue(quantity)}, expected a number ${range}`);
}

export function checkFinite(place: string, value: number): void {
  if (!Number.isFinite(value)) throw new InputError(place, `got ${showValue(value)}, expected a finite number`);
}

/** Records every fault of some segments, and tells whether there was none. */
export function checkSegments(check: InputCheck, segments: Segments): boolean {
  const { breakpoints, slopes } = segments;
  const limit = segments.limit ?? Infinity;
  const isList = (list: unknown): boolean => Array.isArray(list) || ArrayBuffer.isView(list);
  if (!isList(breakpoints) || breakpoints[0] !== 0)
    return check.fail("breakpoints", "expected a list that starts with 0");
  if (!isList(slopes) || slopes.length !== breakpoints.length)
    return check.fail("slopes", `expected a list of ${breakpoints.length}, one for each breakpoint`);
  for (let at = 0; at < slopes.length; at++) {
    const rising = { above: at > 0 ? breakpoints[at - 1] : undefined, hint: "breakpoints must rise" };
    const falling = { max: at > 0 ? slopes[at - 1] : undefined, hint: "slopes must never rise" };
    if (
      !check.number(`breakpoints[${at}]`, breakpoints[at], rising) ||
      !check.number(`slopes[${at}]`, slopes[at], falling)
    )
      return false;
  }
  return limit === Infinity || check.number("limit", limit, { above: breakpoints[breakpoints.length - 1] });
}

/**
 * The value of holding a quantity: concave, piecewise linear, and 0 at 0. The learners change it in place.
 * Neighbouring segments never share a slope, so memory follows what has been learned and not the limit.
 * Slopes take O(log segments) to read, and a value or an update O(segments).
 */
export class ConcaveFunction {
  /** The most units that there can be, or infinity. Read beyond it, the last slope goes on. */
  readonly limit: number;
  /** Layout, for every segment but the last: `[2 * segment]` is where it ends and `[2 * segment + 1]` its slope. */
  #bends = NO_BENDS;
  #bendCount = 0;
  #lastSlope: number;

  /** A straight line. */
  constructor(line: { readonly slope?: number; readonly limit?: number } = {}) {
    const slope = line?.slope ?? 0;
    const limit = line?.limit ?? Infinity;
    checkFinite("slope", slope);
    if (typeof limit !== "number" || !(limit > 0))
      throw new InputError("limit", `got ${showValue(limit)}, expected a number above 0; leave it out for no limit`);
    this.limit = limit;
    this.#lastSlope = slope;
  }

  static fromSegments(segments: Segments): ConcaveFunction {
    const check = new InputCheck();
    checkSegments(check, segments);
    check.finish();
    const curve = new ConcaveFunction({ limit: segments.limit });
    overwrite(curve, segments.breakpoints, segments.slopes, segments.slopes.length);
    return curve;
  }

  static {
    overwrite = (curve, starts, slopes, count) => {
      let bendCount = 0;
      for (let at = 1; at < count; at++) if (slopes[at] !== slopes[at - 1]) bendCount++;
      if (2 * bendCount > curve.#bends.length)
        curve.#bends = new Float64Array(Math.max(FIRST_CAPACITY, 2 * bendCount, 2 * curve.#bends.length));
      const bends = curve.#bends;
      for (let at = 1, free = 0; at < count; at++) {
        if (slopes[at] === slopes[at - 1]) continue;
        bends[free++] = starts[at]!;
        bends[free++] = slopes[at - 1]!;
      }
      curve.#bendCount = bendCount;
      curve.#lastSlope = slopes[count - 1]!;
    };
  }

  /** Segments are numbered from 0, by falling slope. Each is one arc of a flow: its length the capacity. */
  get segmentCount(): number {
    return this.#bendCount + 1;
  }

  segmentStart(segment: number): number {
    return segment === 0 ? 0 : this.segmentEnd(segment - 1);
  }

  /** The last segment ends at `limit`. */
  segmentEnd(segment: number): number {
    return segment < this.#bendCount ? this.#bends[2 * segment]! : this.limit;
  }

  segmentSlope(segment: number): number {
    return segment < this.#bendCount ? this.#bends[2 * segment + 1]! : this.#lastSlope;
  }

  /** The segment that holds what comes just after a quantity. */
  segmentAfter(quantity: number): number {
    checkQuantity("quantity", quantity);
    let low = 0;
    for (let high = this.#bendCount; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.#bends[2 * middle]! <= quantity) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** What one more unit is worth. */
  rightSlope(quantity: number): number {
    return this.segmentSlope(this.segmentAfter(quantity));
  }

  /** What the last unit is worth. At 0, the first slope. */
  leftSlope(quantity: number): number {
    const segment = this.segmentAfter(quantity);
    return this.segmentSlope(segment > 0 && this.segmentStart(segment) === quantity ? segment - 1 : segment);
  }

  valueAt(quantity: number): number {
    const last = this.segmentAfter(quantity);
    let value = 0;
    let start = 0;
    for (let segment = 0; segment < last; segment++) {
      value += this.#bends[2 * segment + 1]! * (this.#bends[2 * segment]! - start);
      start = this.#bends[2 * segment]!;
    }
    return value + this.segmentSlope(last) * (quantity - start);
  }

  /** The least quantity, up to `most` and the limit, with the greatest value after paying `unitPrice` for each unit. */
  maximiser(unitPrice = 0, most = Infinity): number {
    checkFinite("unitPrice", unitPrice);
    if (most !== Infinity) checkQuantity("most", most);
    let low = 0;
    for (let high = this.segmentCount; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.segmentSlope(middle) > unitPrice) low = middle + 1;
      else high = middle;
    }
    const quantity = Math.min(most, this.segmentStart(low));
    if (quantity < Infinity) return quantity;
    throw new InputError(
      "most",
      `is needed, since the curve has no limit and its last slope, ${this.#lastSlope}, is above the price of ${unitPrice}`,
    );
  }

  /** A copy in plain arrays, which `fromSegments` takes back. */
  toSegments(): { breakpoints: number[]; slopes: number[]; limit: number } {
    const segments = [...Array(this.segmentCount).keys()];
    return {
      breakpoints: segments.map((segment) => this.segmentStart(segment)),
      slopes: segments.map((segment) => this.segmentSlope(segment)),
      limit: this.limit,
    };
  }

  clone(): ConcaveFunction {
    const copy = new ConcaveFunction({ slope: this.#lastSlope, limit: this.limit });
    if (this.#bendCount > 0) copy.#bends = this.#bends.slice(0, 2 * this.#bendCount);
    copy.#bendCount = this.#bendCount;
    return copy;
  }
}
