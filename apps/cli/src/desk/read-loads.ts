import type { DeskLoad } from "@freightopt/dual-frank-wolfe";
import { nameKey, showValue } from "@freightopt/foundation";
import { type BookingCurve, medianPrice, type PriceRules } from "@freightopt/mdp-pricing";
import type { RowOf, TableInfo, TableSource } from "@freightopt/tables";
import type { TableReader } from "../shell/table-reader.js";
import type { Clock } from "./clock.js";
import { loadColumns } from "./columns.js";
import type { LoadFlags } from "./flags.js";
import { endsOf } from "./lanes.js";
import { type CellFault, type CurveBook, type Formula, isFault, shapeOf } from "./read-curves.js";
import { RowFaults } from "./row-faults.js";

type LoadRow = RowOf<typeof loadColumns>;

/** A load whose curve and alternate cost may still be to come. */
type Draft = Omit<DeskLoad, "curve" | "alternateCost"> & { curve?: BookingCurve | Formula; alternateCost?: number };

export interface LoadTable {
  readonly loads: DeskLoad[];
  readonly table: TableInfo<LoadRow>;
}

/** Each formula is tabulated once for each distance, which takes some milliseconds. */
const MOST_FORMULA_DISTANCES = 5000;

/** Calls `compute` once for each text. It also makes a million rows share their few place names. */
function remembering<Value>(compute: (text: string) => Value): (text: string | undefined) => Value | undefined {
  const known = new Map<string, Value>();
  return (text) => {
    if (text === undefined) return undefined;
    if (!known.has(text)) known.set(text, compute(text));
    return known.get(text);
  };
}

function curveFor(row: LoadRow, key: string | undefined, book: CurveBook): Draft["curve"] | CellFault {
  if (key !== undefined && key !== "logistic" && key !== "uniform") {
    const expected = "expected logistic, uniform, or the name of a curve in the curves table";
    return book.byName.get(key) ?? ["curve", `got ${showValue(row.curve)}, ${expected}`];
  }
  return shapeOf(undefined, row) === undefined && book.byLoadId.has(row.load_id)
    ? book.byLoadId.get(row.load_id)
    : shapeOf(key, row);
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

async function tabulateFormulas(drafts: readonly Draft[], faults: RowFaults, reader: TableReader): Promise<void> {
  const users = new Map<Formula, Map<number | undefined, Draft[]>>();
  for (const [row, draft] of drafts.entries()) {
    if (draft.curve?.kind !== "formula") continue;
    const byMiles = users.get(draft.curve) ?? new Map<number | undefined, Draft[]>();
    users.set(draft.curve, byMiles);
    const miles = draft.curve.usesMiles ? draft.miles : undefined;
    if (draft.curve.usesMiles && miles === undefined)
      faults.add(row, "miles", "is blank, but the load's curve is a formula that uses it");
    else if (byMiles.has(miles)) byMiles.get(miles)!.push(draft);
    else if (byMiles.set(miles, [draft]).size === MOST_FORMULA_DISTANCES + 1) {
      faults.add(row, "miles", `one formula can serve ${MOST_FORMULA_DISTANCES} distances at most; round the miles`);
    }
  }
  for (const [formula, byMiles] of users) {
    for (const [miles, group] of byMiles.size > MOST_FORMULA_DISTANCES ? [] : byMiles) {
      // No price above the alternate cost is ever worth posting.
      const dearest = group.reduce((most, { alternateCost }) => Math.max(most, alternateCost ?? Infinity), 1);
      const curve = await reader.attempt(() => formula.tabulate(dearest === Infinity ? undefined : dearest, miles));
      if (!curve) break;
      for (const draft of group) draft.curve = curve;
    }
  }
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
  book: CurveBook,
  flags: LoadFlags,
  clock: Clock,
  reader: TableReader,
): Promise<LoadTable | undefined> {
  const { priceFloor: floor, priceCeiling: ceiling, priceTick: tick, neverFall } = flags;
  const sharedRules =
    (floor ?? ceiling ?? tick ?? neverFall) === undefined ? undefined : { floor, ceiling, tick, neverFall };
  const shared = remembering((text) => text);
  const keyOf = remembering(nameKey);
  const faults = new RowFaults();
  const loads: Draft[] = [];
  const table: TableInfo<LoadRow> | undefined = await reader.scan(source, loadColumns, (row, at) => {
    const ends = endsOf(row);
    const curve = curveFor(row, keyOf(row.curve), book);
    if (typeof ends === "string") faults.add(at, "lane", ends);
    if (isFault(curve)) faults.add(at, ...curve);
    loads.push({
      id: row.load_id,
      origin: typeof ends === "string" ? "" : shared(ends.origin),
      destination: typeof ends === "string" ? "" : shared(ends.destination),
      alternateCost: row.alternate_cost,
      // A stand-in keeps a faulty row from being reported twice.
      curve: isFault(curve) ? { kind: "uniform", minPrice: 0, maxPrice: 0 } : curve,
      rounds: row.rounds ?? flags.rounds,
      arrivalProbability: row.arrival_probability ?? flags.arrivalProbability,
      priceRules: rulesFor(row, sharedRules),
      equipment: shared(row.equipment),
      area: shared(row.area),
      miles: row.miles,
      pickupEarliest:
        row.pickup_earliest && clock.hours(row.pickup_earliest, () => table!.place(at, "pickup_earliest")),
      pickupLatest: row.pickup_latest && clock.hours(row.pickup_latest, () => table!.place(at, "pickup_latest")),
      transitHours: row.transit_hours,
    });
  });
  if (!table) return undefined;
  if (loads.length === 0) reader.fail(source.name, "has a header but no loads; add a row for each load");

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
    "give each load a booking curve, such as a median_price and a price_spread",
  );
  if (flags.premium === undefined) {
    requireFilled(
      drafts,
      reader,
      "alternateCost",
      ["alternate_cost"],
      "give what each load costs if nobody takes it, or add --premium 50% for half as much again as its median price",
    );
  } else {
    for (const load of loads) {
      if (load.curve && load.curve.kind !== "formula")
        load.alternateCost ??= (1 + flags.premium) * medianPrice(load.curve);
    }
  }
  return { loads: loads as DeskLoad[], table };
}
