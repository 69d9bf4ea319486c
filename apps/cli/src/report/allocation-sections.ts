import type { AllocationDecisions } from "@freightopt/inventory-adp";
import { shortNumber } from "../shell/format.js";
import { thinned, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { section } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

const MOST_CURVES = 4;

function keepCurve({ plant, kept }: AllocationDecisions["plants"][number], values: readonly number[]): Content {
  const points = values.map((y, unit) => ({ x: unit + 1, y }));
  return section(
    `What a kept unit earns later: ${plant}`,
    "A unit is kept while this, less its holding cost, beats shipping it today. A dot marks the last one kept.",
    xyChart(
      `Value of each unit kept at ${plant}`,
      { label: "Unit kept", format: shortNumber },
      { label: "Profit", format: shortNumber },
      [
        { tone: "ours", points: thinned(points) },
        ...(kept > 0 ? [{ tone: "good", style: "dots", points: [points[kept - 1]!] } as const] : []),
      ],
    ),
  );
}

export function allocationSections(
  { plants, shipments }: AllocationDecisions,
  keepValues: readonly (readonly number[])[],
): Content {
  return [
    section(
      "Plants",
      "What is on hand includes today's production.",
      dataTable(
        "plants",
        [...textColumns("Plant"), ...["On hand", "Ship", "Keep"].map((title) => ({ title }))],
        plants.map(({ plant, stock, kept }) => [plant, stock, stock - kept, kept]),
      ),
    ),
    section(
      "Shipments",
      "They arrive in the same period.",
      dataTable(
        "shipments",
        [...textColumns("Plant", "Market"), { title: "Units" }],
        shipments.map(({ plant, market, quantity }) => [plant, market, quantity]),
      ),
    ),
    plants
      .map((own, at) => ({ own, values: keepValues[at]! }))
      .filter(({ values }) => values.some((value) => value !== 0))
      .sort((a, b) => b.own.kept - a.own.kept)
      .slice(0, MOST_CURVES)
      .map(({ own, values }) => keepCurve(own, values)),
  ];
}
