import { InputError, nameKey, showValue } from "@freightopt/foundation";
import { type BookingCurve, bookingProbability, tabulateFormula } from "@freightopt/mdp-pricing";
import type { RowOf, Table, TableSource } from "@freightopt/tables";
import type { TableReader } from "../shell/table-reader.js";
import { curveColumns, type ShockCells } from "./columns.js";
import { shockFault } from "./read-shocks.js";

type CurveRow = RowOf<typeof curveColumns>;
type ShapeCells = Pick<CurveRow, "median_price" | "price_spread" | "min_price" | "max_price">;

/** A column, and what is wrong in it. */
export type CellFault = readonly [column: string, message: string];

/** A curve typed as a formula. It becomes a curve of points once the loads' miles and dearest price are known. */
export interface Formula {
  readonly kind: "formula";
  readonly usesMiles: boolean;
  tabulate(dearestPrice: number | undefined, miles: number | undefined): Promise<BookingCurve>;
}

export interface CurveBook {
  /** By name, where each curve starts. */
  readonly places: ReadonlyMap<string, string>;
  readonly byName: ReadonlyMap<string, BookingCurve | Formula>;
  readonly byLoadId: ReadonlyMap<string, BookingCurve | Formula>;
  /** By curve, the cells of its rows that state a shock. */
  readonly shocks: ReadonlyMap<unknown, readonly ShockCells[]>;
}

/** The logistic or uniform curve in a row. Without a `shape`, the filled cells tell which; undefined if none is. */
export function shapeOf(shape: string | undefined, row: ShapeCells): BookingCurve | CellFault | undefined {
  const { median_price: medianPrice, price_spread: priceSpread, min_price: minPrice, max_price: maxPrice } = row;
  if (shape === "logistic" || (shape === undefined && (medianPrice ?? priceSpread) !== undefined)) {
    if (medianPrice === undefined)
      return ["median_price", "is blank; a logistic curve needs the price that half of the carriers accept"];
    if (priceSpread === undefined)
      return ["price_spread", "is blank; a logistic curve needs one, often about a tenth of its median_price"];
    if (priceSpread < 0) {
      const why = "acceptance would fall as the price rises, but carriers book more when they are offered more";
      return [
        "price_spread",
        `got ${priceSpread}, expected a number above 0: ${why}; check the history that it was fitted to`,
      ];
    }
    return { kind: "logistic", medianPrice, priceSpread };
  }
  if (shape === undefined && (minPrice ?? maxPrice) === undefined) return undefined;
  if (minPrice === undefined)
    return ["min_price", "is blank; a uniform curve needs the price below which no carrier books"];
  if (maxPrice === undefined)
    return ["max_price", "is blank; a uniform curve needs the price at which every carrier books"];
  if (maxPrice < minPrice) return ["max_price", `got ${maxPrice}, expected at least the min_price, ${minPrice}`];
  return { kind: "uniform", minPrice, maxPrice };
}

export const isFault = (value: unknown): value is CellFault => Array.isArray(value);

function formulaOf(row: CurveRow, place: string): Formula {
  const text = row.formula!.replace(/^=/, "");
  return {
    kind: "formula",
    usesMiles: /\bmiles\b/.test(text),
    async tabulate(dearestPrice, miles) {
      const maxPrice = row.max_price ?? dearestPrice;
      if (maxPrice === undefined)
        throw new InputError(place, "give this formula a max_price, or its loads an alternate_cost");
      try {
        return await tabulateFormula(text, {
          minPrice: row.min_price ?? 0,
          maxPrice,
          variables: miles === undefined ? {} : { miles },
        });
      } catch (error) {
        throw error instanceof InputError ? new InputError(place, error.issues[0]!.message) : error;
      }
    },
  };
}

