import type { Run } from "@freightopt/foundation";
import { mean } from "@freightopt/foundation/internal";
import type { LogisticCurve } from "../curve.js";
import {
  type ErrorParts,
  estimateErrorParts,
  laneShockAfter,
  type PartsSearch,
  USUAL_LANE_SHOCK,
  USUAL_MARKET_SHOCK,
} from "./error-parts.js";
import { isDated, keyMaker, type LoadTraits, type PaidRate } from "./history.js";
import { type LaneWeek, predictLaterWeeks, type Refit, weeksSeenIn } from "./later-weeks.js";

/** The most that a plan takes. */
const MOST_SHOCK = 0.5;
/** A market shock is measured on this many weeks or more, unless fewer show it to be this much larger than usual. */
const FEWEST_WEEKS = 6;
const CLEARLY_LARGER = 1.5;
/** A week counts if it has this many prices' worth of evidence. */
const FEWEST_IN_WEEK = 3;
/** A lane shock is measured on this many lane-weeks with several rows or more, worth this many prices in all. */
const FEWEST_LANE_WEEKS = 10;
const FEWEST_IN_LANE_WEEKS = 40;
/** The typical lane shock is that of the loads of this many of the latest weeks. */
const TYPICAL_WEEKS = 8;

/** A fit's error in three parts. A shock is the standard deviation of the logarithm of a factor on what carriers ask. */
export interface ErrorSplit {
  /** What all loads of a week share. */
  readonly marketShock: number;
  /** What one lane's loads of a week share besides, for a typical load. */
  readonly laneShock: number;
  readonly shocks: {
    /** An assumed shock is a usual value. It comes on top of the curves' spread, and takes nothing out of it. */
    readonly market: "measured" | "assumed";
    readonly lane: "measured" | "assumed";
    /** How many weeks were predicted from the weeks before them. */
    readonly weeks: number;
    /** Plain sentences for the user on how the error was split. */
    readonly notes: readonly string[];
  };
  /** For this load's lane. The more weeks of history a lane has, the smaller its shock. */
  laneShockFor(load: LoadTraits): number;
  /**
   * The load's curve once the measured shocks are taken out of its spread. Plan with it only together with the shocks:
   * alone it is too sure of itself, and `curveFor` is the better curve.
   */
  curveGivenShocks(load: LoadTraits): LogisticCurve;
}

