// Checks that share no code with the solver. They work on a dense copy of the problem.
import fc from "fast-check";
import { expect } from "vitest";

const TOLERANCE = 1e-6;
const dot = (left, right) => left.reduce((sum, value, at) => sum + value * right[at], 0);

/** `{ sense, offset, columns: [{ cost, lower, upper, integer }], rows: [{ lower, upper, values }] }` as triplets. */
export function toProblem({ sense, offset, columns, rows }) {
  const field = (list, name) => list.map((item) => item[name]);
  const cells = rows.flatMap(({ values }, row) => values.map((value, column) => ({ row, column, value })));
  const filled = cells.filter(({ value }) => value !== 0);
  return {
    sense,
    offset,
    columns: Object.fromEntries(["cost", "lower", "upper", "integer"].map((name) => [name, field(columns, name)])),
    rows: { lower: field(rows, "lower"), upper: field(rows, "upper") },
    entries: { row: field(filled, "row"), column: field(filled, "column"), value: field(filled, "value") },
  };
}

export function toDense({ sense, offset, columns, rows, entries }) {
  const dense = {
    sense,
    offset,
    columns: Array.from(columns.cost, (cost, at) => ({
      cost,
      lower: columns.lower[at],
      upper: columns.upper[at],
      integer: Boolean(columns.integer[at]),
    })),
    rows: Array.from(rows.lower, (lower, at) => ({
      lower,
      upper: rows.upper[at],
      values: Array.from(columns.cost).fill(0),
    })),
  };
  for (let at = 0; at < entries.value.length; at++)
    dense.rows[entries.row[at]].values[entries.column[at]] += entries.value[at];
  return dense;
}

const small = fc.integer({ min: -4, max: 4 });
export const boxes = fc
  .tuple(fc.integer({ min: -2, max: 1 }), fc.nat(3))
  .map(([lower, width]) => ({ lower, upper: lower + width }));
export const intervals = fc
  .tuple(fc.integer({ min: -6, max: 3 }), fc.nat(9), fc.nat(6))
  .map(([lower, width, kind]) => ({
    lower: kind < 2 || kind === 6 ? -Infinity : lower,
    upper: (kind >= 2 && kind < 4) || kind === 6 ? Infinity : lower + width,
  }));

/** Small problems with many ties, empty rows and free columns. */
export function denseProblems({ bounds = intervals, integer = fc.constant(false), maxSize = 5 } = {}) {
  const column = fc.tuple(small, bounds, integer).map(([cost, range, integer]) => ({ cost, ...range, integer }));
  return fc.array(column, { maxLength: maxSize, size: "max" }).chain((columns) => {
    const values = fc.array(fc.oneof(fc.constant(0), small, small), {
      minLength: columns.length,
      maxLength: columns.length,
    });
    const row = fc.tuple(intervals, values).map(([range, values]) => ({ ...range, values }));
    const rows = fc.array(row, { maxLength: maxSize, size: "max" });
    return fc.record({ sense: fc.constantFrom("min", "max"), offset: small, columns: fc.constant(columns), rows });
  });
}

const signOf = ({ sense }) => (sense === "max" ? -1 : 1);
const within = (value, { lower, upper }) => value >= lower - TOLERANCE && value <= upper + TOLERANCE;
const objectiveAt = ({ offset, columns }, point) =>
  columns.reduce((sum, { cost }, at) => sum + cost * point[at], offset);
const weighRows = ({ columns, rows }, weights) =>
  columns.map((_, column) => rows.reduce((sum, { values }, row) => sum + weights[row] * values[column], 0));
/** The least that `Σ weight × item` can be with every item within its bounds. */
const leastSum = (weights, items) =>
  items.reduce((sum, { lower, upper }, at) => {
    const bound = weights[at] > 0 ? lower : upper;
    return Math.abs(weights[at]) < 1e-7 && !Number.isFinite(bound) ? sum : sum + weights[at] * bound;
  }, 0);

const isFeasible = ({ columns, rows }, point) =>
  columns.every((column, at) => within(point[at], column)) && rows.every((row) => within(dot(row.values, point), row));

export function expectClose(actual, expected) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThan(
    TOLERANCE * (1 + Math.abs(expected)),
  );
}

export function expectSolution(dense, { values, objective }) {
  expect(isFeasible(dense, values)).toBe(true);
  expectClose(objectiveAt(dense, values), objective);
}

/** Each status of an LP carries its own proof: duals of equal value, a Farkas ray, or an improving direction. */
export function expectProof(dense, result) {
  const { columns, rows, offset } = dense;
  const sign = signOf(dense);
  if (result.status === "optimal") {
    expectSolution(dense, result);
    const reduced = weighRows(dense, result.rowDuals).map((priced, at) => columns[at].cost - priced);
    for (const [at, value] of reduced.entries()) expectClose(result.reducedCosts[at], value);
    const minimising = (duals) => duals.map((dual) => sign * dual);
    const dualValue = leastSum(minimising(result.rowDuals), rows) + leastSum(minimising(reduced), columns);
    expectClose(offset + sign * dualValue, result.objective);
  } else if (result.status === "infeasible") {
    const opposite = weighRows(dense, result.ray).map((value) => -value);
    expect(leastSum(result.ray, rows) + leastSum(opposite, columns)).toBeGreaterThan(TOLERANCE);
  } else {
    expect(result.status).toBe("unbounded");
    const cone = (item) => ({
      ...item,
      lower: item.lower > -Infinity ? 0 : -Infinity,
      upper: item.upper < Infinity ? 0 : Infinity,
    });
    expect(isFeasible({ columns: columns.map(cone), rows: rows.map(cone) }, result.ray)).toBe(true);
    expect(sign * (objectiveAt(dense, result.ray) - offset)).toBeLessThan(-TOLERANCE);
  }
}

/** The best objective over all whole points of a boxed problem, or nothing if none is feasible. */
export function enumerate(dense) {
  let points = [[]];
  for (const { lower, upper } of dense.columns) {
    points = points.flatMap((point) =>
      Array.from({ length: upper - lower + 1 }, (_, step) => [...point, lower + step]),
    );
  }
  const values = points.filter((point) => isFeasible(dense, point)).map((point) => objectiveAt(dense, point));
  return values.length === 0 ? undefined : Math[dense.sense](...values);
}
