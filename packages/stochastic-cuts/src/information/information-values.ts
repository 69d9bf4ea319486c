import type { Estimate, Run } from "@freightopt/foundation";
import { estimateOfFew, sum } from "@freightopt/foundation/internal";
import { solveExtensiveForm } from "../extensive/extensive.js";
import type { Method, Settings, Solution } from "../method.js";
import { type Branch, branchesOf, massOf } from "../model/outcomes.js";
import type { StochasticProgram, Transition } from "../model/program.js";
import type { Shape } from "../model/shape.js";
import { alongPath, meanProgram, withFirstStageFixed } from "../model/transform.js";
import { simulate, simulatedPath } from "../policy/evaluate.js";
import { affordableSamples, canWalk, policyOf, priceSolution } from "../policy/price-solution.js";
import type { InformationValues } from "../result.js";

/** A scenario's own program is solved cold, which takes about this many times a warm pass along it. */
const COLD_WORK = 10;
const GAP = 1e-9;

export interface Solved {
  readonly program: StochasticProgram;
  readonly shape: Shape;
  readonly method: Method;
  readonly settings: Settings;
  readonly solution: Solution;
}

/** A figure, or the reason why there is none. */
type Figure = Estimate | string;

const STOPPED = "the run was stopped first";
const exactly = (mean: number): Estimate => ({ mean: Math.max(0, mean), standardError: 0 });

/** Every scenario with its chance, and its stages' weights as `drawPath` gives them. */
function* allPaths(
  program: StochasticProgram,
  next: readonly Transition[],
  before: Branch[],
  chance: number,
): Iterable<[Branch[], number]> {
  if (next.length === 0) return yield [before, chance];
  const mass = sum(next.map(({ node, probability }) => probability * massOf(program.nodes[node]!)));
  for (const branch of branchesOf(program, next)) {
    const step = { ...branch, probability: mass * (before.at(-1)?.probability ?? 1) };
    yield* allPaths(program, program.nodes[branch.node]!.next, [...before, step], (chance * branch.probability) / mass);
  }
}

/** What each path costs one who knows it beforehand. */
async function hindsightCosts(
  program: StochasticProgram,
  paths: readonly Branch[][],
  run: Run,
): Promise<number[] | string> {
  const costs: number[] = [];
  for (const path of paths) {
    run.report({
      stage: "valuing perfect information",
      iteration: costs.length,
      fraction: costs.length / paths.length,
    });
    await run.breathe();
    const { objective, fault } = await solveExtensiveForm(alongPath(program, path), GAP, run.quiet());
    if (fault) return `some scenario alone is ${fault.status}`;
    if (run.interruption || !objective || !("exact" in objective)) break;
    costs.push(objective.exact);
  }
  return costs;
}

/** By simulated scenario, the cost of following a solution; undefined if it cannot finish one. */
async function simulatedCosts(
  { program, shape, settings }: Solved,
  solution: Pick<Solution, "decision" | "cuts">,
  samples: number,
  run: Run,
): Promise<number[] | undefined> {
  const policy = policyOf(program, shape, solution, settings);
  try {
    const { costs, failure } = await simulate(policy, samples, "comparing decisions", run);
    return failure ? undefined : costs;
  } finally {
    policy.dispose();
  }
}

function pairedGain(dearer: readonly number[], cheaper: readonly number[]): Figure {
  const count = Math.min(dearer.length, cheaper.length);
  return count < 2 ? STOPPED : estimateOfFew(dearer.slice(0, count).map((cost, at) => cost - cheaper[at]!));
}

/** Whether the solution says what to do after the first stage, so that it can be followed along a path. */
const canFollow = ({ shape, solution }: Solved): boolean =>
  solution.cuts !== undefined || (shape.stages <= 2 && shape.hasOneStart);

async function perfectInformation(solved: Solved, run: Run): Promise<Figure> {
  const { program, shape, solution } = solved;
  const samples = affordableSamples(shape, 1 / COLD_WORK);
  const exact = solution.objective && "exact" in solution.objective ? solution.objective.exact : undefined;
  if (exact !== undefined && shape.scenarios <= 2 * samples) {
    const paths = [...allPaths(program, program.start, [], 1)];
    const costs = await hindsightCosts(
      program,
      paths.map(([path]) => path),
      run,
    );
    if (typeof costs === "string") return costs;
    return costs.length < paths.length ? STOPPED : exactly(exact - sum(costs.map((cost, at) => cost * paths[at]![1])));
  }
  const paths = Array.from({ length: samples }, (_, scenario) => simulatedPath(solved, run, scenario));
  const hindsight = await hindsightCosts(program, paths, run.stage(0.8));
  if (typeof hindsight === "string") return hindsight;
  const own = canFollow(solved)
    ? await simulatedCosts(solved, solution, hindsight.length, run)
    : hindsight.map(() => exact!);
  return own ? pairedGain(own, hindsight) : "the decision cannot finish some scenario";
}

async function stochasticSolution(solved: Solved, run: Run): Promise<Figure> {
  const { program, shape, solution, settings, method } = solved;
  const mean = shape.hasOneStart ? meanProgram(program) : undefined;
  if (!mean)
    return shape.hasOneStart
      ? "the nodes of a stage differ, so there is no mean program"
      : "the first stage is itself random";
  const { decision, fault } = await solveExtensiveForm(mean, GAP, run.quiet());
  if (!decision) return fault ? `the program with mean data is ${fault.status}` : STOPPED;
  const unbounded = "the decision for mean data leaves some scenario infeasible, so there is no limit to it";

  if (solution.objective && "exact" in solution.objective && (canWalk(shape) || !canFollow(solved))) {
    // With two stages the recourse is the best that can follow. With more, the rest has to be solved again.
    const fixed = withFirstStageFixed(program, decision);
    const rest =
      shape.stages <= 2 || !(method.takesIntegerRecourse || !shape.hasIntegerRecourse)
        ? await priceSolution(program, shape, { ...solution, decision }, { ...settings, samples: undefined }, run)
        : await method.solve(fixed, { ...settings, cuts: solution.cuts }, run.quiet());
    if (("conflict" in rest && rest.conflict) || ("fault" in rest && rest.fault)) return unbounded;
    if (run.interruption) return STOPPED;
    if (rest.objective && "exact" in rest.objective) return exactly(rest.objective.exact - solution.objective.exact);
    if (!canFollow(solved)) return STOPPED;
  }
  const samples = affordableSamples(shape, 0.25);
  const theirs = await simulatedCosts(solved, { ...solution, decision }, samples, run.stage(0.5));
  const own = theirs && (await simulatedCosts(solved, solution, theirs.length, run));
  return theirs && own ? pairedGain(theirs, own) : unbounded;
}

/** Exact where the scenarios can be listed, and otherwise from simulated scenarios that both sides meet. */
export async function informationValues(solved: Solved, run: Run): Promise<InformationValues> {
  const averse = solved.settings.risk && "it is defined for the plain mean only";
  const stochastic = averse ?? (await stochasticSolution(solved, run.stage(0.5)));
  const perfect = averse ?? (await perfectInformation(solved, run));
  const figures = { "the stochastic solution": stochastic, "perfect information": perfect };
  return {
    stochasticSolution: typeof stochastic === "string" ? null : stochastic,
    perfectInformation: typeof perfect === "string" ? null : perfect,
    notes: Object.entries(figures).flatMap(([name, figure]) =>
      typeof figure === "string" ? [`The value of ${name} is not given: ${figure}.`] : [],
    ),
  };
}
