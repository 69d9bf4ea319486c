import type { AcquisitionDecision, AcquisitionPolicy, AcquisitionState } from "@freightopt/inventory-adp";
import { fixed, money, shortNumber } from "../shell/format.js";
import { xyChart } from "./parts/charts.js";
import { heatChart } from "./parts/heat-chart.js";
import type { Content } from "./parts/html.js";
import { section } from "./parts/page.js";

const [MOST_ROWS, MOST_COLUMNS] = [9, 8];
/** The prices shown lie within this share of today's. */
const REACH = 0.2;

/** At most `most` of the items, evenly spread, with both ends. */
function spreadOut<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, at) => items[Math.round((at * (items.length - 1)) / Math.max(1, length - 1))]!);
}

function levels({ prices, periods }: AcquisitionPolicy, { period, price }: Required<AcquisitionState>): Content {
  const near = [...prices.keys()].filter((at) => Math.abs(prices[at]! - price) <= REACH * price);
  const rows = spreadOut(near.length >= 3 ? near : [...prices.keys()], MOST_ROWS).reverse();
  const columns = spreadOut([...periods.keys()].slice(period - 1), MOST_COLUMNS).map((at) => at + 1);
  const label = (at: number): string => prices[at]!.toLocaleString("en-US", { maximumSignificantDigits: 12 });
  const cells = rows.flatMap((at) =>
    columns.map((column) => {
      const value = periods[column - 1]!.buyUpTo[at]!;
      return { row: label(at), column, value, caption: fixed(value) };
    }),
  );
  return section(
    "What to hold, by price and period",
    "Book up to the figure, as far as the period's limit allows. levels.csv has every price.",
    heatChart("Holdings to book up to", "Period", rows.map(label), columns, cells),
  );
}

function worth({ marginalValues }: AcquisitionDecision, price: number): Content {
  const points = marginalValues.map(({ unit, value }) => ({ x: unit, y: value }));
  return (
    points.length > 0 &&
    section(
      "What holding a unit is worth today",
      `It counts the chances to book later. A unit is booked while this is above the price of ${money(price)}, which is dashed.`,
      xyChart(
        "Worth of each unit held",
        { label: "Unit", format: shortNumber },
        { label: "Worth", format: shortNumber },
        [
          { tone: "ours", points },
          { tone: "usual", style: "dashed", points: [points[0]!, points.at(-1)!].map(({ x }) => ({ x, y: price })) },
        ],
      ),
    )
  );
}

export const acquisitionSections = (
  policy: AcquisitionPolicy,
  state: Required<AcquisitionState>,
  decision: AcquisitionDecision,
): Content => [worth(decision, state.price), levels(policy, state)];
