import { type Estimate, InputCheck, InputError, type Progress, Run, relativeGap } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { findSolution } from "./find-solution.js";
import { informationValues } from "./information/information-values.js";
import { SOLVE_OPTIONS } from "./input-shapes.js";
import { countsWholeUnits } from "./learning/whole-units.js";
import type { Checkpoint, Settings } from "./method.js";
import { chooseMethod, METHOD_NAMES } from "./methods.js";
import type { StochasticProgram } from "./model/program.js";
import { shapeOf } from "./model/shape.js";
import { asMinimisation } from "./model/transform.js";
import { ScaledProgram } from "./model/units.js";
import { namedDecisions, namedState } from "./policy/decide.js";
import { restoreCuts, saveCuts } from "./policy/saved-cuts.js";
import type { SolveOptions, StochasticResult } from "./result.js";
import { checkSampleSize } from "./sample-size.js";

const DEFAULT_GAP = 1e-7;
/** A gap this small in the scaled program is rounding, whatever it comes to in the user's units. */
const ROUNDING = 1e-11;
const CONVERGENCE_POINTS = 300;

async function readSettings(program: StochasticProgram, options: SolveOptions): Promise<Settings> {
  const { method = "auto", gap = DEFAULT_GAP, samples, scenarios, executor, cuts } = options;
  const maxIterations = options.maxIterations ?? options.iterations;
  if (!Array.isArray(program?.nodes))
    throw new InputError("program", "expected what defineProgram, parseSmps or parseSof gives");
  const check = new InputCheck();
  check.oneOf("method", method, ["auto", ...METHOD_NAMES]);
  check.number("gap", gap, { min: 0, max: 1 });
  check.number(options.maxIterations === undefined ? "iterations" : "maxIterations", maxIterations, {
    whole: true,
    min: 1,
    optional: true,
  });
  check.number("samples", samples, { whole: true, min: 2, max: 1e7, optional: true });
  check.number("scenarios", scenarios, { whole: true, min: 1, max: 1e6, optional: true });
  if (options.risk) {
    check.within("risk").number("weight", options.risk.weight, { min: 0, max: 1 });
    check.number("tailShare", options.risk.tailShare, { above: 0, max: 1, hint: "write the worst 5% as 0.05" });
  }
  check.finish();
  const restored = cuts === undefined ? undefined : await restoreCuts(program, cuts);
  const asked = options.risk ?? cuts?.risk ?? undefined;
  const risk = asked?.weight ? { weight: asked.weight, tailShare: asked.tailShare } : undefined;
  if (cuts && (cuts.risk?.weight !== risk?.weight || cuts.risk?.tailShare !== risk?.tailShare))
    throw new InputError("risk", "differs from the one that the cuts were made under; leave it out, or train again");
  if (cuts?.isSampled)
    throw new InputError(
      "cuts",
      "come from a sample of the outcomes, so they can decide but cannot be trained on; train again",
    );
  return { gap, maxIterations, samples, scenarios, executor, risk, cuts: restored };
}

function thinned(history: readonly Checkpoint[]): readonly Checkpoint[] {
  const stride = Math.ceil(history.length / CONVERGENCE_POINTS);
  return history.filter((_, at) => at === 0 || (history.length - 1 - at) % stride === 0);
}

