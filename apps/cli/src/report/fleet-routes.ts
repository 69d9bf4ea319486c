import type { VehicleRoute } from "@freightopt/fleet-adp";
import type { Content } from "./parts/html.js";
import { section, wideSection } from "./parts/page.js";
import { spanChart } from "./parts/span-chart.js";
import { dataTable, textColumns } from "./parts/table.js";

const MOST_VEHICLES = 25;
const TONES = { load: "ours", empty: "warn", wait: "usual" } as const;

export function routeTimeline(routes: readonly VehicleRoute[], periods: number): Content {
  const shown = routes.slice(0, MOST_VEHICLES);
  const gap = periods / 250;
  const spans = shown.flatMap(({ vehicle, legs }) =>
    legs.map(({ action, period, arrivalPeriod }) => ({
      row: vehicle,
      from: period - 1,
      to: Math.max(period - 1, Math.min(periods, arrivalPeriod - 1) - 2 * gap),
      tone: TONES[action],
      isPale: action === "wait",
    })),
  );
  const axis = { label: "Periods gone by", end: periods, step: Math.ceil(periods / 10) };
  const rows = shown.map(({ vehicle }) => vehicle);
  return section(
    "Each vehicle's time",
    `Blue is loaded, orange is empty and grey is waiting.${shown.length < routes.length ? ` These are the first ${MOST_VEHICLES} vehicles.` : ""}`,
    spanChart("Loaded, empty and waiting time by vehicle", axis, rows, spans, []),
  );
}

export function legsSection(routes: readonly VehicleRoute[]): Content {
  return wideSection(
    "Legs",
    "Each vehicle's route, in order. A trip may end after the last period.",
    dataTable(
      "legs",
      [
        ...textColumns("Vehicle", "Action", "From", "To", "Load"),
        { title: "Leaves" },
        { title: "Free again" },
        { title: "Profit" },
      ],
      routes.flatMap(({ vehicle, legs }) =>
        legs.map((leg) => [
          vehicle,
          leg.action,
          leg.origin,
          leg.destination,
          leg.loadId,
          leg.period,
          leg.arrivalPeriod,
          leg.profit,
        ]),
      ),
    ),
  );
}
