import type { DeskLoad } from "@freightopt/dual-frank-wolfe";
import { nameKey, showValue } from "@freightopt/foundation";
import type { PriceRules } from "@freightopt/mdp-pricing";
import type { RowOf, TableInfo, TableSource } from "@freightopt/tables";
import type { FittedHistory } from "../fit/read-history.js";
import { counted } from "../shell/format.js";
import type { TableReader } from "../shell/table-reader.js";
import type { Clock } from "./clock.js";
import { isCancelled, loadColumns } from "./columns.js";
import { applyFit, applyPremium, type Draft, tabulateFormulas } from "./complete-curves.js";
import type { LoadFlags } from "./flags.js";
import { endsOf } from "./lanes.js";
import type { Mileage } from "./mileage.js";
import { type CellFault, type CurveBook, isFault, shapeOf } from "./read-curves.js";
import { StatedShocks, shockFault } from "./read-shocks.js";
import { RowFaults } from "./row-faults.js";

type LoadRow = RowOf<typeof loadColumns>;

export interface LoadTable {
  readonly loads: DeskLoad[];
  readonly table: TableInfo<LoadRow>;
  /** If some of the curves came from it. */
  readonly history: FittedHistory | undefined;
  /** The positions of the loads that the table marks as cancelled. */
  readonly cancelled: readonly number[];
  readonly shocks: StatedShocks;
}

/** What the loads table is read with. */
export interface LoadSources {
  readonly book: CurveBook;
  readonly mileage: Mileage;
  readonly clock: Clock;
  /** Fits the history table, if there is one. It is only called if some load has no curve. */
  readonly fitHistory: (() => Promise<FittedHistory>) | undefined;
}

/** Calls `compute` once for each text. It also makes a million rows share their few place names. */
function remembering<Value>(compute: (text: string) => Value): (text: string | undefined) => Value | undefined {
  const known = new Map<string, Value>();
  return (text) => {
    if (text === undefined) return undefined;
    if (!known.has(text)) known.set(text, compute(text));
    return known.get(text);
  };
}

function curveFor(
  row: LoadRow,
  key: string | undefined,
  book: CurveBook,
  hasHistory: boolean,
): Draft["curve"] | CellFault {
  if (key !== undefined && key !== "logistic" && key !== "uniform") {
    const expected = "expected logistic, uniform, or the name of a curve in the curves table";
    return book.byName.get(key) ?? ["curve", `got ${showValue(row.curve)}, ${expected}`];
  }
  const isFromElsewhere =
    shapeOf(undefined, row) === undefined && (book.byLoadId.has(row.load_id) || (hasHistory && key !== "uniform"));
  return isFromElsewhere ? book.byLoadId.get(row.load_id) : shapeOf(key, row);
}

function rulesFor(row: LoadRow, shared: PriceRules | undefined): PriceRules | undefined {
  if ((row.price_floor ?? row.price_ceiling ?? row.price_tick ?? row.never_fall) === undefined) return shared;
  return {
    floor: row.price_floor ?? shared?.floor,
    ceiling: row.price_ceiling ?? shared?.ceiling,
    tick: row.price_tick ?? shared?.tick,
    neverFall: row.never_fall ?? shared?.neverFall,
  };
}

/** One fault for a column that is missing altogether, or else one for each blank cell. */
function requireFilled(
  { loads, table }: { loads: readonly Draft[]; table: TableInfo<LoadRow> },
  reader: TableReader,
  field: keyof Draft,
  columns: readonly (keyof LoadRow)[],
  remedy: string,
): void {
  const blanks = [...loads.keys()].filter((row) => loads[row]![field] === undefined);
  if (blanks.length > 0 && !columns.some(table.has)) {
    reader.fail(
      table.place(blanks[0]!),
      `there is no ${columns[0]} column; ${remedy}, or name yours with --column ${columns[0]}=HEADER`,
    );
  } else for (const row of blanks) reader.fail(table.place(row, columns.find(table.has)), `is blank; ${remedy}`);
}

