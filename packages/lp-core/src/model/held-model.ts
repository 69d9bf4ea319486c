import type { Highs, Model } from "highs";
import { ENTRY_SIZE_LIMIT, type Entries, INFINITE_SIZE } from "./problem.js";
import { addedStrain, chooseScaling, strainOfCostsAndBounds, strainOfEntries, WORTHWHILE } from "./scaling/choose.js";
import { fitScaling } from "./scaling/fit.js";
import { fitsHighs, inverseOf, type Scaling, scaled, scaledColumns, times } from "./scaling/scaling.js";
import type { Selection } from "./selection.js";
import { Session } from "./session.js";
import { compress, toEntries } from "./sparse.js";
import { type CompleteProblem, joined, kept, StoredProblem } from "./stored-problem.js";

type Axis = "rows" | "columns";

const nearestPower = (size: number): number => 2 ** Math.round(Math.log2(size));

/** For each of `count` new rows or columns, the largest size among its entries. */
function largestEntries(count: number, lines: ArrayLike<number>, values: ArrayLike<number>): Float64Array {
  const largest = new Float64Array(count);
  for (let at = 0; at < lines.length; at++) largest[lines[at]!] = Math.max(largest[lines[at]!]!, Math.abs(values[at]!));
  return largest;
}

/**
 * A model in the units that suit HiGHS: our copy, HiGHS's copy of its relaxation, and the scaling that leads to them.
 * It takes edits in the user's units. Use it under `Runtime.guard` only.
 */
export class HeldModel {
  problem: StoredProblem;
  /** None while the model is as the user gave it. */
  scaling: Scaling | undefined;
  /** Whether HiGHS's tolerances have been tightened, since an answer failed its check. */
  isTight = false;
  /** Where a solve outside the session ended. */
  firstBasis: ReturnType<Model["getBasis"]> | undefined;
  #session: Session | undefined;
  /** The strain that the last look for a scaling left. */
  #borneStrain = 0;
  /** The most that edits can have added since, which spares most solves a look. */
  #addedStrain = Infinity;
  /** The relaxation's, until the matrix changes. */
  #entryStrain: number | undefined;

  constructor(problem: CompleteProblem) {
    this.problem = new StoredProblem(problem);
  }

  /** It is built on first use, which a MIP that is solved once never makes. */
  session(highs: Highs): Session {
    this.#session ??= new Session(highs, this.problem, { isTight: this.isTight });
    if (this.firstBasis) this.#session.native.setBasis(this.firstBasis);
    this.firstBasis = undefined;
    return this.#session;
  }

  basis(highs: Highs): HeldModel["firstBasis"] {
    if (this.firstBasis) return this.firstBasis;
    const { hasBasis, native } = this.session(highs);
    return hasBasis ? native.getBasis() : undefined;
  }

  get isCold(): boolean {
    return !this.#session && !this.firstBasis;
  }

  /** Frees HiGHS's copy. */
  release(): void {
    this.#session?.native.dispose();
    this.#session = this.firstBasis = undefined;
  }

  reset(): void {
    this.rescale(undefined, false);
    this.#borneStrain = 0;
    this.#addedStrain = Infinity;
  }