/** What the split needs to know of one kind of history. */
export interface Splittable<Row> {
  readonly refit: Refit<Row>;
  readonly mostRefits: number;
  /** How many paid prices a row is worth, roughly. */
  worth(row: Row): number;
  scales(later: LaneWeek<Row>["rows"]): Omit<PartsSearch, "withLanes">;
  /** See `LaneEvidence.logLikelihood`. */
  evidence(rows: LaneWeek<Row>["rows"]): (factor: number, spread: number) => number;
  /** Without a measured rest, the curve with the whole error in it. */
  curveWith(
    load: LoadTraits,
    rest: { readonly spread: number; readonly withLanes: boolean } | undefined,
  ): LogisticCurve;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function laneNote(rows: readonly PaidRate[], isMeasured: boolean): string[] {
  const keysOf = keyMaker();
  const { lane } = keysOf(rows[0]!);
  if (rows.some((row) => keysOf(row).lane !== lane)) return [];
  const oneLane = lane
    ? "The history has only one lane."
    : "The history has no origins or destinations, so it is all one lane.";
  const together = " It shows the two shocks only together, and we divide them in about the usual proportion.";
  return [oneLane + (isMeasured ? together : "")];
}

/** Splits the error that a fit makes on weeks that it has not seen. */
export async function splitError<Row extends PaidRate>(
  rows: readonly Row[],
  kind: Splittable<Row>,
  run: Run,
): Promise<ErrorSplit> {
  const hasDates = isDated(rows);
  const { weeks, rowsDrawn } = hasDates
    ? await predictLaterWeeks(rows, kind.refit, kind.mostRefits, run)
    : { weeks: [], rowsDrawn: undefined };
  const worthOf = (lanes: readonly LaneWeek<Row>[]): number =>
    lanes.reduce((total, lane) => lane.rows.reduce((own, { row }) => own + kind.worth(row), total), 0);
  const fullWeeks = weeks.filter((lanes) => worthOf(lanes) >= FEWEST_IN_WEEK).length;
  const repeated = weeks.flat().filter((lane) => lane.rows.length > 1 || worthOf([lane]) >= 1.5);
  const withLanes = repeated.length >= FEWEST_LANE_WEEKS && worthOf(repeated) >= FEWEST_IN_LANE_WEEKS;

  const search = async (): Promise<ErrorParts | undefined> => {
    if (run.interruption || (!withLanes && fullWeeks < FEWEST_WEEKS)) return undefined;
    const evidence = weeks.map((lanes) =>
      lanes.map(({ weeksSeen, rows: own }) => ({ weeksSeen, logLikelihood: kind.evidence(own) })),
    );
    const scales = kind.scales(weeks.flat().flatMap((lane) => lane.rows));
    const found = await estimateErrorParts(evidence, { ...scales, withLanes }, run);
    // A search that was cut short may be far off, and would pass for a measurement.
    return run.interruption ? undefined : found;
  };
  const parts = await search();
  const market = parts && (fullWeeks >= FEWEST_WEEKS || parts.marketShock > CLEARLY_LARGER * USUAL_MARKET_SHOCK);
  const lanes = withLanes ? parts : undefined;

  const shockAfter = (weeksSeen: number): number =>
    lanes ? Math.min(MOST_SHOCK, laneShockAfter(weeksSeen, lanes)) : USUAL_LANE_SHOCK;
  const recent = weeks.slice(0, TYPICAL_WEEKS).flat();
  const laneShock = lanes
    ? Math.sqrt(mean(recent.flatMap((lane) => lane.rows.map(() => shockAfter(lane.weeksSeen) ** 2))))
    : USUAL_LANE_SHOCK;
  const marketShock = market ? parts.marketShock : USUAL_MARKET_SHOCK;
  const weeksSeen = lanes ? weeksSeenIn(rows) : () => 0;
  const hasNoPlaces = !rows.some(({ origin, destination }) => origin || destination);

  const obstacle = (otherwise: string): string =>
    !hasDates
      ? "The history has too few pickup dates"
      : !parts && run.cutShortBy
        ? "The fit was stopped too soon"
        : otherwise;
  const notes = [
    market
      ? `All loads of a week were off their predictions together by ${percent(marketShock)}, as a standard deviation over ${weeks.length} weeks, each predicted from earlier ones. That is the market shock.`
      : `${obstacle("The history has too few weeks")} to measure how far all loads are off together, so we assume a market shock of ${percent(marketShock)}.`,
    lanes
      ? `One lane's loads of a week were off together by a further ${percent(laneShock)}. That is the lane shock` +
        (hasNoPlaces
          ? "."
          : `: ${percent(shockAfter(0))} on a new lane, and ${percent(shockAfter(10))} on one seen in ten weeks.`)
      : `${obstacle("Too few lanes have several rows in one later week")} to measure how far one lane's loads are off together, so we assume a lane shock of ${percent(laneShock)}.`,
    parts
      ? "A curve's spread holds only the error that is left once the measured shocks are taken out."
      : "A curve's spread holds the fit's whole error, and the assumed shocks come on top of it.",
    ...laneNote(rows, lanes !== undefined),
    ...(parts && rowsDrawn ? [`The shocks were measured on ${rowsDrawn} rows, of lanes drawn at random.`] : []),
  ];
  return {
    marketShock,
    laneShock,
    shocks: {
      market: market ? "measured" : "assumed",
      lane: lanes ? "measured" : "assumed",
      weeks: weeks.length,
      notes,
    },
    laneShockFor: (load) =>
      hasNoPlaces || !(load.origin || load.destination) ? laneShock : shockAfter(weeksSeen(load)),
    curveGivenShocks: (load) => kind.curveWith(load, parts && { spread: parts.spread, withLanes }),
  };
}
