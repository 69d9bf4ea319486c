import { dot } from "@freightopt/foundation/internal";

/** The points with `Σ weights × point[columns] ≤ limit`. The weights have length 1, or are all 0. */
export interface HalfSpace {
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  readonly limit: number;
}

/** A half-space may be missed by this share of the point's size. */
const TOLERANCE = 1e-11;
/** A normal whose square distance from the span of the binding ones is less than this lies in that span. */
const DEPENDENT = 1e-18;
const STEPS_PER_DIMENSION = 50;

export function halfSpace(weights: Float64Array, limit: number): HalfSpace {
  const length = Math.sqrt(dot(weights, weights)) || 1;
  const columns: number[] = [];
  for (let at = 0; at < weights.length; at++) if (weights[at] !== 0) columns.push(at);
  return {
    columns: new Int32Array(columns),
    weights: new Float64Array(columns.map((at) => weights[at]! / length)),
    limit: limit / length,
  };
}

function excess({ columns, weights, limit }: HalfSpace, point: Float64Array): number {
  let total = -limit;
  for (let at = 0; at < columns.length; at++) total += weights[at]! * point[columns[at]!]!;
  return total;
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let at = 0; at < source.length; at++) target[at]! += factor * source[at]!;
}

/**
 * The point nearest to a centre within some half-spaces, by Goldfarb and Idnani's dual active-set method. It starts at the
 * centre and takes in one broken half-space after another, so a half-space that is added later costs only a few steps.
 * The binding normals are kept as Q R. A step takes O(dimension² + entries).
 */
export class Projection {
  readonly point: Float64Array;
  readonly #spaces: HalfSpace[];
  /** The columns of Q. */
  readonly #axes: Float64Array[] = [];
  /** For each binding half-space, its column of R and its multiplier. */
  readonly #binding: { readonly coordinates: Float64Array; multiplier: number }[] = [];

  constructor(centre: Float64Array, spaces: readonly HalfSpace[]) {
    this.point = centre.slice();
    this.#spaces = [...spaces];
  }

  add(space: HalfSpace): void {
    this.#spaces.push(space);
  }

  /** Moves `point` to the nearest. It is of no use after `empty`, which rounding can also bring about. */
  solve(): "moved" | "unmoved" | "empty" {
    const { point } = this;
    for (let step = 0; step < STEPS_PER_DIMENSION * (point.length + 1); step++) {
      let worst: HalfSpace | undefined;
      let most = TOLERANCE * Math.max(1, Math.sqrt(dot(point, point)));
      for (const space of this.#spaces) {
        const over = excess(space, point);
        if (over <= most) continue;
        worst = space;
        most = over;
      }
      if (!worst) return step === 0 ? "unmoved" : "moved";
      if (!this.#bind(worst)) break;
    }
    return "empty";
  }

  /** Moves to the edge of a broken half-space, and lets go of those whose multipliers fall to 0 on the way. */
  #bind(space: HalfSpace): boolean {
    for (let multiplier = 0; ; ) {
      const { coordinates, rest } = this.#split(space);
      const rates = this.#inBindingNormals(coordinates);
      const square = dot(rest, rest);
      let length = square > DEPENDENT ? excess(space, this.point) / square : Infinity;
      let released = -1;
      for (let at = 0; at < rates.length; at++) {
        if (rates[at]! <= 0 || this.#binding[at]!.multiplier / rates[at]! >= length) continue;
        length = this.#binding[at]!.multiplier / rates[at]!;
        released = at;
      }
      if (!Number.isFinite(length)) return false;
      if (square > DEPENDENT) addMultiple(this.point, -length, rest);
      for (let at = 0; at < rates.length; at++) this.#binding[at]!.multiplier -= length * rates[at]!;
      multiplier += length;
      if (released >= 0) this.#release(released);
      else {
        const size = Math.sqrt(square);
        coordinates[rates.length] = size;
        for (let at = 0; at < rest.length; at++) rest[at]! /= size;
        this.#axes.push(rest);
        this.#binding.push({ coordinates, multiplier });
        return true;
      }
    }
  }

  /** A normal's coordinates along the axes, with room for one more, and what is left of it. */
  #split({ columns, weights }: HalfSpace): { coordinates: Float64Array; rest: Float64Array } {
    const rest = new Float64Array(this.point.length);
    for (let at = 0; at < columns.length; at++) rest[columns[at]!] = weights[at]!;
    const coordinates = new Float64Array(this.#axes.length + 1);
    // The second round takes out what rounding has left of the axes.
    for (let round = 0; round < 2; round++) {
      for (let axis = 0; axis < this.#axes.length; axis++) {
        const along = dot(this.#axes[axis]!, rest);
        coordinates[axis]! += along;
        if (along !== 0) addMultiple(rest, -along, this.#axes[axis]!);
      }
    }
    return { coordinates, rest };
  }

  #inBindingNormals(coordinates: Float64Array): Float64Array {
    const rates = coordinates.slice(0, this.#binding.length);
    for (let at = rates.length - 1; at >= 0; at--) {
      const column = this.#binding[at]!.coordinates;
      rates[at]! /= column[at]!;
      for (let above = 0; above < at; above++) rates[above]! -= rates[at]! * column[above]!;
    }
    return rates;
  }

  /** Drops a column of R, and rotates the later ones back into a triangle. */
  #release(position: number): void {
    const binding = this.#binding;
    binding.splice(position, 1);
    for (let at = position; at < binding.length; at++) {
      const pivot = binding[at]!.coordinates;
      const length = Math.hypot(pivot[at]!, pivot[at + 1]!);
      const [cosine, sine] = [pivot[at]! / length, pivot[at + 1]! / length];
      for (let later = at; later < binding.length; later++) {
        const column = binding[later]!.coordinates;
        const upper = column[at]!;
        column[at] = cosine * upper + sine * column[at + 1]!;
        column[at + 1] = cosine * column[at + 1]! - sine * upper;
      }
      const [one, other] = [this.#axes[at]!, this.#axes[at + 1]!];
      for (let row = 0; row < one.length; row++) {
        const upper = one[row]!;
        one[row] = cosine * upper + sine * other[row]!;
        other[row] = cosine * other[row]! - sine * upper;
      }
    }
    this.#axes.pop();
  }
}
