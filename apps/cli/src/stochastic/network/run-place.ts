import { placeSupply, type SupplyPlan } from "@freightopt/stochastic-cuts";
import { placementReport } from "../../report/network-reports.js";
import type { Tile } from "../../report/parts/page.js";
import { listFigures, listSome, STOPPED } from "../../shell/describe.js";
import { DEFAULT_OUT } from "../../shell/flags.js";
import { counted, fixed, money, moneyError, moneyInterval, percent } from "../../shell/format.js";
import { locatingFaults } from "../../shell/locate.js";
import { prepareOutFolder } from "../../shell/out-folder.js";
import { tableOf, writeOutputs } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { arcPricesTable, rounded } from "./arc-prices.js";
import type { PlaceFlags } from "./command.js";
import { readPlacing } from "./read-network.js";

const figuresOf = ({ expectedCost, samples, bound, gap, jensenBound, saving, moves }: SupplyPlan): Tile[] => [
  {
    label: "Expected cost",
    figure: money(expectedCost.mean),
    note: `± ${moneyError(expectedCost)} (standard error, ${counted(samples, "sample")}); below 0 is a profit`,
    isGood: true,
  },
  {
    label: "Lower bound",
    figure: money(bound),
    note: `proved: no plan expects to cost less; the gap is about ${percent(gap)}`,
  },
  { label: "On mean capacities", figure: money(jensenBound), note: "what a plan that ignores chance would promise" },
  ...(moves.length > 0
    ? [{ label: "Saving", figure: money(saving.mean), note: `over that plan; 95% interval ${moneyInterval(saving)}` }]
    : []),
];

export async function runPlace(path: string, flags: PlaceFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, iterations, start, steps, addedPaths, samples } = flags;
  const { network, locate } = await readPlacing(path, flags, context);
  await prepareOutFolder(out);
  const plan = await locatingFaults(locate, () =>
    placeSupply(network, { ...context.runOptions(), iterations, start, steps, addedPaths, samples }),
  );
  const units = network.supplies!.reduce((sum, each) => sum + each.units, 0);
  const stop = plan.stoppedBy === "completed" ? "" : ` The run was ${STOPPED[plan.stoppedBy]}.`;
  const lead = `${counted(units, "unit")} on ${counted(network.arcs.length, "arc")}, ${fixed(plan.arcs.length)} of them with a limit that comes later.${stop}`;
  const figures = figuresOf(plan);
  for (const warning of plan.warnings) context.warn(warning);
  const values = plan.values.flatMap(({ node, unitValues }) =>
    unitValues.map((value, before) => ({ node, unit: before + 1, value })),
  );
  const { files, wrote } = await writeOutputs(out, {
    "moves.csv": tableOf(plan.moves, {
      arc: (move) => move.arc,
      from: (move) => move.from,
      to: (move) => move.to,
      units: (move) => move.units,
    }),
    "values.csv": tableOf(values, {
      node: (each) => each.node,
      unit: (each) => each.unit,
      value: (each) => rounded(each.value),
    }),
    "arc_prices.csv": arcPricesTable(plan.arcs),
    "report.html": placementReport(plan, lead, figures),
  });
  const { history, arcs: _, ...answer } = plan;
  return {
    json: { ...answer, iterations: history.length, files },
    summary: [
      lead,
      "",
      ...listFigures(figures),
      ...(plan.moves.length > 0
        ? listSome([
            ["Move now", "Units"],
            ...plan.moves.map(({ from, to, units: count }) => [`${from} -> ${to}`, fixed(count)]),
          ])
        : []),
      "",
      wrote,
    ],
  };
}
