import { InputError } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { NETWORK } from "../input-shapes.js";
import { defineProgram } from "../model/define-program.js";
import type { StochasticProgram } from "../model/program.js";
import type { Term } from "../model/stage-builder.js";
import { NONE } from "./graph.js";
import { compilePlacing, type Placing } from "./place/placing.js";
import type { RandomNetwork } from "./problem.js";
import { compileRouting, type Routing } from "./route/routing.js";

/** Branches times states, over all times. */
const MOST_STATES = 2e6;

/** Two stages, whose state is the units at each origin. */
function placingProgram({
  nodes,
  arcs,
  tail,
  head,
  cost,
  leaving,
  origins,
  supply,
  chances,
  isFirstStage,
}: Placing): StochasticProgram {
  const stateOf = new Map(origins.map(({ node }) => [node, `units at ${nodes.list[node]}`]));
  const initialState = Object.fromEntries([...stateOf.values()].map((name) => [name, 0]));
  return defineProgram({ stages: 2, initialState }, (stage) => {
    const isFirst = stage.number === 1;
    const balances = leaving.map((): Term[] => []);
    for (const [arc, id] of arcs.list.entries()) {
      if (isFirstStage[arc] !== isFirst) continue;
      const possible = [...(chances[arc]?.keys() ?? [])].filter((capacity) => chances[arc]![capacity]! > 0);
      const upper =
        possible.length > 1
          ? stage.random(
              `capacity of ${id}`,
              possible,
              possible.map((capacity) => chances[arc]![capacity]!),
            )
          : possible[0];
      const flow = stage.variable(id, { objective: cost[arc], upper });
      balances[tail[arc]!]!.push([1, flow]);
      balances[head[arc]!]!.push([-1, flow]);
    }
    for (const [node, name] of stateOf) {
      const { before, after } = stage.state(name, isFirst ? {} : { upper: 0 });
      balances[node]!.push(isFirst ? [1, after] : [-1, before]);
    }
    for (const [node, terms] of balances.entries())
      if (terms.length > 0 && leaving[node]!.length > 0)
        stage.constraint(`balance at ${nodes.list[node]}`, terms, "=", isFirst ? supply[node]! : 0);
  });
}

/** A stage for each time after an empty first, with a regime for each branch. The state is what is on its way to each node. */
function routingProgram({
  nodes,
  arcs,
  head,
  level,
  tree,
  times,
  families,
  commodities,
  firstRow,
  capacity,
}: Routing): StochasticProgram {
  const nameOf = (family: number, name: string): string =>
    `${commodities[families[family]!.commodities[0]!]!.id}: ${name}`;
  const initialState: Record<string, number> = {};
  for (const [family, { nodes: own, sink }] of families.entries())
    for (const node of own) if (node !== sink) initialState[nameOf(family, `bound for ${nodes.list[node]}`)] = 0;
  for (const { id, family, source, quantity } of commodities) {
    const name = nameOf(family, `bound for ${nodes.list[source]}`);
    if (name in initialState) initialState[name]! += quantity;
    else if (source !== families[family]!.sink && quantity > 0)
      throw new InputError(
        "commodities",
        `no path leads from the source of ${id} to its sink; add arcs, or an escape cost`,
      );
  }
  if (Object.keys(initialState).length * tree.probabilities.reduce((sum, { length }) => sum + length, 0) > MOST_STATES)
    throw new InputError("scenarios", "this network is too large to write as a general program; use routeFlows");
  const transitions = tree.probabilities.map((chances, at) => {
    if (at === 0) return [[...chances]];
    const children = tree.children(at - 1, at);
    return Array.from(tree.probabilities[at - 1]!, (parent, branch) =>
      Array.from(chances, (chance, child) =>
        child >= children[branch]! && child < children[branch + 1]! ? Math.min(1, chance / parent) : 0,
      ),
    );
  });
  return defineProgram({ stages: times.length + 1, initialState, transitions }, (stage) => {
    const now = stage.number - 2;
    const shared = new Map<number, Term[]>();
    for (const [family, { nodes: own, firstArc, arcs: ownArcs, costs, sink }] of families.entries()) {
      const balances = new Map<number, Term[]>();
      const enter = (node: number, term: Term): void => void balances.set(node, [...(balances.get(node) ?? []), term]);
      for (const [at, node] of own.entries()) {
        for (let position = firstArc[at]!; level[node] === now && position < firstArc[at + 1]!; position++) {
          const arc = ownArcs[position]!;
          const flow = stage.variable(nameOf(family, arcs.list[arc]!), { objective: costs[position], integer: true });
          enter(node, [1, flow]);
          if (head[arc] !== sink) enter(head[arc]!, [-1, flow]);
          if (firstRow[arc] !== NONE) shared.set(arc, [...(shared.get(arc) ?? []), [1, flow]]);
        }
      }
      for (const [node, terms] of balances) {
        const { before, after } = stage.state(
          nameOf(family, `bound for ${nodes.list[node]}`),
          level[node] === now ? { upper: 0 } : {},
        );
        stage.constraint(
          nameOf(family, `balance at ${nodes.list[node]}`),
          [...terms, [1, after], [-1, before]],
          "=",
          0,
        );
      }
    }
    for (const [arc, terms] of shared)
      stage.constraint(`capacity of ${arcs.list[arc]}`, terms, "<=", capacity[firstRow[arc]! + stage.regime]!);
  });
}

/**
 * A network as a general program, for `solveProgram`: that of `routeFlows` if it has commodities, and else that of
 * `placeSupply`. It grows far faster than the network, so it is for small cases and for checks.
 */
export function networkProgram(network: RandomNetwork): StochasticProgram {
  const reader = new InputReader();
  network = reader.read("", network, NETWORK);
  const program = network?.commodities?.length
    ? routingProgram(compileRouting(network))
    : placingProgram(compilePlacing(network));
  return { ...program, warnings: reader.warnings };
}
