import type { DistributionDecisions } from "@freightopt/inventory-adp";
import { shortNumber, wholeOnly } from "../shell/format.js";
import { thinned, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { section, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

export function distributionSections(
  { period: today, purchase, shipments }: DistributionDecisions,
  levels: readonly { readonly period: number; readonly orderUpTo: number | null }[],
): Content {
  const points = levels.flatMap(({ period: x, orderUpTo: y }) => (y === null ? [] : [{ x, y }]));
  return [
    points.length > 1 &&
      section(
        "The level to buy up to",
        "It counts the stock and open orders of all the sites, less backlogs. Periods in which no purchase pays are left out.",
        xyChart(
          "The warehouse's order-up-to level by period",
          { label: "Period", format: wholeOnly },
          { label: "Units", format: shortNumber, zero: true },
          [
            {
              name: "Before today's purchase",
              tone: "good",
              style: "dots",
              points: [{ x: today, y: purchase.position }],
            },
            { tone: "ours", points: thinned(points) },
          ],
        ),
      ),
    wideSection(
      "Today's orders",
      "A position is stock and open orders less backlog, and the warehouse's includes the retailers'. When stock is short, it goes where a unit saves most.",
      dataTable(
        "orders",
        [
          ...textColumns("Site", "Action"),
          ...["Units", "Arrives in period", "Position before", "Order up to"].map((title) => ({ title })),
        ],
        [purchase, ...shipments].map((own) => [
          own.site,
          own === purchase ? "buy" : "ship",
          own.quantity,
          own.quantity > 0 ? own.arrivalPeriod : null,
          own.position,
          own.orderUpTo,
        ]),
      ),
    ),
  ];
}
