import { InputError } from "@freightopt/foundation";
import type { IndexSelection } from "highs";
import { toFloats } from "./session.js";

/** Some rows or columns in the increasing order that HiGHS demands. */
export interface Selection {
  readonly target: IndexSelection;
  /** Puts values, given in the caller's order, in the order of `target`. */
  arrange(values: ArrayLike<number>): Float64Array;
}

/** Selects `indices`, or all `count` items without them. There must be at least one. */
export function select(field: string, indices: ArrayLike<number> | undefined, count: number): Selection {
  if (!indices) return { target: { kind: "range", from: 0, to: count - 1 }, arrange: toFloats };
  const given = indices instanceof Int32Array ? indices : new Int32Array(indices);
  if (given.every((index, at) => at === 0 || given[at - 1]! < index)) {
    return { target: { kind: "set", indices: given }, arrange: toFloats };
  }
  const order = given.map((_, at) => at).sort((first, second) => given[first]! - given[second]!);
  const sorted = order.map((at) => given[at]!);
  const repeat = sorted.findIndex((index, at) => index === sorted[at - 1]);
  if (repeat >= 0) throw new InputError(`${field}[${order[repeat]}]`, `got ${sorted[repeat]} again; list it once`);
  return {
    target: { kind: "set", indices: sorted },
    arrange: (values) => Float64Array.from(order, (at) => values[at]!),
  };
}
