// By names, and with nothing of the package.
import assert from "node:assert/strict";

const idOf = ({ id, from, to }) => id ?? `${from} -> ${to}`;

/** The cheapest way to bring all units to nodes that no arc leaves, by trying every split at one node after another. Nodes are numbers in the order of the arcs. */
function cheapestFlow(arcs, capacities, units) {
  const from = (at, standing) => {
    const arc = arcs[at];
    if (!arc) return { cost: 0, flows: [] };
    const [here, isLast] = [standing[arc.from] ?? 0, arcs[at + 1]?.from !== arc.from];
    let best = { cost: Infinity, flows: [] };
    for (let flow = isLast ? here : 0; flow <= Math.min(here, capacities[at]); flow++) {
      const rest = from(at + 1, { ...standing, [arc.from]: here - flow, [arc.to]: (standing[arc.to] ?? 0) + flow });
      if (rest.cost + flow * arc.cost < best.cost)
        best = { cost: rest.cost + flow * arc.cost, flows: [flow, ...rest.flows] };
    }
    return best;
  };
  return from(0, units);
}

/** The expected cost and flows of the second stage, over every outcome of the capacities. */
export function expectedFlow(arcs, units) {
  const outcomes = arcs.reduce(
    (all, { capacityChances = [{ capacity: Infinity, probability: 1 }] }) =>
      all.flatMap(({ capacities, chance }) =>
        capacityChances.map(({ capacity, probability }) => ({
          capacities: [...capacities, capacity],
          chance: chance * probability,
        })),
      ),
    [{ capacities: [], chance: 1 }],
  );
  const expected = { cost: 0, flows: arcs.map(() => 0) };
  for (const { capacities, chance } of outcomes) {
    const { cost, flows } = cheapestFlow(arcs, capacities, units);
    expected.cost += chance * cost;
    for (const [arc, flow] of flows.entries()) expected.flows[arc] += chance * flow;
  }
  return expected;
}

function reading({ nodes, arcs, scenarios, capacities }) {
  const timeOf = (node) => nodes.find(({ id }) => id === node).time;
  const capacityOf = (arc, scenario) =>
    capacities.find((row) => row.arc === idOf(arc) && row.scenario === scenario.id)?.capacity ??
    arc.capacity ??
    Infinity;
  const areAlike = (a, b, time) =>
    arcs.every((arc) => timeOf(arc.from) > time || capacityOf(arc, a) === capacityOf(arc, b));
  return { timeOf, capacityOf, areAlike, chanceOf: ({ probability }) => probability ?? 1 / scenarios.length };
}

/** Model (1) of the paper as it is printed: a column for each commodity, scenario and arc, and rows that tie like scenarios. */
export function printedModel(network, { hasCapacities = true, integer = false } = {}) {
  const { nodes, arcs, commodities, scenarios } = network;
  const { timeOf, capacityOf, areAlike, chanceOf } = reading(network);
  const columns = commodities.flatMap((commodity) =>
    scenarios.flatMap((scenario) => arcs.map((arc) => ({ commodity, scenario, arc }))),
  );
  const [rows, entries] = [
    { lower: [], upper: [] },
    { row: [], column: [], value: [] },
  ];
  const add = (coefficientOf, lower, upper) => {
    for (const [at, column] of columns.entries()) {
      if (!coefficientOf(column)) continue;
      entries.row.push(rows.lower.length);
      entries.column.push(at);
      entries.value.push(coefficientOf(column));
    }
    rows.lower.push(lower);
    rows.upper.push(upper);
  };
  for (const [at, scenario] of scenarios.entries()) {
    for (const commodity of commodities) {
      for (const { id } of nodes) {
        const net = commodity.quantity * ((id === commodity.source) - (id === commodity.sink));
        add(
          (own) =>
            own.commodity === commodity && own.scenario === scenario && (own.arc.from === id) - (own.arc.to === id),
          net,
          net,
        );
      }
      for (const arc of arcs) {
        const twin = scenarios.slice(0, at).find((other) => areAlike(scenario, other, timeOf(arc.from)));
        if (twin)
          add(
            (own) =>
              own.commodity === commodity && own.arc === arc && (own.scenario === scenario) - (own.scenario === twin),
            0,
            0,
          );
      }
    }
    for (const arc of hasCapacities ? arcs : [])
      add((own) => Number(own.scenario === scenario && own.arc === arc), -Infinity, capacityOf(arc, scenario));
  }
  const cost = columns.map(
    ({ commodity, scenario, arc }) => chanceOf(scenario) * (commodity.costFactor ?? 1) * arc.cost,
  );
  return { problem: { columns: { cost, integer: cost.map(() => integer) }, rows, entries }, columns };
}

/** The plan's expected cost. It throws unless the flows are whole, balanced, within capacity and blind to the future. */
export function checkFlows(network, { flows, branches }) {
  const { nodes, arcs, commodities, scenarios } = network;
  const { timeOf, capacityOf, areAlike, chanceOf } = reading(network);
  assert.ok(flows.every(({ units }) => Number.isInteger(units) && units > 0));
  const flowOf = (commodity, arc, scenario) =>
    flows
      .filter(
        (flow) =>
          flow.commodity === commodity.id &&
          flow.arc === idOf(arc) &&
          branches[flow.branch].scenarios.includes(scenario.id),
      )
      .reduce((sum, { units }) => sum + units, 0);
  let cost = 0;
  for (const scenario of scenarios) {
    for (const arc of arcs) {
      assert.ok(
        commodities.reduce((sum, commodity) => sum + flowOf(commodity, arc, scenario), 0) <= capacityOf(arc, scenario),
      );
      const twin = scenarios.find((other) => areAlike(scenario, other, timeOf(arc.from)));
      for (const commodity of commodities) {
        assert.equal(flowOf(commodity, arc, scenario), flowOf(commodity, arc, twin));
        cost += chanceOf(scenario) * (commodity.costFactor ?? 1) * arc.cost * flowOf(commodity, arc, scenario);
      }
    }
    for (const commodity of commodities) {
      for (const { id } of nodes) {
        const net = arcs.reduce(
          (sum, arc) => sum + ((arc.from === id) - (arc.to === id)) * flowOf(commodity, arc, scenario),
          0,
        );
        assert.ok(net === commodity.quantity * ((id === commodity.source) - (id === commodity.sink)));
      }
    }
  }
  return cost;
}
