import { interval95 } from "@freightopt/foundation";
import type { Evaluation } from "@freightopt/inventory-adp";
import { describeSamples, evaluationRows } from "../inventory/describe-evaluation.js";
import type { Decided } from "../inventory/run-model.js";
import { money } from "../shell/format.js";
import { barChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { notice, page, section, tiles, wideSection } from "./parts/page.js";
import { dataTable } from "./parts/table.js";

function leads({ policies: [first, ...others], samples }: Evaluation): Content {
  const bars = others.map(({ name, lead }) => ({
    label: name,
    value: lead.mean,
    caption: money(lead.mean),
    tone: lead.mean >= 0 ? ("ours" as const) : ("warn" as const),
    interval: samples > 0 ? interval95(lead) : undefined,
  }));
  return (
    bars.length > 0 &&
    section(
      "The lead over each baseline",
      `How much better the policy "${first!.name}" does${samples > 0 ? ", with 95% intervals" : ""}.`,
      barChart("Lead over each baseline", bars),
    )
  );
}

function scores(evaluation: Evaluation): Content {
  const [titles, ...rows] = evaluationRows(evaluation);
  return wideSection(
    "Policies",
    describeSamples(evaluation),
    dataTable(
      "policies",
      titles!.map((title, at) => ({ title, kind: at === 0 ? "text" : "number" })),
      rows,
    ),
  );
}

export const inventoryReport = (
  title: string,
  { lead, cautions = [], figures, sections }: Decided,
  evaluation: Evaluation | null,
): string =>
  page(
    title,
    lead,
    cautions.map(notice),
    tiles(figures),
    evaluation && leads(evaluation),
    sections,
    evaluation && scores(evaluation),
  );
