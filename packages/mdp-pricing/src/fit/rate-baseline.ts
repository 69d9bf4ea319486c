import { sum } from "@freightopt/foundation/internal";
import { keyMaker, type LoadTraits, type PaidRate } from "./history.js";

/** A lane's mean counts as much as the regression once it has this many rows. */
const SHRINKAGE_ROWS = 1;

/** What an analyst would try first, to measure against: log price on log distance, plus each lane's shrunk mean error. */
export function fitRateBaseline(rows: readonly PaidRate[]): (load: LoadTraits) => number {
  const mean = (values: readonly number[]): number => sum(values) / Math.max(1, values.length);
  const measured = rows.filter(({ miles }) => miles);
  const meanLogMiles = mean(measured.map(({ miles }) => Math.log(miles!)));
  const meanLogPrice = mean((measured.length > 0 ? measured : rows).map(({ price }) => Math.log(price)));
  const distance = ({ miles }: LoadTraits): number => (miles ? Math.log(miles) - meanLogMiles : 0);
  const spread = mean(measured.map((row) => distance(row) ** 2));
  const slope =
    spread < 1e-12 ? 0 : mean(measured.map((row) => distance(row) * (Math.log(row.price) - meanLogPrice))) / spread;
  const regression = (load: LoadTraits): number => meanLogPrice + slope * distance(load);

  const keysOf = keyMaker();
  const lanes = new Map<string, { error: number; rows: number }>();
  for (const row of rows) {
    const { lane } = keysOf(row);
    const { error, rows: count } = lanes.get(lane) ?? { error: 0, rows: SHRINKAGE_ROWS };
    lanes.set(lane, { error: error + Math.log(row.price) - regression(row), rows: count + 1 });
  }
  return (load) => {
    const lane = lanes.get(keysOf(load).lane);
    return Math.exp(regression(load) + (lane ? lane.error / lane.rows : 0));
  };
}