/** Undefined if the table cannot be read. Other faults are left with `reader`. */
export async function readLoads(
  source: TableSource,
  { book, mileage, clock, fitHistory }: LoadSources,
  flags: LoadFlags,
  reader: TableReader,
): Promise<LoadTable | undefined> {
  const { priceFloor: floor, priceCeiling: ceiling, priceTick: tick, neverFall } = flags;
  const sharedRules =
    (floor ?? ceiling ?? tick ?? neverFall) === undefined ? undefined : { floor, ceiling, tick, neverFall };
  const shared = remembering((text) => text);
  const unused = new Map(book.places);
  const keyOf = remembering((name) => {
    unused.delete(nameKey(name));
    return nameKey(name);
  });
  const faults = new RowFaults();
  const loads: Draft[] = [];
  const cancelled: number[] = [];
  const shocks = new StatedShocks();
  const table: TableInfo<LoadRow> | undefined = await reader.scan(source, loadColumns, (row, at) => {
    const ends = endsOf(row);
    const curve = curveFor(row, keyOf(row.curve), book, fitHistory !== undefined);
    if (typeof ends === "string") faults.add(at, "lane", ends);
    if (isFault(curve)) faults.add(at, ...curve);
    if (isCancelled(row)) cancelled.push(at);
    loads.push({
      id: row.load_id,
      origin: typeof ends === "string" ? "" : shared(ends.origin),
      destination: typeof ends === "string" ? "" : shared(ends.destination),
      alternateCost: row.alternate_cost,
      // A stand-in keeps a faulty row from being reported twice.
      curve: isFault(curve) ? { kind: "uniform", minPrice: 0, maxPrice: 0 } : curve,
      rounds: row.rounds ?? flags.rounds,
      arrivalProbability: row.arrival_probability ?? flags.arrivalProbability,
      cancellationProbability: row.cancellation_probability ?? flags.cancellationProbability,
      priceRules: rulesFor(row, sharedRules),
      equipment: shared(row.equipment),
      area: shared(row.area),
      miles: typeof ends === "string" ? undefined : mileage(row, ends),
      leadTimeHours: row.lead_time_hours,
      pickupEarliest:
        row.pickup_earliest && clock.hours(row.pickup_earliest, () => table!.place(at, "pickup_earliest")),
      pickupLatest: row.pickup_latest && clock.hours(row.pickup_latest, () => table!.place(at, "pickup_latest")),
      transitHours: row.transit_hours,
    });
    const fault = shockFault(row);
    if (fault) faults.add(at, ...fault);
    shocks.addCells(loads[at]!, row, "loads", at);
    for (const cells of book.shocks.get(curve) ?? []) shocks.addCells(loads[at]!, cells, "curves", at);
  });
  if (!table) return undefined;
  if (loads.length === 0) reader.fail(source.name, "has a header but no loads; add a row for each load");

  if (unused.size > 0) {
    reader.warn(
      `${[...unused.values()][0]}: no load uses ${counted(unused.size, "curve")}, this one first; if its name is a slip, another curve lacks this row`,
    );
  }

  const history = fitHistory && loads.some(({ curve }) => curve === undefined) ? await fitHistory() : undefined;
  if (history) applyFit(loads, history, shocks);
  await tabulateFormulas(loads, faults, reader);
  faults.report(table, reader);
  const drafts = { loads, table };
  requireFilled(drafts, reader, "origin", ["origin", "lane"], "say where each load is picked up");
  requireFilled(drafts, reader, "destination", ["destination", "lane"], "say where each load is delivered");
  requireFilled(
    drafts,
    reader,
    "curve",
    ["curve", "median_price", "min_price"],
    "give each load a booking curve, such as a median_price and a price_spread, or add a history table",
  );
  if (flags.premium === undefined) {
    requireFilled(
      drafts,
      reader,
      "alternateCost",
      ["alternate_cost"],
      "give what each load costs if nobody takes it, or add --premium 50% for half as much again as its median price",
    );
  } else applyPremium(loads, flags.premium);
  return { loads: loads as DeskLoad[], table, history, cancelled, shocks };
}
