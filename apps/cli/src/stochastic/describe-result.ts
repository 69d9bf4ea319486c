// A result in words, for both the summary and the report.

import { type Estimate, interval95 } from "@freightopt/foundation";
import type { Conflict, MeanCvar, StochasticResult } from "@freightopt/stochastic-cuts";
import { STOPPED } from "../shell/describe.js";
import { counted, fixed, percent } from "../shell/format.js";

export interface SolvedProgram extends StochasticResult {
  /** The files read, the core first. */
  readonly sources: readonly string[];
  readonly risk: MeanCvar | null;
}

export interface Figure {
  readonly label: string;
  readonly figure: string;
  readonly note: string;
}

const CONSTRAINTS_SHOWN = 12;
/** Below this, the normal interval is too narrow. */
const FEW_SAMPLES = 20;
const sevenDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 7, signDisplay: "negative" });

/** Seven digits, or all the whole ones. */
export const exactly = (value: number): string =>
  Math.abs(value) >= 1e6 ? fixed(value) : sevenDigits.format(Number(value.toFixed(9)));

/** To the second digit of its standard error. */
function estimated(label: string, estimate: Estimate, source: string): Figure {
  const decimals = Math.min(9, Math.max(0, 1 - Math.floor(Math.log10(estimate.standardError || 1e-5))));
  const [low, high] = interval95(estimate).map((end) => fixed(end, decimals));
  return { label, figure: fixed(estimate.mean, decimals), note: `${source}; 95% interval ${low} to ${high}` };
}

export function describeSize({ sense, stages, scenarios }: SolvedProgram): string {
  const count =
    scenarios === null
      ? "countless scenarios"
      : scenarios < 1e12
        ? counted(scenarios, "scenario")
        : `${scenarios.toExponential(1).replace("+", "")} scenarios`;
  return `${counted(stages, "stage")}, ${count}, to ${sense}imise`;
}

export function describeStatus({ status, stoppedBy, iterations, method }: SolvedProgram): string {
  const meaning = { feasible: "feasible, not proved optimal", "no-solution": "no solution found" }[status as string];
  const effort = method === "extensive" ? "" : ` after ${counted(iterations, "iteration")}`;
  return `${meaning ?? status}${stoppedBy === "completed" ? "" : `; ${STOPPED[stoppedBy]}`}${effort && `,${effort}`}`;
}

export function describeConflict({ stage, outcome, constraints }: Conflict): string {
  const rest = constraints.length - CONSTRAINTS_SHOWN;
  const names = `${constraints.slice(0, CONSTRAINTS_SHOWN).join(", ")}${rest > 0 ? ` and ${fixed(rest)} more` : ""}`;
  return `In stage ${stage}${outcome && `, when ${outcome}`}, ${names ? `these constraints cannot all hold: ${names}` : "no decision is feasible"}.`;
}

function objectiveFigure({ objective, simulatedCost, sense, risk }: SolvedProgram): Figure | undefined {
  const noun = sense === "min" ? "cost" : "objective";
  if (simulatedCost)
    return estimated(`Expected ${noun}`, simulatedCost, `simulated on ${counted(simulatedCost.samples, "scenario")}`);
  if (objective === null) return undefined;
  return { label: `${risk ? "Risk-adjusted" : "Expected"} ${noun}`, figure: exactly(objective), note: "exact" };
}

function boundFigures(solved: SolvedProgram): Figure[] {
  const { bound, estimatedBound, gap, gapEstimate, sense, risk, isRelaxation } = solved;
  const side = sense === "min" ? "lower" : "upper";
  const basis = `${isRelaxation ? " on the relaxation" : ""}${risk ? " for the risk-adjusted objective" : ""}`;
  const figures: Figure[] = [];
  if (bound !== null) {
    const note = gap === null ? `no policy does better${basis}` : `gap ${percent(gap, 4)}${basis}`;
    figures.push({ label: `Proved ${side} bound`, figure: exactly(bound), note });
  }
  if (estimatedBound) figures.push(estimated(`Estimated ${side} bound`, estimatedBound, `not proved${basis}`));
  if (gapEstimate) {
    const [label, note] = ["Estimated gap", "not proved, and errs high"];
    const isSampled = gapEstimate.standardError > 0;
    figures.push(isSampled ? estimated(label, gapEstimate, note) : { label, figure: exactly(gapEstimate.mean), note });
  }
  return figures;
}

function informationFigure(label: string, value: Estimate | null | undefined, meaning: string): Figure | undefined {
  if (!value) return undefined;
  return value.standardError > 0
    ? estimated(label, value, `${meaning}, simulated`)
    : { label, figure: exactly(Number(value.mean.toFixed(6))), note: meaning };
}

export function figuresOf(solved: SolvedProgram): Figure[] {
  const { stochasticSolution, perfectInformation } = solved.information ?? {};
  return [
    objectiveFigure(solved),
    ...boundFigures(solved),
    informationFigure("Value of the stochastic solution", stochasticSolution, "gained over planning for mean data"),
    informationFigure("Value of perfect information", perfectInformation, "the most that a forecast could gain"),
  ].filter((figure) => figure !== undefined);
}

/** What a reader must know before trusting the figures. */
export function cautionsOf(solved: SolvedProgram): string[] {
  const { status, conflict, isRelaxation, risk, simulatedCost, objective, firstStage, cuts, stoppedBy } = solved;
  const gain = solved.information?.stochasticSolution;
  const hasPolicy = status === "optimal" || status === "feasible";
  return [
    conflict &&
      `${status === "infeasible" ? "" : "The policy found cannot finish every scenario. "}${describeConflict(conflict)}`,
    status === "unbounded" && "The objective improves without end; look for a missing bound or a wrong sign.",
    isRelaxation &&
      "Relaxation: the bound and the cuts ignore the integers of later stages, so the gap may never close. The objective keeps them. On a small tree, --method extensive keeps them throughout.",
    risk &&
      `Each stage puts a weight of ${risk.weight} on the mean of its worst ${exactly(100 * risk.tailShare)}% of outcomes.${simulatedCost ? " The simulated figure is a plain mean, so it cannot be compared with the bound." : ""}`,
    hasPolicy &&
      objective === null &&
      stoppedBy !== "completed" &&
      `The run stopped before these decisions were priced${cuts && !cuts.isSampled ? "; go on with --resume" : ""}.`,
    hasPolicy &&
      firstStage === null &&
      `The first stage is itself random, so it has no one decision; ask "stochastic decide" for each outcome${cuts ? "" : ", after solving with --save-cuts"}.`,
    simulatedCost &&
      simulatedCost.samples < FEW_SAMPLES &&
      "So few scenarios were simulated that the interval is too narrow; allow more time or more --samples.",
    gain &&
      interval95(gain)[1] < 0 &&
      "These decisions are worse than planning for mean data, so both values of information are far off; run for longer.",
    ...(solved.information?.notes ?? []),
  ].filter((caution) => typeof caution === "string");
}
