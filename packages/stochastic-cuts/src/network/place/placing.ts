import { InputCheck, InputError, poissonChances, showValue } from "@freightopt/foundation";
import { checkList, sum } from "@freightopt/foundation/internal";
import { compileGraph, type Graph } from "../graph.js";
import type { NetworkArc, RandomNetwork } from "../problem.js";

const MOST_UNITS = 10_000;
/** A Poisson capacity is cut off where less than this chance lies beyond. */
const POISSON_TAIL = 1e-9;

/** A checked two-stage network. */
export interface Placing extends Graph {
  readonly isFirstStage: readonly boolean[];
  /** By arc, the chance of each capacity from 0 up; undefined without a limit. None is above all the units that there are. */
  readonly chances: readonly (readonly number[] | undefined)[];
  /** By arc. */
  readonly meanCapacity: Float64Array;
  /** The second stage's arcs that have a limit. */
  readonly limited: readonly number[];
  /** By node. */
  readonly supply: Float64Array;
  /** The nodes at which units can stand as the second stage starts, and have somewhere to go. */
  readonly origins: readonly { readonly node: number; readonly mostUnits: number }[];
}

function chancesOf(
  check: InputCheck,
  { capacity, meanCapacity, capacityChances }: NetworkArc,
  most: number,
): number[] | undefined {
  let rows = capacity === undefined ? capacityChances : [{ capacity, probability: 1 }];
  if (meanCapacity !== undefined) {
    if (!check.number("meanCapacity", meanCapacity, { min: 0, max: 700 })) return undefined;
    const poisson = poissonChances(meanCapacity);
    while (poisson.length > 1 && poisson.at(-1)! < POISSON_TAIL) poisson.push(poisson.pop()! + poisson.pop()!);
    rows = poisson.map((probability, count) => ({ capacity: count, probability }));
  }
  if (rows === undefined) return undefined;
  if (!Array.isArray(rows)) return void check.fail("capacityChances", `got ${showValue(rows)}, expected a list`);
  const chances: number[] = [];
  for (const [at, row] of rows.entries()) {
    if (!check.number(`capacityChances[${at}].capacity`, row?.capacity, { whole: true, min: 0 })) return undefined;
    if (!check.number(`capacityChances[${at}].probability`, row.probability, { min: 0, max: 1 })) return undefined;
    const count = Math.min(most, row.capacity);
    while (chances.length <= count) chances.push(0);
    chances[count]! += row.probability;
  }
  const total = sum(chances);
  if (Math.abs(total - 1) > 1e-3)
    check.fail("capacityChances", `the probabilities sum to ${Number(total.toPrecision(6))}; make them sum to 1`);
  return chances.map((chance) => chance / total);
}

function checkStages(check: InputCheck, { tail, head, leaving, nodes }: Graph, arcs: readonly NetworkArc[]): void {
  const startsFirstStage = leaving.map((own) => own.some((arc) => arcs[arc]!.stage === 1));
  for (const [arc, { stage = 2, meanCapacity, capacityChances }] of arcs.entries()) {
    if (!check.within("arcs", arc).number("stage", stage, { whole: true, min: 1, max: 2 })) continue;
    if (stage === 1 && (meanCapacity ?? capacityChances) !== undefined)
      check.fail("stage", "is 1, but the capacity is random; give a fixed one, or put the arc in stage 2");
    const shared = stage === 2 && [tail[arc]!, head[arc]!].find((node) => startsFirstStage[node]);
    if (typeof shared === "number")
      check.fail(
        "stage",
        `is 2, but arcs of stage 1 leave ${showValue(nodes.list[shared])}; give that place a node for each stage, and join them in stage 1`,
      );
  }
}

function originsOf(
  { order, leaving, head, nodes }: Graph,
  placing: Pick<Placing, "isFirstStage" | "chances" | "supply">,
  units: number,
): Placing["origins"] {
  const { isFirstStage, chances, supply } = placing;
  const most = supply.slice();
  for (const node of order)
    for (const arc of leaving[node]!)
      if (isFirstStage[arc])
        most[head[arc]!] = Math.min(
          units,
          most[head[arc]!]! + Math.min(most[node]!, (chances[arc]?.length ?? Infinity) - 1),
        );
  const hasWayOut = leaving.map((arcs) => arcs.length === 0);
  for (const node of order.toReversed())
    hasWayOut[node] ||= leaving[node]!.some((arc) => !chances[arc] && hasWayOut[head[arc]!]);
  const origins = order.filter((node) => most[node]! > 0 && leaving[node]!.some((arc) => !isFirstStage[arc]));
  const trapped = origins.find((node) => !hasWayOut[node]);
  if (trapped !== undefined)
    throw new InputError(
      `arcs[${leaving[trapped]![0]}].from`,
      `units at ${showValue(nodes.list[trapped])} could be left with nowhere to go; add a way to the end without a limit, such as standing still`,
    );
  return origins.map((node) => ({ node, mostUnits: most[node]! }));
}

export function compilePlacing(network: RandomNetwork): Placing {
  const graph = compileGraph(network?.arcs);
  const { arcs, supplies = [] } = network;
  checkList("supplies", supplies);
  const check = new InputCheck();
  if (supplies.length === 0) check.fail("supplies", "there are none; say how many units stand at which nodes");
  if (network.capacities?.length)
    check.fail("capacities", "scenarios are for routing; to place supply, give each arc its own distribution");
  const supply = new Float64Array(graph.leaving.length);
  for (const [at, { node, units }] of supplies.entries()) {
    const own = graph.nodes.find(check.within("supplies", at), "node", node, "the arcs");
    if (check.number("units", units, { whole: true, min: 0 }) && own !== undefined) supply[own]! += units;
  }
  const units = sum(supply);
  if (units > MOST_UNITS)
    check
      .within("")
      .fail("supplies", `they come to ${units} units, and ${MOST_UNITS} is the most; count in larger units`);
  checkStages(check, graph, arcs);
  const chances = arcs.map((arc, at) => chancesOf(check.within("arcs", at), arc, Math.min(units, MOST_UNITS)));
  check.finish();
  const isFirstStage = arcs.map(({ stage }) => stage === 1);
  return {
    ...graph,
    isFirstStage,
    chances,
    supply,
    meanCapacity: Float64Array.from(chances, (own) =>
      own ? sum(own.map((chance, count) => chance * count)) : Infinity,
    ),
    limited: [...arcs.keys()].filter((arc) => chances[arc] && !isFirstStage[arc]),
    origins: originsOf(graph, { isFirstStage, chances, supply }, units),
  };
}
