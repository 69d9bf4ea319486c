/** The fields of what callers hand to the public functions. */
import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import type { MeanCvar } from "./engine/risk.js";
import type { SmpsFiles, SmpsOptions } from "./formats/smps/parse-smps.js";
import type { SofOptions } from "./formats/sof/parse-sof.js";
import type { ProgramOutline } from "./model/define-program.js";
import type { VariableOptions } from "./model/stage-builder.js";
import type { PlaceOptions } from "./network/place/place-supply.js";
import type { CapacityChance, Commodity, NetworkArc, RandomNetwork } from "./network/problem.js";
import type { RouteOptions } from "./network/route/route-flows.js";
import type { Situation } from "./policy/decide.js";
import type { SolveOptions } from "./result.js";

export const SOLVE_OPTIONS = shapeOf<SolveOptions>(
  {
    ...RUN_FIELDS,
    method: true,
    gap: true,
    maxIterations: true,
    iterations: true,
    samples: true,
    scenarios: true,
    risk: shapeOf<MeanCvar>({ weight: true, tailShare: true }),
    cuts: true,
    needsCuts: true,
    informationValues: true,
    executor: true,
  },
  { meant: { passes: "maxIterations", relativeGap: "gap", information: "informationValues", saveCuts: "needsCuts" } },
);

export const SITUATION = shapeOf<Situation>({ stage: true, state: true, outcome: true }, { meant: { node: "stage" } });

export const OUTLINE = shapeOf<ProgramOutline<string>>({
  sense: true,
  stages: true,
  initialState: true,
  transitions: true,
});

export const VARIABLE = shapeOf<VariableOptions>(
  { objective: true, lower: true, upper: true, integer: true },
  {
    meant: {
      cost: "objective",
      lb: "lower",
      min: "lower",
      ub: "upper",
      max: "upper",
      capacity: "upper",
      binary: "integer",
    },
  },
);

export const SMPS_OPTIONS = shapeOf<SmpsOptions>({
  sources: shapeOf<SmpsFiles>({ core: true, time: true, stoch: true }),
  normalise: true,
});

export const SOF_OPTIONS = shapeOf<SofOptions>({ source: true, normalise: true });

type ItemOf<List extends keyof RandomNetwork> = Extract<RandomNetwork[List], readonly unknown[]>[number];

export const NETWORK = shapeOf<RandomNetwork>({
  arcs: shapeOf<NetworkArc>(
    {
      id: true,
      from: true,
      to: true,
      cost: true,
      capacity: true,
      meanCapacity: true,
      capacityChances: shapeOf<CapacityChance>({ capacity: true, probability: true }),
      stage: true,
    },
    { meant: { upper: "capacity", cap: "capacity", unitCost: "cost", mean: "meanCapacity" } },
  ),
  supplies: shapeOf<ItemOf<"supplies">>({ node: true, units: true }),
  nodes: shapeOf<ItemOf<"nodes">>({ id: true, time: true }),
  commodities: shapeOf<Commodity>({ id: true, source: true, sink: true, quantity: true, costFactor: true }),
  commodityCosts: shapeOf<ItemOf<"commodityCosts">>({ commodity: true, arc: true, cost: true }),
  scenarios: shapeOf<ItemOf<"scenarios">>(
    { id: true, probability: true },
    { meant: { chance: "probability", weight: "probability" } },
  ),
  capacities: shapeOf<ItemOf<"capacities">>({ scenario: true, arc: true, capacity: true }),
  signals: shapeOf<ItemOf<"signals">>({ scenario: true, time: true, signal: true }),
  escapeCost: true,
});

const ITERATIONS = { meant: { maxIterations: "iterations", passes: "iterations" } } as const;

export const PLACE_OPTIONS = shapeOf<PlaceOptions>(
  { ...RUN_FIELDS, iterations: true, start: true, steps: true, addedPaths: true, samples: true },
  ITERATIONS,
);

export const ROUTE_OPTIONS = shapeOf<RouteOptions>(
  { ...RUN_FIELDS, ascent: true, start: true, iterations: true, gap: true },
  ITERATIONS,
);
