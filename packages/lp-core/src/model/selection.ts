import { InputError } from "@freightopt/foundation";
import type { IndexSelection } from "highs";

/** Some rows or columns in the increasing order that HiGHS demands. */
export interface Selection {
  readonly target: IndexSelection;
  /** The row or column at a place in `target`. */
  indexAt(at: number): number;
  /** Copies values, given in the caller's order, into the order of `target`. */
  arrange(values: ArrayLike<number>): Float64Array;
}

const copyOf = (values: ArrayLike<number>): Float64Array => new Float64Array(values);

/** Selects `indices`, or all `count` items without them. There must be at least one. */
export function select(field: string, indices: ArrayLike<number> | undefined, count: number): Selection {
  if (!indices) return { target: { kind: "range", from: 0, to: count - 1 }, indexAt: (at) => at, arrange: copyOf };
  const given = indices instanceof Int32Array ? indices : new Int32Array(indices);
  if (given.every((index, at) => at === 0 || given[at - 1]! < index)) {
    return { target: { kind: "set", indices: given }, indexAt: (at) => given[at]!, arrange: copyOf };
  }
  const order = given.map((_, at) => at).sort((first, second) => given[first]! - given[second]!);
  const sorted = order.map((at) => given[at]!);
  const repeat = sorted.findIndex((index, at) => index === sorted[at - 1]);
  if (repeat >= 0) throw new InputError(`${field}[${order[repeat]}]`, `got ${sorted[repeat]} again; list it once`);
  return {
    target: { kind: "set", indices: sorted },
    indexAt: (at) => sorted[at]!,
    arrange: (values) => Float64Array.from(order, (at) => values[at]!),
  };
}