function pointsOf(table: Table<CurveRow>, positions: readonly number[], reader: TableReader): BookingCurve | undefined {
  const blank = positions.find(
    (at) => table.rows[at]!.price === undefined || table.rows[at]!.probability === undefined,
  );
  if (blank !== undefined) {
    const ways =
      "a price and a probability in each of its rows, or one row with a formula, or with a median_price and a price_spread";
    return reader.fail(table.place(blank), `a curve needs ${ways}`);
  }
  const sorted = positions.toSorted((a, b) => table.rows[a]!.price! - table.rows[b]!.price!);
  const prices = sorted.map((at) => table.rows[at]!.price!);
  const probabilities = sorted.map((at) => table.rows[at]!.probability!);
  for (let at = 1; at < sorted.length; at++) {
    if (prices[at] === prices[at - 1]) {
      return reader.fail(
        table.place(sorted[at]!, "price"),
        `got ${prices[at]} twice for one curve; for a jump, set between to step`,
      );
    }
    if (probabilities[at]! < probabilities[at - 1]!) {
      const found = `got ${probabilities[at]} at price ${prices[at]}, below the ${probabilities[at - 1]} at price ${prices[at - 1]}`;
      return reader.fail(
        table.place(sorted[at]!, "probability"),
        `${found}; a higher offer cannot make carriers less likely to book`,
      );
    }
  }
  const between = sorted.map((at) => table.rows[at]!.between).find(Boolean) ?? "linear";
  const curve: BookingCurve = { kind: "points", prices, probabilities, between };
  try {
    bookingProbability(curve, 0);
    return curve;
  } catch (error) {
    return reader.fail(table.place(sorted[0]!), (error as InputError).issues[0]!.message);
  }
}

function curveOf(
  table: Table<CurveRow>,
  positions: readonly number[],
  reader: TableReader,
): BookingCurve | Formula | undefined {
  const first = positions[0]!;
  const row = table.rows[first]!;
  if (positions.length > 1 || row.price !== undefined) return pointsOf(table, positions, reader);
  if (row.formula !== undefined) return formulaOf(row, table.place(first, "formula"));
  const shape = shapeOf(undefined, row);
  return isFault(shape)
    ? reader.fail(table.place(first, shape[0]), shape[1])
    : (shape ?? pointsOf(table, positions, reader));
}

/** Reads the `curves` table, whose rows belong to a curve by its name or to a single load by its id. */
export async function readCurves(source: TableSource | undefined, reader: TableReader): Promise<CurveBook> {
  const book = {
    places: new Map<string, string>(),
    byName: new Map<string, BookingCurve | Formula>(),
    byLoadId: new Map<string, BookingCurve | Formula>(),
    shocks: new Map<unknown, ShockCells[]>(),
  };
  const table = source && (await reader.read(source, curveColumns));
  if (!table) return book;
  const groups = { byName: new Map<string, number[]>(), byLoadId: new Map<string, number[]>() };
  for (const [at, { curve, load_id }] of table.rows.entries()) {
    const fault = shockFault(table.rows[at]!);
    if (fault) reader.fail(table.place(at, fault[0]), fault[1]);
    const key = load_id ?? (curve === undefined ? undefined : nameKey(curve));
    const group = load_id === undefined ? groups.byName : groups.byLoadId;
    if (key === undefined)
      reader.fail(
        table.place(at, "curve"),
        `got ${showValue(curve)}, expected the name by which loads refer to this curve`,
      );
    else if (load_id === undefined && (key === "logistic" || key === "uniform")) {
      const remedy =
        'give it a name of its own, or run "freightopt fit" with --loads, or let "plan" fit a history table';
      const shape = shapeOf(key, table.rows[at]!);
      reader.fail(
        table.place(at, isFault(shape) ? shape[0] : "curve"),
        isFault(shape) ? shape[1] : `this curve belongs to no load; ${remedy}`,
      );
    } else if (group.has(key)) group.get(key)!.push(at);
    else group.set(key, [at]);
  }
  for (const index of ["byName", "byLoadId"] as const) {
    for (const [key, positions] of groups[index]) {
      const curve = curveOf(table, positions, reader);
      if (curve) book[index].set(key, curve);
      const shocks = positions
        .map((at) => ({ market_shock: table.rows[at]!.market_shock, lane_shock: table.rows[at]!.lane_shock }))
        .filter((cells) => (cells.market_shock ?? cells.lane_shock) !== undefined);
      if (curve && shocks.length > 0) book.shocks.set(curve, shocks);
      if (index === "byName") book.places.set(key, table.place(positions[0]!, "curve"));
    }
  }
  return book;
}
