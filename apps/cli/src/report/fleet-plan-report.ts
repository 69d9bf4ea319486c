import type { FleetProblem, FleetSolution, VehicleRoute } from "@freightopt/fleet-adp";
import { describeProblem } from "../fleet/describe.js";
import type { DeclinedLoad } from "../fleet/outputs.js";
import { money } from "../shell/format.js";
import { declinedSection } from "./fleet-parts.js";
import { legsSection, routeTimeline } from "./fleet-routes.js";
import { barChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { notice, page, section, type Tile, tiles } from "./parts/page.js";

interface Planned {
  readonly problem: FleetProblem;
  readonly solution: FleetSolution;
  readonly status: string;
  readonly figures: readonly Tile[];
  readonly declined: readonly DeclinedLoad[];
}

const MOST_TYPES = 10;

function profitByType(routes: readonly VehicleRoute[]): Content {
  const byType = new Map<string, { profit: number; count: number }>();
  for (const { type, profit } of routes) {
    const before = byType.get(type) ?? { profit: 0, count: 0 };
    byType.set(type, { profit: before.profit + profit, count: before.count + 1 });
  }
  const bars = [...byType]
    .map(([type, { profit, count }]) => ({ label: `${type} (${count})`, value: profit / count }))
    .sort((a, b) => b.value - a.value)
    .slice(0, MOST_TYPES)
    .map((bar) => ({ ...bar, caption: money(bar.value), tone: "ours" as const }));
  return section(
    "Profit a vehicle",
    `The mean by type, with the number of vehicles.${byType.size > MOST_TYPES ? ` These are the best ${MOST_TYPES} types.` : ""}`,
    barChart("Mean profit of a vehicle, by type", bars),
  );
}

export function fleetPlanReport({ problem, solution, status, figures, declined }: Planned): string {
  const { routes, notes, method } = solution;
  return page(
    "Fleet plan",
    `${describeProblem(problem)}. Status: ${status}. Method: ${method}.`,
    notes.map(notice),
    tiles(figures),
    routes.length > 0 && [routeTimeline(routes, problem.periods), profitByType(routes), legsSection(routes)],
    declinedSection(declined, "The plan leaves these to others."),
  );
}
