import type { OrderAdvice } from "@freightopt/inventory-adp";
import { shortNumber } from "../shell/format.js";
import { thinned, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { section, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

const MOST_CURVES = 5;

function marginalValues({ item, quantity, marginalValues: all }: OrderAdvice, isOnly: boolean): Content {
  const rows = thinned(all);
  const end = Math.max(quantity, rows.at(-1)!.quantity) + 1;
  const points = rows.flatMap(({ quantity: x, value: y }, at) => [
    { x, y },
    { x: rows[at + 1]?.quantity ?? x + 1, y },
  ]);
  return section(
    `What one more unit adds${isOnly ? "" : `: ${item}`}`,
    "It pays to provide more while the line is above 0. The line ends where the history stops telling.",
    xyChart(
      `Value of one more unit of ${item}`,
      { label: "Units provided", format: shortNumber },
      { label: "Profit", format: shortNumber },
      [
        { tone: "ours", points },
        { tone: "usual", style: "dashed", points: [0, end].map((x) => ({ x, y: 0 })) },
        { name: "Advised", tone: "good", style: "dots", points: [{ x: quantity, y: 0 }] },
      ],
    ),
  );
}

export function newsvendorSections(advice: readonly OrderAdvice[]): Content {
  const decimals = advice.every(({ quantity }) => Number.isInteger(quantity)) ? 0 : 2;
  return [
    advice.slice(0, MOST_CURVES).map((own) => marginalValues(own, advice.length === 1)),
    wideSection(
      "Items",
      "The best quantity lies between the low and the high, with about 95% confidence. Without a high, the history does not show enough demand to tell.",
      dataTable(
        "items",
        [
          ...textColumns("Item"),
          ...["Provide", "Low", "High"].map((title) => ({ title, decimals })),
          ...["Expected profit", "Periods", "Sold out"].map((title) => ({ title })),
        ],
        advice.map(({ item, quantity, range, expectedProfit, periods, soldOutPeriods }) => [
          item,
          quantity,
          ...range,
          expectedProfit,
          periods,
          soldOutPeriods,
        ]),
      ),
    ),
  ];
}