  /** Scales the model if its numbers have come to need it. The basis is kept. */
  review(isMip: boolean): void {
    if (!isMip && this.#addedStrain < WORTHWHILE.gain) return;
    this.#addedStrain = 0;
    if (this.#strain(isMip) < this.#borneStrain + WORTHWHILE.gain) return;
    const stated = this.#stated();
    const scaling = chooseScaling(stated, isMip);
    if (scaling || this.scaling) {
      const session = this.#session;
      const basis = session?.hasBasis ? session.native.getBasis() : undefined;
      this.rescale(scaling, this.isTight);
      if (basis) this.session(session!.highs).native.setBasis(basis);
    }
    this.#borneStrain = this.#strain(isMip);
  }

  /** The scaling that fits best, whether or not the model seems to need one. */
  bestScaling(boundsBind: boolean): Scaling | undefined {
    const stated = this.#stated();
    const scaling = fitScaling(stated, boundsBind);
    return fitsHighs(scaled(stated, scaling)) ? scaling : undefined;
  }

  /** Starts afresh in other units. */
  rescale(scaling: Scaling | undefined, isTight: boolean): void {
    const stated = this.#stated();
    this.release();
    this.problem = new StoredProblem(scaling ? scaled(stated, scaling) : stated);
    this.scaling = scaling;
    this.isTight = isTight;
    this.#entryStrain = undefined;
  }

  setCosts(highs: Highs, { target, indexAt }: Selection, costs: Float64Array): void {
    const { native } = this.session(highs);
    const { scaling, problem } = this;
    let fits = true;
    for (let at = 0; at < costs.length; at++) {
      if (scaling) costs[at]! *= scaling.money / scaling.column[indexAt(at)]!;
      problem.columns.cost[indexAt(at)] = costs[at]!;
      fits &&= Math.abs(costs[at]!) < INFINITE_SIZE;
    }
    this.#addedStrain += addedStrain(costs);
    if (this.#staysScaled(fits)) native.changeColsCost(target, costs);
  }

  setBounds(highs: Highs, axis: Axis, { target, indexAt }: Selection, lower: Float64Array, upper: Float64Array): void {
    const { native } = this.session(highs);
    const factors = axis === "rows" ? this.scaling?.row : this.scaling?.column;
    const own = this.problem[axis];
    let fits = true;
    for (let at = 0; at < lower.length; at++) {
      const index = indexAt(at);
      const factor = factors ? factors[index]! : 1;
      own.lower[index] = lower[at] = lower[at]! <= -INFINITE_SIZE ? -Infinity : lower[at]! * factor;
      own.upper[index] = upper[at] = upper[at]! >= INFINITE_SIZE ? Infinity : upper[at]! * factor;
      fits &&= lower[at]! < INFINITE_SIZE && upper[at]! > -INFINITE_SIZE;
    }
    this.#addedStrain += addedStrain(lower) + addedStrain(upper);
    if (!this.#staysScaled(fits)) return;
    if (axis === "rows") native.changeRowsBounds(target, lower, upper);
    else native.changeColsBounds(target, lower, upper);
  }

  setCoefficient(highs: Highs, row: number, column: number, stated: number): void {
    const { native } = this.session(highs);
    const value = this.scaling ? (stated * this.scaling.row[row]!) / this.scaling.column[column]! : stated;
    this.problem.setCoefficient(row, column, value);
    this.#noteEntries([value]);
    if (this.#staysScaled(Math.abs(value) < ENTRY_SIZE_LIMIT)) native.changeCoefficient(row, column, value);
  }

  /** In a scaled model, a new row is scaled so that its largest entry is near 1. */
  addRows(highs: Highs, rows: CompleteProblem["rows"], entries: Entries): void {
    const { scaling, problem } = this;
    const count = rows.lower.length;
    const matrix = compress(entries, "csr", count, problem.columns.cost.length);
    const { native } = this.session(highs);
    if (scaling) {
      const { row, column, value } = toEntries(matrix);
      for (const at of value.keys()) value[at]! /= scaling.column[column[at]!]!;
      const factors = largestEntries(count, row, value).map((size) => 1 / nearestPower(size || 1));
      for (const at of value.keys()) value[at]! *= factors[row[at]!]!;
      rows = { lower: times(rows.lower, factors), upper: times(rows.upper, factors) };
      this.scaling = { ...scaling, row: joined(scaling.row, factors) };
    }
    problem.addRows(rows, toEntries(matrix, problem.rows.lower.length));
    this.#noteEntries(matrix.values, rows.lower, rows.upper);
    if (this.#staysScaled(!scaling || fitsHighs(problem))) native.addRows({ ...rows, matrix });
  }

  /** The same for a continuous column, or for its cost if it has no entry. */
  addColumns(highs: Highs, columns: CompleteProblem["columns"], entries: Entries): void {
    const { scaling, problem } = this;
    const count = columns.cost.length;
    const matrix = compress(entries, "csc", problem.rows.lower.length, count);
    const { native } = this.session(highs);
    if (scaling) {
      const { row, column, value } = toEntries(matrix);
      for (const at of value.keys()) value[at]! *= scaling.row[row[at]!]!;
      const factors = largestEntries(count, column, value).map((size, at) =>
        columns.integer[at] ? 1 : nearestPower(size || Math.abs(columns.cost[at]! * scaling.money) || 1),
      );
      for (const at of value.keys()) value[at]! /= factors[column[at]!]!;
      columns = scaledColumns(columns, scaling.money, factors);
      this.scaling = { ...scaling, column: joined(scaling.column, factors) };
    }
    problem.addColumns(columns, toEntries(matrix, problem.columns.cost.length));
    const { cost, lower, upper } = columns;
    this.#noteEntries(matrix.values, cost, lower, upper);
    if (this.#staysScaled(!scaling || fitsHighs(problem))) native.addCols({ cost, lower, upper, matrix });
  }

  delete(highs: Highs, axis: Axis, { target }: Selection, indices: ArrayLike<number>): void {
    const { native } = this.session(highs);
    if (axis === "rows") native.deleteRows(target);
    else native.deleteCols(target);
    const moves = this.problem.delete(axis, indices);
    const line = axis === "rows" ? "row" : "column";
    this.scaling &&= { ...this.scaling, [line]: kept(this.scaling[line], moves) };
    this.#entryStrain = undefined;
  }

  #noteEntries(entries: ArrayLike<number>, ...costsAndBounds: Float64Array[]): void {
    this.#entryStrain = undefined;
    this.#addedStrain += addedStrain(entries, true);
    for (const values of costsAndBounds) this.#addedStrain += addedStrain(values);
  }

  /** An edit that is too large for HiGHS in the present units ends them. */
  #staysScaled(fits: boolean): boolean {
    if (!fits) this.reset();
    return fits;
  }

  #stated(): CompleteProblem {
    return this.scaling ? scaled(this.problem, inverseOf(this.scaling)) : this.problem;
  }

  #strain(isMip: boolean): number {
    if (!isMip) this.#entryStrain ??= strainOfEntries(this.problem, false);
    const ofEntries = isMip ? strainOfEntries(this.problem, true) : this.#entryStrain!;
    return ofEntries + strainOfCostsAndBounds(this.problem, isMip);
  }
}
