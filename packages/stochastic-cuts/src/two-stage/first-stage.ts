import { dot } from "@freightopt/foundation/internal";
import type { Cut, NodeCuts } from "../engine/cuts.js";
import { outcomeAt } from "../model/outcomes.js";
import type { Stage, StochasticProgram } from "../model/program.js";
import { stageAt } from "../model/transform.js";
import { firstNode, type Trial } from "./decompose.js";
import { type HalfSpace, halfSpace, Projection } from "./projection.js";

/** A projection is dense, so beyond this many columns it takes longer than it saves. */
const MOST_COLUMNS = 600;

/** The first stage as a region of decisions, to find the nearest one that the cuts price at a level or less. */
export class FirstStage {
  readonly hasIntegers: boolean;
  readonly canProject: boolean;
  readonly #stage: Stage;
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;
  #own: HalfSpace[] | undefined;

  constructor(program: StochasticProgram) {
    this.#stage = stageAt(program, firstNode(program), outcomeAt(program, firstNode(program), 0).values);
    const { columns, stateIn } = this.#stage;
    [this.#lower, this.#upper] = [columns.lower.slice(), columns.upper.slice()];
    for (const [at, column] of stateIn.entries())
      [this.#lower[column], this.#upper[column]] = [program.initialState[at]!, program.initialState[at]!];
    this.hasIntegers = columns.integer.includes(1);
    this.canProject = !this.hasIntegers && columns.cost.length <= MOST_COLUMNS;
  }

  /** Rounding that has left a column's bounds is taken back. */
  trialAt(point: Float64Array): Trial {
    const { columns, stateOut, offset } = this.#stage;
    const values = point.map((value, at) => Math.max(this.#lower[at]!, Math.min(this.#upper[at]!, value)));
    return {
      values,
      state: Float64Array.from(stateOut, (at) => values[at]!),
      cost: offset + dot(columns.cost, values),
    };
  }

  /** The decisions whose own cost and a cut come to `level` or less. */
  below(cut: Cut, level: number): HalfSpace {
    return this.#withCut(this.#stage.columns.cost.slice(), cut, level - this.#stage.offset);
  }

  projection(centre: Float64Array, { optimality, feasibility }: NodeCuts, level: number): Projection {
    this.#own ??= this.#ownSpaces();
    return new Projection(centre, [
      ...this.#own,
      ...feasibility.map((cut) => this.#withCut(new Float64Array(centre.length), cut, 0)),
      ...optimality.map((cut) => this.below(cut, level)),
    ]);
  }

  #withCut(weights: Float64Array, { intercept, slopes }: Cut, limit: number): HalfSpace {
    for (let at = 0; at < slopes.length; at++) weights[this.#stage.stateOut[at]!]! += slopes[at]!;
    return halfSpace(weights, limit - intercept);
  }

  #ownSpaces(): HalfSpace[] {
    const { rows, entries } = this.#stage;
    const blank = (): Float64Array => new Float64Array(this.#lower.length);
    const sides = (weights: Float64Array, lower: number, upper: number): HalfSpace[] =>
      [
        halfSpace(weights, upper),
        halfSpace(
          weights.map((weight) => -weight),
          -lower,
        ),
      ].filter(({ limit }) => limit < Infinity);
    const matrix = Array.from(rows.lower, blank);
    for (const [at, value] of entries.value.entries()) matrix[entries.row[at]!]![entries.column[at]!] = value;
    return [
      ...[...this.#lower].flatMap((lower, at) => sides(blank().fill(1, at, at + 1), lower, this.#upper[at]!)),
      ...matrix.flatMap((weights, row) => sides(weights, rows.lower[row]!, rows.upper[row]!)),
    ];
  }
}
