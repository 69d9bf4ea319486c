import type { FlowPlan, RoutedFlow, SupplyPlan } from "@freightopt/stochastic-cuts";
import { fixed, money, shortNumber, wholeOnly } from "../shell/format.js";
import { barChart, thinned, xyChart } from "./parts/charts.js";
import { heatChart } from "./parts/heat-chart.js";
import type { Content } from "./parts/html.js";
import { notice, page, section, type Tile, tiles, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

const MOST_NODES = 20;
const MOST_UNITS = 7;
const MOST_BARS = 10;

const arcsSection = (arcs: FlowPlan["arcs"]): Content =>
  arcs.length > 0 &&
  wideSection(
    "Limited arcs",
    "The price is what the bound charges a unit for using the arc. A high one marks capacity that is worth adding.",
    dataTable(
      "arcs",
      [...textColumns("Arc"), ...["Mean capacity", "Mean flow", "Price"].map((title) => ({ title, decimals: 2 }))],
      arcs
        .toSorted((a, b) => b.price - a.price)
        .map(({ arc, meanCapacity, flow, price }) => [arc, meanCapacity, flow, price]),
    ),
  );

function unitValues({ values }: SupplyPlan): Content {
  if (!values[0]?.unitValues.length) return null;
  const shown = values.toSorted((a, b) => b.unitValues[0]! - a.unitValues[0]!).slice(0, MOST_NODES);
  const units = Array.from(
    { length: Math.min(MOST_UNITS, Math.max(0, ...shown.map(({ unitValues: own }) => own.length))) },
    (_, before) => before + 1,
  );
  const decimals = Math.abs(shown[0]?.unitValues[0] ?? 0) < 100 ? 1 : 0;
  const cells = shown.flatMap(({ node, unitValues: own }) =>
    own.slice(0, MOST_UNITS).map((value, before) => ({
      row: node,
      column: before + 1,
      value,
      caption: Math.abs(value) > 9999 ? shortNumber(value) : fixed(value, decimals),
    })),
  );
  return (
    cells.length > 0 &&
    section(
      "What each unit earns",
      `The first, second and later unit at a node, net of the prices of the arcs that it shares with others.${shown.length < values.length ? ` These are the best ${MOST_NODES} nodes.` : ""}`,
      heatChart(
        "Value of each unit, by node",
        "Unit",
        shown.map(({ node }) => node),
        units,
        cells,
      ),
    )
  );
}

export function placementReport(plan: SupplyPlan, lead: string, figures: readonly Tile[]): string {
  const { moves, values, history, expectedCost, jensenBound, estimate } = plan;
  const bars = values
    .toSorted((a, b) => b.nextUnitValue.mean - a.nextUnitValue.mean)
    .slice(0, MOST_BARS)
    .map(({ node, nextUnitValue: { mean } }) => ({
      label: node,
      value: mean,
      caption: money(mean),
      tone: "ours" as const,
    }));
  let best = -Infinity;
  const climb = history.map((value, before) => {
    best = estimate === null ? Math.max(best, value) : value;
    return { x: before + 1, y: best };
  });
  const level = (y: number) => [1, history.length].map((x) => ({ x, y }));
  return page(
    "Where to send the units",
    lead,
    tiles(figures),
    unitValues(plan),
    bars.length > 0 &&
      section(
        "One more unit",
        "What it would earn on top of the plan, in the samples. These are the best nodes.",
        barChart("Value of one more unit, by node", bars),
      ),
    history.length > 1 &&
      section(
        "The bound",
        "Each node is valued as if it had the network to itself. Prices on the limited arcs make up for that.",
        xyChart(
          "The bound by iteration",
          { label: "Iteration", format: wholeOnly },
          { label: "Cost", format: shortNumber },
          [
            { name: "The plan", tone: "good", style: "dashed", points: level(expectedCost.mean) },
            { name: "The trees", tone: "ours", points: thinned(climb) },
            { name: "Mean capacities", tone: "usual", style: "dashed", points: level(jensenBound) },
          ],
        ),
      ),
    moves.length > 0 &&
      wideSection(
        "Moves",
        "To be made now.",
        dataTable(
          "moves",
          [...textColumns("From", "To"), { title: "Units" }],
          moves.map(({ from, to, units }) => [from, to, units]),
        ),
      ),
    arcsSection(plan.arcs),
  );
}

function scenarioCosts({ flows, branches }: FlowPlan): Content {
  const byBranch = new Float64Array(branches.length);
  for (const { branch, units, cost } of flows) byBranch[branch]! += units * cost;
  const costs = new Map<string, number>();
  for (const [branch, { scenarios }] of branches.entries())
    for (const scenario of scenarios) costs.set(scenario, byBranch[branch]! + (costs.get(scenario) ?? 0));
  const bars = [...costs]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_BARS)
    .map(([label, value]) => ({ label, value, caption: money(value), tone: "ours" as const }));
  return section(
    "Cost by scenario",
    `What the plan comes to if that scenario happens.${costs.size > MOST_BARS ? ` These are the worst ${MOST_BARS} of ${fixed(costs.size)}.` : ""}`,
    barChart("The plan's cost by scenario", bars),
  );
}

export function routingReport(
  plan: FlowPlan,
  lead: string,
  figures: readonly Tile[],
  now: readonly RoutedFlow[],
): string {
  const { notes, branches, objective } = plan;
  const history = thinned(plan.history);
  return page(
    "What leaves and what waits",
    lead,
    notes.map(notice),
    tiles(figures),
    objective !== null && [
      scenarioCosts(plan),
      history.length > 1 &&
        section(
          "Plan and bound",
          "The best plan that there can be lies between them.",
          xyChart(
            "Cost and bound by iteration",
            { label: "Iteration", format: wholeOnly },
            { label: "Cost", format: shortNumber },
            [
              {
                name: "Plan",
                tone: "ours",
                points: history.flatMap(({ iteration: x, objective: y }) => (y === null ? [] : [{ x, y }])),
              },
              { name: "Bound", tone: "usual", points: history.map(({ iteration: x, bound: y }) => ({ x, y })) },
            ],
          ),
        ),
      wideSection(
        "The first moves",
        "A branch is a set of scenarios that cannot be told apart yet. The later moves are in flows.csv, and each branch's scenarios in branches.csv.",
        dataTable(
          "now",
          [...textColumns("Commodity", "From", "To"), { title: "Time" }, { title: "Branch" }, { title: "Units" }],
          now.map(({ commodity, from, to, branch, units }) => [
            commodity,
            from,
            to,
            branches[branch]!.time,
            branch + 1,
            units,
          ]),
        ),
      ),
      arcsSection(plan.arcs),
    ],
  );
}
