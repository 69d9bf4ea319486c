import { type FlowPlan, routeFlows } from "@freightopt/stochastic-cuts";
import { routingReport } from "../../report/network-reports.js";
import type { Tile } from "../../report/parts/page.js";
import { listFigures, listSome, STOPPED } from "../../shell/describe.js";
import { DEFAULT_OUT } from "../../shell/flags.js";
import { counted, fixed, money, percent } from "../../shell/format.js";
import { locatingFaults } from "../../shell/locate.js";
import { prepareOutFolder } from "../../shell/out-folder.js";
import { tableOf, tidy, writeOutputs } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { arcPricesTable } from "./arc-prices.js";
import type { RouteFlags } from "./command.js";
import { readRouting } from "./read-network.js";

const figuresOf = ({ objective, bound, gap }: FlowPlan): Tile[] => [
  ...(objective === null
    ? []
    : [{ label: "Expected cost", figure: money(objective), note: "exact, over the scenarios", isGood: true }]),
  ...(bound === null
    ? []
    : [
        {
          label: "Lower bound",
          figure: money(bound),
          note: `proved: no plan expects to cost less${gap === null ? "" : `; the gap is ${percent(gap, 2)}`}`,
        },
      ]),
];

export async function runRoute(path: string, flags: RouteFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, ascent, start, iterations, gap } = flags;
  const { network, locate } = await readRouting(path, flags, context);
  await prepareOutFolder(out);
  const plan = await locatingFaults(locate, () =>
    routeFlows(network, { ...context.runOptions(), ascent, start, iterations, gap }),
  );
  const { flows, branches, arcs, history, ...answer } = plan;
  const scenarios = new Set(branches.flatMap((branch) => branch.scenarios)).size;
  const units = network.commodities!.reduce((sum, { quantity }) => sum + quantity, 0);
  const status = `${plan.status}${plan.stoppedBy === "completed" ? "" : `, ${STOPPED[plan.stoppedBy]}`}`;
  const lead = `${counted(units, "unit")}, ${counted(network.arcs.length, "arc")} and ${counted(scenarios, "scenario")}. Status: ${status}.`;
  const figures = figuresOf(plan);
  const firstTime = branches[flows[0]?.branch ?? 0]!.time;
  const now = flows.filter(({ branch }) => branches[branch]!.time === firstTime);
  const members = branches.flatMap(({ time, probability, scenarios: own }, branch) =>
    own.map((scenario) => ({ branch, time, probability, scenario })),
  );
  const { files, wrote } = await writeOutputs(out, {
    "flows.csv": tableOf(flows, {
      time: (flow) => branches[flow.branch]!.time,
      branch: (flow) => flow.branch + 1,
      commodity: (flow) => flow.commodity,
      arc: (flow) => flow.arc,
      from: (flow) => flow.from,
      to: (flow) => flow.to,
      units: (flow) => flow.units,
      unit_cost: (flow) => tidy(flow.cost),
    }),
    "branches.csv": tableOf(members, {
      branch: (each) => each.branch + 1,
      time: (each) => each.time,
      probability: (each) => tidy(each.probability),
      scenario: (each) => each.scenario,
    }),
    "arc_prices.csv": arcPricesTable(arcs),
    "report.html": routingReport(plan, lead, figures, now),
  });
  const isSplit = now.some(({ branch }) => branch !== now[0]!.branch);
  const rows = now.map(({ branch, commodity, arc, units: count }) => [
    ...(isSplit ? [`branch ${branch + 1}`] : []),
    commodity,
    arc,
    fixed(count),
  ]);
  return {
    json: { ...answer, iterations: history.length, scenarios, now, files },
    summary: [
      lead,
      ...plan.notes,
      "",
      ...listFigures(figures),
      ...(now.length > 0
        ? [
            "",
            `At time ${firstTime}:`,
            ...listSome([[...(isSplit ? ["If"] : []), "Commodity", "Arc", "Units"], ...rows], isSplit ? 3 : 2).slice(1),
          ]
        : []),
      "",
      wrote,
    ],
  };
}
