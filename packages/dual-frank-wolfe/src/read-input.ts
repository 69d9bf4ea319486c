// Reads the objects that callers pass in: `null` is absent, and a near miss draws a warning.
import { LOAD_FIELDS, PROBLEM_FIELDS } from "@freightopt/contract-assignment/internal";
import { type InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { POSTED_LOAD_FIELDS, POSTED_LOAD_SLIPS } from "@freightopt/mdp-pricing/internal";
import type { DeskLoad, DeskProblem, LaneLevel } from "./problem.js";

export const LOAD = shapeOf<DeskLoad>(
  { ...LOAD_FIELDS, ...POSTED_LOAD_FIELDS, miles: true, cancellationProbability: true },
  { meant: POSTED_LOAD_SLIPS },
);

export const PROBLEM = shapeOf<DeskProblem>({
  ...PROBLEM_FIELDS,
  loads: LOAD,
  marketShock: true,
  laneShock: true,
  laneLevels: shapeOf<LaneLevel>({
    origin: true,
    destination: true,
    priceLevel: true,
    spread: true,
    marketWeight: true,
  }),
});

export const SOLVER_FIELDS = {
  ...RUN_FIELDS,
  samples: true,
  effort: true,
  gap: true,
  maxIterations: true,
  bookingLimits: true,
  executor: true,
} as const;
export const SOLVER_ALIASES = { aliases: { iterations: "maxIterations" } } as const;

const frozenCopy = <Item>(list: readonly Item[]): readonly Item[] =>
  Array.isArray(list) ? Object.freeze([...list]) : list;

/** Results go by position, so they keep lists of their own, which nobody can sort afterwards. */
export const withOwnLists = (problem: DeskProblem): DeskProblem => ({
  ...problem,
  loads: frozenCopy(problem.loads),
  contracts: frozenCopy(problem.contracts),
});

export function readProblem(reader: InputReader, unread: DeskProblem): DeskProblem {
  const problem = reader.read("", unread, PROBLEM);
  return typeof problem === "object" && problem !== null ? withOwnLists(problem) : problem;
}
