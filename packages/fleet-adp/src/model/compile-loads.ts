import { type InputCheck, showValue } from "@freightopt/foundation";
import { isName, type Names } from "@freightopt/foundation/internal";
import { type CompiledLanes, MONEY, MOST_PERIODS } from "./compile-lanes.js";
import { type Demand, type ExpectedLoad, type KnownLoad, NONE } from "./network.js";
import type { Forecast, Load } from "./problem.js";

/** Rows times periods of a forecast, and loads expected in one run of the horizon. */
const MOST_EXPECTED = 5e6;
const SPAN = { whole: true, min: 0, max: MOST_PERIODS, optional: true };
export const COUNT = { whole: true, min: 0, max: 1e6, optional: true };

/** What loads are checked against. */
export interface Setting {
  readonly periods: number;
  readonly locations: Names;
  readonly lanes: CompiledLanes;
  /** Undefined if every type hauls every class. */
  readonly classes: Names | undefined;
  hasRate(lane: number): boolean;
}

export function findLane(
  check: InputCheck,
  { locations, lanes }: Setting,
  origin: string,
  destination: string,
  fields = ["origin", "destination"],
): number | undefined {
  const from = locations.find(check, fields[0]!, origin, "the lanes");
  const to = locations.find(check, fields[1]!, destination, "the lanes");
  if (from === undefined || to === undefined) return undefined;
  const lane = lanes.between(from, to);
  if (lane === undefined)
    check.fail(fields[1]!, `no lane runs from ${showValue(origin)} to ${showValue(destination)}; add it to the lanes`);
  return lane;
}

function freightOf(
  check: InputCheck,
  setting: Setting,
  load: Load | Forecast,
): Pick<Demand, "lane" | "loadClass" | "profit"> {
  const lane = findLane(check, setting, load.origin, load.destination);
  check.number("profit", load.profit, { ...MONEY, optional: lane === undefined || setting.hasRate(lane) });
  const loadClass =
    load.loadClass === undefined
      ? NONE
      : setting.classes?.find(check, "loadClass", load.loadClass, "the suitability table");
  return { lane: lane!, loadClass: loadClass ?? NONE, profit: load.profit ?? -Infinity };
}

const periodRule = ({ periods }: Setting) => ({
  whole: true,
  min: 1,
  max: periods,
  hint: "periods are counted from 1 to the last",
});

/** `list` names the loads in messages. */
export function compileLoads(check: InputCheck, setting: Setting, loads: readonly Load[], list = "loads"): KnownLoad[] {
  const ids = new Set<string>();
  return loads.map((load, at) => {
    const { id, period, latestPeriod = period, count = 1, knownFrom = 1 } = load;
    check.within(list, at);
    if (isName(check, "id", id) && ids.size === ids.add(id).size)
      check.fail("id", `${showValue(id)} is used twice; give each load its own id`);
    if (
      check.number("period", period, periodRule(setting)) &&
      check.number("latestPeriod", latestPeriod, { whole: true, min: period })
    )
      check.number("knownFrom", knownFrom, {
        whole: true,
        max: latestPeriod,
        hint: "a load must be known by its last pickup",
      });
    check.number("count", count, COUNT);
    const { lane, loadClass, profit } = freightOf(check, setting, load);
    const latest = Math.min(latestPeriod, setting.periods);
    return { id, lane, loadClass, profit, earliest: period, latest, knownFrom: Math.max(1, knownFrom), count };
  });
}

export function compileForecast(check: InputCheck, setting: Setting, forecast: readonly Forecast[]): ExpectedLoad[] {
  const { periods } = setting;
  const rows = forecast.map((row, at) => {
    check.within("forecast", at).number("period", row.period, { ...periodRule(setting), optional: true });
    if (row.probability === undefined)
      check.number("meanCount", row.meanCount, { min: 0, max: 1e6, hint: "or give a probability, for one order" });
    else if (row.meanCount !== undefined) check.fail("probability", "stands beside a meanCount; give one of them");
    else check.number("probability", row.probability, { min: 0, max: 1, hint: "write 85% as 0.85" });
    check.number("windowPeriods", row.windowPeriods, SPAN);
    check.number("noticePeriods", row.noticePeriods, SPAN);
    return freightOf(check, setting, row);
  });
  const size = forecast.reduce(
    (sum, row) => sum + (row.period === undefined ? periods : 1) * Math.max(1, row.meanCount ?? 1),
    0,
  );
  if (size > MOST_EXPECTED)
    check
      .within("forecast")
      .fail(
        "",
        `comes to ${Math.round(size)} loads or rows over all periods, and ${MOST_EXPECTED} is the most; use fewer periods or places`,
      );
  check.finish();

  // Millions of loads are made in their final order, which saves a sort and keeps them together in memory.
  const rowsKnownFrom = Array.from({ length: periods + 1 }, (): number[] => []);
  const terms = forecast.map((row, at) => {
    const { id = `forecast ${at + 1}`, period, meanCount, probability, windowPeriods = 0, noticePeriods = 0 } = row;
    const mean = probability ?? meanCount!;
    for (let earliest = period ?? 1; mean > 0 && earliest <= (period ?? periods); earliest++)
      rowsKnownFrom[Math.max(1, earliest - noticePeriods)]!.push(at);
    return { id, mean, windowPeriods, isSingle: probability !== undefined, nextPeriod: period ?? 1 };
  });
  const expected: ExpectedLoad[] = [];
  for (const [knownFrom, known] of rowsKnownFrom.entries())
    for (const at of known) {
      const { lane, loadClass, profit } = rows[at]!;
      const { id, mean, windowPeriods, isSingle } = terms[at]!;
      const earliest = terms[at]!.nextPeriod++;
      const latest = Math.min(periods, earliest + windowPeriods);
      expected.push({ id, lane, loadClass, profit, earliest, latest, knownFrom, mean, isSingle });
    }
  return expected;
}
