import { type Run, randomStream } from "@freightopt/foundation";
import { groupBy } from "@freightopt/foundation/internal";
import { keyMaker, type LoadTraits, type PaidRate, shuffled } from "./history.js";

/** The latest weeks that are predicted, and how many are kept in all when a long history is thinned. */
const MOST_WEEKS = 52;
const MOST_WEEKS_KEPT = 104;
const MOST_ROWS = 12_000;
const MOST_KEPT_OF_LANE_WEEK = 16;
/** The first fit needs this many rows, and this share of the history's weeks. */
const FEWEST_TO_FIT = 20;
const LEAST_SHARE_TO_FIT = 0.15;

/** One lane's rows of one week, each with the median price that a fit to earlier weeks gave it. */
export interface LaneWeek<Row> {
  /** In how many weeks that fit had seen the lane. */
  readonly weeksSeen: number;
  readonly rows: readonly { readonly row: Row; readonly medianPrice: number }[];
}

export interface LaterWeeks<Row> {
  /** Latest first. */
  readonly weeks: readonly (readonly LaneWeek<Row>[])[];
  /** How many rows were drawn, if the history was too long to refit whole. */
  readonly rowsDrawn: number | undefined;
}

/** Fits some rows and predicts median prices. Undefined if these rows cannot be fitted. */
export type Refit<Row> = (earlier: readonly Row[]) => ((load: LoadTraits) => number) | undefined;

/** On a clock that starts in 1970, weeks start on Mondays. Undated rows share the earliest week. */
const weekOf = ({ pickupHours = -Infinity }: PaidRate): number => Math.floor((pickupHours + 72) / 168);

function byLane<Row extends LoadTraits>(rows: readonly Row[]): Map<string, Row[]> {
  const keysOf = keyMaker();
  return groupBy(rows, (row) => keysOf(row).lane);
}

/** Earliest first. */
const byWeek = <Row extends PaidRate>(rows: readonly Row[]): Row[][] =>
  [...groupBy(rows, weekOf)].sort(([a], [b]) => a - b).map(([, week]) => week);

/** For any load, the number of weeks in which these rows have its lane. */
export function weeksSeenIn(rows: readonly PaidRate[]): (load: LoadTraits) => number {
  const keysOf = keyMaker();
  const counts = new Map([...byLane(rows)].map(([lane, own]) => [lane, new Set(own.map(weekOf)).size]));
  return (load) => counts.get(keysOf(load).lane) ?? 0;
}

/** Lanes drawn at random, each with all its recent weeks, so that a lane is known about as well as in the whole. */
function drawLanes<Row extends PaidRate>(rows: readonly Row[], seed: number): Row[] {
  const random = randomStream(seed, "lanes to refit");
  const drawn: Row[] = [];
  for (const lane of shuffled([...byLane(byWeek(rows).slice(-MOST_WEEKS_KEPT).flat()).values()], random)) {
    if (drawn.length >= MOST_ROWS) break;
    for (const week of byWeek(lane)) drawn.push(...shuffled(week, random).slice(0, MOST_KEPT_OF_LANE_WEEK));
  }
  return drawn;
}

/**
 * Predicts each of the latest weeks from weeks before it (a rolling origin). Where there are more weeks than refits, a
 * fit serves a few weeks in a row.
 */
export async function predictLaterWeeks<Row extends PaidRate>(
  all: readonly Row[],
  refit: Refit<Row>,
  mostRefits: number,
  run: Run,
): Promise<LaterWeeks<Row>> {
  const rows = all.length > MOST_ROWS ? drawLanes(all, run.seed) : all;
  const calendar = byWeek(rows);
  let first = Math.max(1, calendar.length - MOST_WEEKS, Math.ceil(LEAST_SHARE_TO_FIT * calendar.length));
  while (first < calendar.length && calendar.slice(0, first).flat().length < FEWEST_TO_FIT) first++;
  const count = calendar.length - first;
  const refits = Math.min(mostRefits, count);

  const weeks: LaneWeek<Row>[][] = [];
  for (let done = 0; done < refits && !run.interruption; done++) {
    run.report({ stage: "predicting later weeks", iteration: done, fraction: done / refits });
    const [from, until] = [done + 1, done].map((back) => calendar.length - Math.round((back * count) / refits));
    const earlier = calendar.slice(0, from).flat();
    const predict = refit(earlier);
    await run.breathe();
    if (!predict) continue;
    const weeksSeen = weeksSeenIn(earlier);
    for (const week of calendar.slice(from, until).reverse()) {
      const predicted = [...byLane(week).values()].map((lane) => ({
        weeksSeen: weeksSeen(lane[0]!),
        rows: lane
          .map((row) => ({ row, medianPrice: predict(row) }))
          .filter(({ medianPrice }) => medianPrice > 0 && medianPrice < Infinity),
      }));
      weeks.push(predicted.filter((lane) => lane.rows.length > 0));
    }
  }
  return { weeks, rowsDrawn: rows === all ? undefined : rows.length };
}
