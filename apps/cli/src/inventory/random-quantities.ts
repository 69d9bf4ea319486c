import { showValue } from "@freightopt/foundation";
import type { RandomQuantity } from "@freightopt/inventory-adp";
import { column, type RowOf, type Table } from "@freightopt/tables";
import { columnName } from "../shell/locate.js";
import type { TableReader } from "../shell/table-reader.js";

const optional = true;

/** The columns that give a random quantity, in any inventory table. */
export const quantityColumns = {
  distribution: column.text({ optional }),
  mean: column.number({ optional, min: 0, aliases: ["poisson mean", "expected", "average"] }),
  standard_deviation: column.number({ optional, min: 0, aliases: ["sd", "std dev", "stdev"] }),
  min: column.number({ optional, min: 0, aliases: ["minimum"] }),
  max: column.number({ optional, min: 0, aliases: ["maximum"] }),
  quantity: column.number({ optional, min: 0, aliases: ["units", "qty"] }),
  probability: column.probability({ optional, aliases: ["chance"] }),
};

type QuantityRow = RowOf<typeof quantityColumns>;

export interface ReadQuantity<Row> {
  readonly quantity: RandomQuantity;
  /** The first of its rows, and that row's position. */
  readonly cells: Row;
  readonly row: number;
  /** Names the cell behind the rest of a library's place, such as `.rows[2].probability`. */
  locate(rest: string): string;
}

function namedBy({ distribution, mean, standard_deviation: standardDeviation, min, max }: QuantityRow): RandomQuantity {
  const implied = standardDeviation !== undefined ? "normal" : mean !== undefined ? "poisson" : "uniform";
  return {
    kind: distribution?.toLowerCase().replace(/[ _]+/g, "-") ?? implied,
    mean,
    standardDeviation,
    min,
    max,
  } as RandomQuantity;
}

/**
 * By key, the random quantity that some rows give. One row names a distribution; rows with `quantity` and `probability` are a
 * table; and rows with `quantity` alone are past observations, of which one is a certainty.
 */
export function quantitiesBy<Row extends QuantityRow>(
  table: Table<Row>,
  reader: TableReader,
  keyOf: (cells: Row) => string,
): Map<string, ReadQuantity<Row>> {
  const groups = new Map<string, number[]>();
  for (const [row, cells] of table.rows.entries())
    if (!groups.get(keyOf(cells))?.push(row)) groups.set(keyOf(cells), [row]);
  const read = new Map<string, ReadQuantity<Row>>();
  for (const [key, rows] of groups) {
    const all = rows.map((row) => table.rows[row]!);
    const [cells, blank] = [all[0]!, all.findIndex(({ quantity }) => quantity === undefined)];
    const isNamed = blank >= 0;
    if (isNamed && [all[blank]!.mean, all[blank]!.min, all[blank]!.max].every((given) => given === undefined))
      reader.fail(table.place(rows[blank]!, "quantity"), "is missing; give it, or a mean, or a min and a max");
    else if (isNamed && rows.length > 1)
      reader.fail(
        table.place(rows[Math.max(1, blank)]!),
        `gives a second distribution beside that of ${table.place(rows[0]!)}; keep one`,
      );
    else if (
      !isNamed &&
      cells.distribution !== undefined &&
      !/^(table|observed|empirical|fixed)$/i.test(cells.distribution)
    )
      reader.fail(
        table.place(rows[0]!, "quantity"),
        `stands beside the distribution ${showValue(cells.distribution)}; give its mean instead, or drop the name`,
      );
    const quantity: RandomQuantity = isNamed
      ? namedBy(cells)
      : all.some(({ probability }) => probability !== undefined)
        ? { kind: "table", rows: all.map((own) => ({ quantity: own.quantity!, probability: own.probability! })) }
        : { kind: "observed", quantities: all.map((own) => own.quantity!) };
    const locate = (rest: string): string => {
      if (rest === "" && isNamed) return table.place(rows[0]!, cells.mean === undefined ? "max" : "mean");
      const [, at = 0, field] = /(?:\[(\d+)\])?(?:\.(\w+))?$/.exec(rest)!;
      return table.place(rows[Number(at)]!, field === "kind" ? "distribution" : columnName(field ?? "quantity"));
    };
    read.set(key, { quantity, cells, row: rows[0]!, locate });
  }
  return read;
}
