import { type InputCheck, showValue } from "@freightopt/foundation";
import { Names, sum } from "@freightopt/foundation/internal";
import { type Graph, UNITS } from "../graph.js";
import type { RandomNetwork } from "../problem.js";

export interface Scenarios {
  readonly names: Names;
  readonly probabilities: readonly number[];
  /** By arc and scenario. Undefined for an arc that never has a limit. */
  readonly capacities: readonly (Float64Array | undefined)[];
}

/** Without a list of scenarios, those of the capacities are equally likely. With neither, there is one. */
export function compileScenarios(
  check: InputCheck,
  graph: Graph,
  { arcs, scenarios = [], capacities = [] }: RandomNetwork,
): Scenarios {
  const names = new Names();
  for (const [at, { id, probability }] of scenarios.entries()) {
    if ((names.add(check.within("scenarios", at), "id", id) ?? at) < at)
      check.fail("id", `${showValue(id)} comes twice; keep one`);
    check.number("probability", probability, {
      above: 0,
      max: 1,
      optional: scenarios[0]!.probability === undefined && probability === undefined,
    });
  }
  check.finish();
  if (scenarios.length === 0)
    for (const [at, { scenario }] of capacities.entries())
      names.add(check.within("capacities", at), "scenario", scenario);
  if (names.list.length === 0) names.add(check, "id", "certain");
  const stated = names.list.map((_, at) => scenarios[at]?.probability ?? 1 / names.list.length);
  const total = sum(stated);
  if (Math.abs(total - 1) > 1e-3)
    check
      .within("scenarios", 0)
      .fail("probability", `the probabilities sum to ${Number(total.toPrecision(6))}; make them sum to 1`);

  const byArc = arcs.map((): Float64Array | undefined => undefined);
  for (const [at, row] of capacities.entries()) {
    const scenario = names.find(check.within("capacities", at), "scenario", row.scenario, "the scenarios");
    const arc = graph.arcs.find(check, "arc", row.arc, "the arcs");
    if (!check.number("capacity", row.capacity, UNITS) || scenario === undefined || arc === undefined) continue;
    byArc[arc] ??= new Float64Array(names.list.length).fill(Number.NaN);
    if (!Number.isNaN(byArc[arc][scenario]))
      check.fail("arc", `${showValue(row.arc)} has a capacity in this scenario already; keep one`);
    byArc[arc][scenario] = row.capacity;
  }
  for (const [arc, { capacity, meanCapacity, capacityChances }] of arcs.entries()) {
    check.within("arcs", arc);
    if ((meanCapacity ?? capacityChances) !== undefined)
      check.fail(
        "meanCapacity",
        "a distribution is for placing supply; to route flows, give the arc's capacity in each scenario",
      );
    const missing = byArc[arc]?.findIndex(Number.isNaN) ?? -1;
    if (capacity !== undefined)
      byArc[arc] =
        byArc[arc]?.map((own) => (Number.isNaN(own) ? capacity : own)) ??
        new Float64Array(names.list.length).fill(capacity);
    else if (missing >= 0)
      check.fail(
        "capacity",
        `is missing, and the scenario ${showValue(names.list[missing])} gives none for this arc though others do; give one of them`,
      );
  }
  return { names, probabilities: stated.map((probability) => probability / total), capacities: byArc };
}