/** Finds the first-stage decision with the best expected objective. When interrupted it returns the best so far. */
export async function solveProgram(stated: StochasticProgram, options: SolveOptions = {}): Promise<StochasticResult> {
  const reader = new InputReader();
  options = reader.options(options, SOLVE_OPTIONS);
  const { onProgress } = options;
  const inStatedUnits = (progress: Progress): Progress =>
    progress.bound === undefined ? progress : { ...progress, bound: progress.bound / scaled.money };
  const run = new Run({ ...options, onProgress: onProgress && ((progress) => onProgress(inStatedUnits(progress))) });
  const checked = await readSettings(stated, options);
  // SPAR finds whole plans only as long as whole numbers stay whole.
  const scaled = new ScaledProgram(asMinimisation(stated), options.method === "spar" && countsWholeUnits(stated));
  const { program, money } = scaled;
  const settings = { ...checked, cuts: checked.cuts && scaled.scaledCuts(checked.cuts) };
  const shape = shapeOf(program);
  const needsCuts = options.needsCuts === true || settings.cuts !== undefined;
  const choice = chooseMethod(options.method ?? "auto", program, shape, { ...settings, needsCuts });
  const { name, method, reason } = choice;
  checkSampleSize(name, program, settings);
  const isRelaxation = shape.hasIntegerRecourse && !method.takesIntegerRecourse;

  const { solution, conflict, note } = await findSolution(
    choice,
    program,
    shape,
    settings,
    run,
    options.informationValues,
  );
  const { fault, decision, objective, bound, estimatedBound, cuts } = solution;
  const information =
    options.informationValues && objective && !fault
      ? await informationValues({ program, shape, method, settings, solution }, run)
      : null;

  const sign = stated.sense === "min" ? 1 : -1;
  const signed = (value: number | undefined): number | null =>
    Number.isFinite(value) ? (sign * value!) / money + 0 : null;
  const stateEstimate = ({ mean, standardError }: Estimate, side = 1): Estimate => ({
    mean: (side * mean) / money,
    standardError: standardError / money,
  });
  const exact = objective && "exact" in objective ? objective.exact : undefined;
  const simulated = objective && "simulated" in objective ? objective : undefined;
  const [scaledGap, gap] = [1, money].map((unit) => relativeGap((exact ?? Infinity) / unit, bound / unit)) as [
    number,
    number,
  ];
  const isOptimal = scaledGap <= ROUNDING || Math.max(scaledGap, gap) <= Math.max(settings.gap, DEFAULT_GAP);
  const decided = shape.hasOneStart && !fault && decision && scaled.statedValues(program.start[0]!.node, decision);
  const firstStage = program.stages[program.nodes[program.start[0]!.node]!.stage]!;
  return {
    status: fault?.status ?? (isOptimal ? "optimal" : decision && !conflict ? "feasible" : "no-solution"),
    stoppedBy:
      run.interruption ??
      run.cutShortBy ??
      (solution.reachedIterationLimit && !isOptimal ? "iteration-limit" : "completed"),
    method: name,
    methodReason: reason,
    seed: run.seed,
    sense: stated.sense,
    stages: shape.stages,
    scenarios: Number.isFinite(shape.scenarios) ? shape.scenarios : null,
    objective: signed(exact ?? simulated?.simulated.mean),
    simulatedCost: simulated ? { ...stateEstimate(simulated.simulated, sign), samples: simulated.samples } : null,
    bound: signed(bound),
    estimatedBound: estimatedBound ? stateEstimate(estimatedBound, sign) : null,
    gap: gap === Infinity ? null : gap,
    gapEstimate: isRelaxation || !solution.gapEstimate ? null : stateEstimate(solution.gapEstimate),
    isRelaxation,
    firstStage: decided ? namedDecisions(firstStage, decided) : null,
    firstState: decided ? namedState(program, program.start[0]!.node, decided) : null,
    conflict: conflict ?? null,
    information: information && {
      stochasticSolution: information.stochasticSolution && stateEstimate(information.stochasticSolution),
      perfectInformation: information.perfectInformation && stateEstimate(information.perfectInformation),
      notes: information.notes,
    },
    iterations: solution.iterations,
    stageSolves: solution.stageSolves,
    convergence: thinned(solution.history).map((point) => ({
      iteration: point.iteration,
      bound: signed(point.bound),
      objective: signed(point.objective),
    })),
    cuts:
      cuts && !fault && (decision || settings.cuts)
        ? saveCuts(stated, scaled.statedCuts(cuts), settings.risk, solution.areCutsSampled ?? false)
        : null,
    warnings: [
      ...(stated.warnings ?? []),
      ...reader.warnings,
      ...(solution.doubt ? [`the extensive form's answer is not proved: ${solution.doubt}`] : []),
      ...(note ? [note] : []),
    ],
  };
}
