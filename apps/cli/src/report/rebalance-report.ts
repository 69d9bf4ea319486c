import type { TruckRoute } from "@freightopt/fleet-adp";
import {
  cautions,
  describeSystem,
  gainInterval,
  type RebalanceView,
  serviceRows,
} from "../fleet/rebalance/describe.js";
import { fixed, money, moneyInterval, percent } from "../shell/format.js";
import type { Tone } from "./parts/charts.js";
import { heatChart } from "./parts/heat-chart.js";
import type { Html } from "./parts/html.js";
import { notice, page, section, tiles, wideSection } from "./parts/page.js";
import { type MapPlace, routeMap } from "./parts/route-map.js";
import { dataTable, plainTable } from "./parts/table.js";

const ROUTE_TONES: readonly Tone[] = ["ours", "good"];
const MOST_TRUCK_MAPS = 12;
const [STATIONS_IN_CHART, STEPS_IN_CHART] = [12, 8];

/** Each station, sized and coloured by what goes wrong there without trucks. */
function placesOf({ problem, result, names }: RebalanceView): Map<string, MapPlace> {
  const failures = result.stations.map(({ withoutPlan }) => withoutPlan);
  const worst = Math.max(1, ...failures.map(({ noBike, noDock }) => noBike + noDock));
  return new Map(
    problem.stations.map(({ id, latitude, longitude }, at) => {
      const { noBike, noDock } = failures[at]!;
      const tone = noBike + noDock < 0.5 ? "usual" : noBike > noDock ? "warn" : "other";
      const title = `${names.get(id)}: without trucks, ${fixed(noBike, 1)} a day find no bike and ${fixed(noDock, 1)} no dock`;
      return [id, { latitude, longitude, title, tone, radius: 2.5 + 8 * Math.sqrt((noBike + noDock) / worst) }];
    }),
  );
}

function headline({ result }: RebalanceView): Html {
  const effects = result.replay ?? result.firstCome;
  const { serviceRate, failedTrips, cost, impossibleBikes } = effects;
  const saving = { ...cost.change, mean: -cost.change.mean };
  return tiles([
    {
      label: `Served on ${result.replay ? "held-out" : "sampled"} days`,
      figure: percent(serviceRate.withPlan.mean),
      note: `against ${percent(serviceRate.withoutPlan.mean)}; a gain of ${gainInterval(effects)} points`,
      isGood: serviceRate.change.mean > 0,
    },
    {
      label: "Failed trips a day",
      figure: fixed(failedTrips.withPlan.mean, 1),
      note: `against ${fixed(failedTrips.withoutPlan.mean, 1)} with no trucks`,
    },
    { label: "Saving a day", figure: money(saving.mean), note: `${moneyInterval(saving)}, after the trucks' costs` },
    {
      label: "Work not possible",
      figure: fixed(impossibleBikes.mean, 1),
      note: "loads and drops a day, for lack of a bike or of room",
    },
  ]);
}

function truckCard({ names, clock }: RebalanceView, places: Map<string, MapPlace>, { truck, stops }: TruckRoute): Html {
  const path = stops.map(({ station }, at) => ({ ...places.get(station)!, label: String(at + 1) }));
  const rows = stops.map(({ step, station, load, drop, onBoard }, at) => [
    `${at + 1}. ${clock(step)} ${names.get(station)}`,
    ...[load, drop].map((bikes) => (bikes > 0 ? fixed(bikes) : "")),
    fixed(onBoard),
  ]);
  return section(
    truck,
    "The stops are numbered in order. Where bikes or docks run short, do as much as is possible and drive on.",
    routeMap(`The route of ${truck}`, path, [...places.values()], [{ tone: "ours", stops: path }]),
    plainTable([["Stop", "Load", "Drop", "On board"], ...rows]),
  );
}

function valueCard({ problem, result, names }: RebalanceView): Html {
  const failed = ({ withoutPlan }: (typeof result.stations)[number]): number => withoutPlan.noBike + withoutPlan.noDock;
  const worst = [...result.stations].sort((a, b) => failed(b) - failed(a)).slice(0, STATIONS_IN_CHART);
  const rowOf = new Map(worst.map(({ station }, at) => [station, `${at + 1}. ${names.get(station)}`]));
  const stride = Math.ceil(problem.steps / STEPS_IN_CHART);
  const cells = result.values
    .filter(({ station, step }) => rowOf.has(station) && (step - 1) % stride === 0)
    .map(({ station, step, worth }) => {
      const value = worth[(worth.length + 1) / 2]!;
      return { row: rowOf.get(station)!, column: step, value, caption: fixed(value, 1) };
    });
  const steps = [...new Set(cells.map(({ column }) => column))];
  return section(
    "What one more bike is worth",
    "At the stations that fail most, with the trucks' other work in place. Above 0 bikes are short, and below 0 docks are.",
    heatChart("The worth of one more bike by station and step", "Step", [...rowOf.values()], steps, cells),
  );
}

export function rebalanceReport(view: RebalanceView): string {
  const { result, names } = view;
  const places = placesOf(view);
  const paths = result.routes.map(({ stops }, at) => ({
    tone: ROUTE_TONES[at % ROUTE_TONES.length]!,
    stops: stops.map(({ station }) => places.get(station)!),
  }));
  const counts = ["No bike", "with the plan", "No dock", "with the plan"].map((title) => ({ title, decimals: 1 }));
  const failures = result.stations
    .map(({ station, withoutPlan: before, withPlan: after }) => ({
      station,
      row: [before.noBike, after.noBike, before.noDock, after.noDock],
    }))
    .sort((a, b) => b.row[0]! + b.row[2]! - a.row[0]! - a.row[2]!);
  return page(
    "A plan to rebalance the stations",
    `${describeSystem(view)}.`,
    cautions(result).map((text) => notice(text)),
    headline(view),
    section(
      "All routes",
      "Without trucks, orange stations run out of bikes and purple ones out of docks: the larger, the more often. Arrows join stops, and do not follow streets.",
      routeMap(
        "The routes of all the trucks",
        paths.flatMap(({ stops }) => stops),
        [...places.values()],
        paths,
      ),
    ),
    valueCard(view),
    wideSection(
      "Against doing nothing",
      "Both meet the same customers, first come, first served. A trip fails if it finds no bike or no dock. Picking customers in hindsight flatters both, and is here for comparison with published figures.",
      plainTable(serviceRows(result)),
    ),
    result.routes.slice(0, MOST_TRUCK_MAPS).map((route) => truckCard(view, places, route)),
    notice(
      result.routes.length > MOST_TRUCK_MAPS &&
        `Only the first ${MOST_TRUCK_MAPS} trucks have a map of their own. All are in routes.csv.`,
    ),
    wideSection(
      "Stations",
      "Customers who fail on a mean sampled day, with no trucks and with the plan.",
      dataTable(
        "stations",
        [{ title: "Station", kind: "text" }, { title: "Id", kind: "text" }, ...counts],
        failures.map(({ station, row }) => [names.get(station)!, station, ...row]),
      ),
    ),
  );
}
