import type { SparesDecisions, SparesPolicy } from "@freightopt/inventory-adp";
import { shortNumber, wholeOnly } from "../shell/format.js";
import { xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { section, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

function worthChart({ counts, purchasePrice, placement }: SparesPolicy): Content {
  const points = counts.flatMap(({ spares, worthOfOneMore }) =>
    worthOfOneMore ? [{ x: spares + 1, y: worthOfOneMore.mean }] : [],
  );
  if (points.length < 2) return [];
  return section(
    "What each spare saves",
    "A spare pays while it saves more than its price, the dashed line. The green one is the last placed. Each number of spares is placed anew.",
    xyChart(
      "Saving of each further spare",
      { label: "Spare", format: wholeOnly },
      { label: "Expected saving", format: shortNumber },
      [
        { tone: "ours", points },
        { tone: "usual", style: "dashed", points: points.map(({ x }) => ({ x, y: purchasePrice })) },
        {
          name: "The last one placed",
          tone: "good",
          style: "dots",
          points: points.filter(({ x }) => x === placement.length),
        },
      ],
    ),
  );
}

export function sparesSections(policy: SparesPolicy, { sent }: SparesDecisions): Content {
  const decimals = policy.banks.some(({ congestionCost }) => congestionCost >= 1000) ? 0 : 2;
  return [
    worthChart(policy),
    section(
      "Placement",
      "Where each spare is kept, and the failed bank that it goes to today, if any.",
      dataTable(
        "placement",
        textColumns("Bank", "Substation", "Today"),
        policy.placement.map(({ bank, substation }) => {
          const move = sent.find(({ from }) => from === bank);
          return [bank, substation, move ? `send to ${move.to}` : "keep"];
        }),
      ),
    ),
    wideSection(
      "By number of spares",
      "The cost is that of owning and sending the spares, less the congestion that they end.",
      dataTable(
        "counts",
        [
          { title: "Spares" },
          ...["Expected cost", "Standard error", "Transfers", "One more saves"].map((title) => ({ title, decimals })),
          ...textColumns("Kept at"),
        ],
        policy.counts.map(({ spares, cost, transferCost, worthOfOneMore, banks }) => [
          spares,
          cost.mean,
          cost.standardError,
          transferCost.mean,
          worthOfOneMore?.mean ?? null,
          banks.join(", "),
        ]),
      ),
    ),
  ];
}
