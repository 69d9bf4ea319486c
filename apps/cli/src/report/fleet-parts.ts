import type { VehicleValue } from "@freightopt/fleet-adp";
import { sum } from "@freightopt/foundation/internal";
import type { DeclinedLoad } from "../fleet/outputs.js";
import { fixed, shortNumber, wholeOnly } from "../shell/format.js";
import { thinned, xyChart } from "./parts/charts.js";
import { heatChart } from "./parts/heat-chart.js";
import type { Content } from "./parts/html.js";
import { section, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

export type VehicleValues = readonly VehicleValue[];

const MOST_PLACES = 20;
const MOST_PERIODS = 7;
const MOST_TYPES = 4;
const MOST_DOTS = 250;

export function learningCurve(profits: readonly number[]): Content {
  if (profits.length < 2) return undefined;
  const window = Math.ceil(profits.length / 10);
  const passes = thinned([...profits.keys()], MOST_DOTS);
  const meanUpTo = (pass: number): number => {
    const recent = profits.slice(Math.max(0, pass + 1 - window), pass + 1);
    return sum(recent) / recent.length;
  };
  return section(
    "Learning curve",
    "The profit of each pass of training. Every pass draws its own loads, so the dots scatter. If the line still climbs at the end, more passes will help.",
    xyChart(
      "Profit by pass of training",
      { label: "Pass", format: wholeOnly },
      { label: "Profit", format: shortNumber },
      [
        {
          name: `Mean of the last ${window}`,
          tone: "ours",
          points: passes.map((at) => ({ x: at + 1, y: meanUpTo(at) })),
        },
        { tone: "usual", style: "dots", points: passes.map((at) => ({ x: at + 1, y: profits[at]! })) },
      ],
    ),
  );
}

function valueMap(values: VehicleValues, title: string): Content {
  const totals = new Map<string, number>();
  for (const { location, value } of values) totals.set(location, (totals.get(location) ?? 0) + value);
  const ranked = [...totals.keys()].sort((a, b) => totals.get(b)! - totals.get(a)!);
  const places = ranked.length > MOST_PLACES ? [...ranked.slice(0, MOST_PLACES - 5), ...ranked.slice(-5)] : ranked;
  const periods = thinned(
    [...new Set(values.map(({ period }) => period))].sort((a, b) => a - b),
    MOST_PERIODS,
  );
  const cells = values
    .filter(({ location, period }) => places.includes(location) && periods.includes(period))
    .map(({ location, period, value }) => ({
      row: location,
      column: period,
      value,
      caption: Math.abs(value) < 9999 ? fixed(value) : shortNumber(value),
    }));
  const shown = places.length < ranked.length ? ` These are the ${MOST_PLACES - 5} best places and the 5 worst.` : "";
  return section(
    title,
    `What one more would add from that period to the end of the horizon, as training estimates it. Darker is better within a period.${shown}`,
    heatChart(`${title}, by place and period`, "Period", places, periods, cells),
  );
}

/** A map for each of the first few vehicle types. */
export function valueMaps(values: VehicleValues): Content {
  const types = [...new Set(values.map(({ type }) => type))];
  return types.slice(0, MOST_TYPES).map((type) =>
    valueMap(
      values.filter((each) => each.type === type),
      `What a vehicle is worth${types.length > 1 ? `: ${type}` : ""}`,
    ),
  );
}

export const declinedSection = (loads: readonly DeclinedLoad[], explanation: string): Content =>
  loads.length > 0 &&
  wideSection(
    "Declined loads",
    explanation,
    dataTable(
      "declined",
      [...textColumns("Load", "From", "To"), { title: "Period" }, { title: "Truckloads" }, { title: "Profit of each" }],
      loads.map(({ id, origin, destination, period, count, profit }) => [
        id,
        origin,
        destination,
        period,
        count,
        profit ?? null,
      ]),
    ),
  );
