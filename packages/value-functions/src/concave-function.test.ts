import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { curveOf, fallingSlopes, slope, total } from "../test/oracles/dense.js";
import {
  ConcaveFunction,
  coarsen,
  harmonicStep,
  loadCurves,
  polynomialStep,
  saveCurves,
  trackingStep,
  updateSpar,
} from "./index.js";

test("values, slopes, segments and the maximiser agree with the list of unit slopes", () => {
  fc.assert(
    fc.property(fallingSlopes, slope, fc.nat(10), (slopes, price, most) => {
      const curve = curveOf(slopes);
      const values = [0, ...slopes.map((_, at) => total(slopes.slice(0, at + 1)))];
      for (const [at, own] of slopes.entries()) {
        expect([curve.rightSlope(at), curve.leftSlope(at + 1)]).toEqual([own, own]);
        expect(curve.valueAt(at + 0.5)).toBeCloseTo(values[at] + own / 2, 9);
      }
      const gains = values.slice(0, most + 1).map((value, at) => value - price * at);
      expect(curve.maximiser(price, most)).toBe(gains.indexOf(Math.max(...gains)));
      expect(curve.segmentCount).toBe(new Set(slopes).size);
    }),
  );
});

test("a curve that rises for ever needs a cap to be maximised", () => {
  const curve = new ConcaveFunction({ slope: 2 });
  expect(() => curve.maximiser()).toThrow("most: is needed");
  expect(curve.maximiser(0, 7)).toBe(7);
});

test("a clone learns apart from its source", () => {
  const curve = curveOf([3, 2, 1]);
  const copy = curve.clone();
  updateSpar(copy, 1, 9, 8, 1);
  expect([curve.valueAt(3), copy.valueAt(3)]).toEqual([6, 18]);
});

test("coarsening keeps the value at the breakpoints that stay", () => {
  fc.assert(
    fc.property(fallingSlopes, fc.integer({ min: 2, max: 5 }), fc.boolean(), (slopes, most, isEndless) => {
      const fine = ConcaveFunction.fromSegments({
        ...curveOf(slopes).toSegments(),
        ...(isEndless && { limit: Infinity }),
      });
      const coarse = fine.clone();
      coarsen(coarse, most);
      expect(coarse.segmentCount).toBe(Math.min(most, fine.segmentCount));
      for (const at of [...coarse.toSegments().breakpoints, slopes.length])
        expect(coarse.valueAt(at)).toBeCloseTo(fine.valueAt(at), 9);
    }),
  );
});

test("saved curves come back whole, in the first format", () => {
  const text = readFileSync(new URL("../test/fixtures/stored/curves-1.json", import.meta.url), "utf8").trim();
  const curves = loadCurves(JSON.parse(text));
  expect([curves[0].rightSlope(0), curves[1].limit]).toEqual([1 / 3, Infinity]);
  expect(JSON.stringify(saveCurves(curves))).toBe(text);
});

test("a damaged file is refused with the place of the fault", () => {
  const load = (curve) => () => loadCurves({ formatVersion: 1, curves: [curve] });
  expect(load({ breakpoints: [0, 1], slopes: [1, 2] })).toThrow(
    "saved.curves[0].slopes[1]: got 2, expected a number up to 1",
  );
  expect(load({ breakpoints: [0, 3], slopes: [2, 1], limit: 3 })).toThrow("limit: got 3, expected a number above 3");
  expect(() => loadCurves({ formatVersion: 2 })).toThrow("upgrade");
  fc.assert(
    fc.property(fc.jsonValue(), (junk) => {
      for (const attempt of [() => loadCurves(junk), load(junk), load({ breakpoints: [0, 1], slopes: [junk, null] })])
        expect(attempt).toThrow(expect.objectContaining({ name: "InputError" }));
    }),
  );
});

test("step sizes follow their formulas", () => {
  expect([harmonicStep(20, 40)(10), harmonicStep(10)(1), polynomialStep(0.5)(4)]).toEqual([0.4, 1, 0.5]);
  for (let [samples, step] = [1, 1]; samples < 50; samples++, step /= 1 + step - 0.1)
    expect(trackingStep(0.1)(samples)).toBeCloseTo(step, 12);
});

test("null stands for a slope or a limit that is left out", () => {
  expect(new ConcaveFunction({ slope: null, limit: null }).valueAt(5)).toBe(0);
  expect(ConcaveFunction.fromSegments({ breakpoints: [0], slopes: [2], limit: null }).limit).toBe(Infinity);
});
