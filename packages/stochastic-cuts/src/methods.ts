import { InputError } from "@freightopt/foundation";
import { extensive } from "./extensive/extensive.js";
import { spar } from "./learning/spar.js";
import { stochasticDecomposition } from "./learning/stochastic-decomposition.js";
import type { Method, Settings } from "./method.js";
import type { StochasticProgram } from "./model/program.js";
import type { Shape } from "./model/shape.js";
import { cupps } from "./multistage/cupps.js";
import { nestedBenders } from "./multistage/nested-benders.js";
import { sddp } from "./multistage/sddp.js";
import { lShaped, multiCut } from "./two-stage/l-shaped.js";
import { level } from "./two-stage/level.js";
import { saa } from "./two-stage/saa.js";

const METHODS = {
  extensive,
  "l-shaped": lShaped,
  "multi-cut": multiCut,
  level,
  saa,
  "nested-benders": nestedBenders,
  sddp,
  cupps,
  "stochastic-decomposition": stochasticDecomposition,
  spar,
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];

/** Entries and columns up to which the extensive form is quickest, and up to which it is tried for integer recourse. */
const SMALL_TREE = 150_000;
const INTEGER_TREE = 1e6;
/** Entries and columns of a two-stage tree that the level method solves within minutes. */
const LISTED_TREE = 1e8;
const LISTED_SCENARIOS = 100_000;
/** The same for a deeper tree and nested Benders, which uses one thread. */
const WALKED_TREE = 3e7;

export interface Choice {
  readonly name: MethodName;
  readonly method: Method;
  readonly reason: string;
}

/** In order of preference. */
function candidates(shape: Shape): [name: MethodName, reason: string][] {
  const { stages, treeWork, scenarios, isChain, hasIntegerRecourse } = shape;
  const choices: [boolean, MethodName, string][] = [
    [treeWork <= SMALL_TREE, "extensive", "the whole scenario tree is small enough to solve at once"],
    [hasIntegerRecourse && treeWork <= INTEGER_TREE, "extensive", "later stages have integers, which cuts cannot keep"],
    [
      stages === 2 && treeWork <= LISTED_TREE && scenarios <= LISTED_SCENARIOS,
      "level",
      "there are two stages, and every scenario can be listed",
    ],
    [stages === 2, "saa", "there are two stages, and too many scenarios to list"],
    [
      !isChain && treeWork <= WALKED_TREE,
      "nested-benders",
      "the stages depend on each other, and the tree can be walked",
    ],
    [true, "sddp", "its cuts are shared by all the scenarios that pass through a node"],
  ];
  return choices.filter(([fits]) => fits).map(([, name, reason]) => [name, reason]);
}

/** Whether the extensive form may find no decision within a time limit, so that a cut method should find one first. */
export const needsHeadStart = ({ hasIntegerRecourse, treeWork }: Shape): boolean =>
  hasIntegerRecourse && treeWork > SMALL_TREE / 5;

/** The method asked for, or else the first that fits. `needsCuts` rules out those that keep none. */
export function chooseMethod(
  asked: MethodName | "auto",
  program: StochasticProgram,
  shape: Shape,
  { risk, needsCuts }: Pick<Settings, "risk"> & { needsCuts: boolean },
): Choice {
  const objectionTo = (method: Method): string | undefined => {
    if (risk && !method.takesRisk) return "it only minimises the mean";
    return needsCuts && !method.keepsCuts ? "it keeps no cuts" : method.objection(shape, program);
  };
  const able = METHOD_NAMES.filter((name) => objectionTo(METHODS[name]) === undefined);
  if (asked === "auto") {
    const [name, reason] = candidates(shape).find(([each]) => able.includes(each))!;
    return { name, reason, method: METHODS[name] };
  }
  if (able.includes(asked)) return { name: asked, reason: "it was asked for", method: METHODS[asked] };
  throw new InputError(
    "method",
    `${asked} cannot be used here, since ${objectionTo(METHODS[asked])}; use one of ${able.join(", ")}`,
  );
}
