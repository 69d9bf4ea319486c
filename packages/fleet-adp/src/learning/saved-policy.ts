import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { Names } from "@freightopt/foundation/internal";
import { loadCurves, type SavedCurves, saveCurves } from "@freightopt/value-functions";
import { MOST_PERIODS } from "../model/compile-lanes.js";
import type { Network } from "../model/network.js";
import { hasSlopes, poolsOf, type Shape, slotsOf, VALUE_KINDS, type ValueKind, type Values } from "./values.js";

const FORMAT = "freightopt-fleet-policy";
const FORMAT_VERSION = 1;
const LARGEST_VALUE = 1e19;

/** What `trainPolicy` has learned, as plain JSON. It is checked when it is first used, so do not change it afterwards. */
export interface LearnedPolicy {
  readonly kind: "learned";
  readonly format: typeof FORMAT;
  readonly formatVersion: typeof FORMAT_VERSION;
  readonly values: ValueKind;
  /** Behind these values, earlier trainings included. */
  readonly passes: number;
  readonly periods: number;
  readonly longestTrip: number;
  readonly types: readonly string[];
  readonly locations: readonly string[];
  /** Empty unless the values are by lane. */
  readonly lanes: readonly { readonly origin: string; readonly destination: string; readonly travelPeriods: number }[];
  /** By period, then type, then location. */
  readonly worth: readonly number[];
  /** In the same order. Empty unless the values are linear or hybrid. */
  readonly slopes: readonly number[];
  readonly curves: SavedCurves;
}

export function savePolicy(network: Network, values: Values, worth: Float64Array, passes: number): LearnedPolicy {
  const { types, locations, lanes } = network;
  const { kind, periods, longestTrip } = values.shape;
  return {
    kind: "learned",
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    values: kind,
    passes,
    periods,
    longestTrip,
    types: [...types],
    locations: [...locations],
    lanes: Array.from(kind === "lane" ? lanes.periods : [], (travelPeriods, lane) => ({
      origin: locations[lanes.origin[lane]!]!,
      destination: locations[lanes.destination[lane]!]!,
      travelPeriods,
    })),
    worth: [...worth],
    slopes: [...values.slopes],
    curves: saveCurves(values.curves),
  };
}

/** A saved policy that has been checked, in its own order of names. */
export interface OpenedPolicy {
  readonly values: Values;
  readonly types: Names;
  readonly locations: Names;
  /** By `origin * locations + destination`. */
  readonly lanes: ReadonlyMap<number, number>;
}

const REMEDY = "train the policy again";

function checkHeader(check: InputCheck, policy: LearnedPolicy, place: string): void {
  if (policy?.format !== FORMAT || policy.kind !== "learned")
    throw new InputError(place, `is no trained fleet policy; expected the format "${FORMAT}", as training gives it`);
  const { formatVersion } = policy;
  if (formatVersion !== FORMAT_VERSION) {
    const remedy = formatVersion > FORMAT_VERSION ? "a later release saved it, so upgrade" : REMEDY;
    throw new InputError(
      `${place}.formatVersion`,
      `got ${showValue(formatVersion)}, expected ${FORMAT_VERSION}; ${remedy}`,
    );
  }
  check.oneOf("values", policy.values, VALUE_KINDS);
  check.number("passes", policy.passes, { whole: true, min: 0, hint: REMEDY });
  for (const field of ["periods", "longestTrip"] as const)
    check.number(field, policy[field], { whole: true, min: 1, max: MOST_PERIODS, hint: REMEDY });
  for (const field of ["types", "locations", "lanes", "worth", "slopes"] as const)
    if (!Array.isArray(policy[field])) check.fail(field, `got ${showValue(policy[field])}, expected a list; ${REMEDY}`);
  check.finish();
}

function namesOf(check: InputCheck, field: string, list: readonly string[]): Names {
  const names = new Names();
  for (const [at, name] of list.entries()) {
    const known = names.list.length;
    if ((names.add(check, `${field}[${at}]`, name) ?? known) < known)
      check.fail(`${field}[${at}]`, `${showValue(name)} comes twice; ${REMEDY}`);
  }
  return names;
}

function read(policy: LearnedPolicy, place: string): OpenedPolicy {
  const check = new InputCheck().within(place);
  checkHeader(check, policy, place);
  const [types, locations] = [namesOf(check, "types", policy.types), namesOf(check, "locations", policy.locations)];
  const lanes = new Map<number, number>();
  for (const [at, lane] of policy.lanes.entries()) {
    const origin = locations.find(check, `lanes[${at}].origin`, lane?.origin, "its locations");
    const destination = locations.find(check, `lanes[${at}].destination`, lane?.destination, "its locations");
    check.number(`lanes[${at}].travelPeriods`, lane?.travelPeriods, { whole: true, min: 1, hint: REMEDY });
    lanes.set(origin! * locations.list.length + destination!, at);
  }
  const shape: Shape = {
    kind: policy.values,
    periods: policy.periods,
    typeCount: policy.types.length,
    locationCount: policy.locations.length,
    laneCount: policy.lanes.length,
    longestTrip: policy.longestTrip,
  };
  const checkLength = (field: string, { length }: { length: number }, expected: number): boolean =>
    length === expected || check.fail(field, `has ${length} entries, expected ${expected}; ${REMEDY}`);
  const isValue = (value: number): boolean => typeof value === "number" && Math.abs(value) <= LARGEST_VALUE;
  for (const field of ["worth", "slopes"] as const) {
    checkLength(field, policy[field], field === "worth" || hasSlopes(shape) ? shape.periods * slotsOf(shape) : 0);
    const at = policy[field].findIndex((value) => !isValue(value));
    if (at >= 0)
      check.fail(`${field}[${at}]`, `got ${showValue(policy[field][at])}, expected an amount of money; ${REMEDY}`);
  }
  check.finish();
  const curves = loadCurves(policy.curves, `${place}.curves`);
  checkLength("curves.curves", curves, shape.periods * poolsOf(shape));
  const at = policy.curves.curves.findIndex(
    ({ breakpoints, slopes, limit }) =>
      limit !== undefined || !breakpoints.every(Number.isSafeInteger) || !slopes.every(isValue),
  );
  if (at >= 0)
    check.fail(`curves.curves[${at}]`, `expected whole breakpoints, amounts of money and no limit; ${REMEDY}`);
  check.finish();
  return { values: { shape, curves, slopes: Float64Array.from(policy.slopes) }, types, locations, lanes };
}

/** A policy is made anew for every sample that it plays, and reading it costs more than playing one. */
const opened = new WeakMap<LearnedPolicy, OpenedPolicy>();

/** Throws an `InputError` under `place` if the policy is damaged. */
export function openPolicy(policy: LearnedPolicy, place = "policy"): OpenedPolicy {
  const known = opened.get(policy) ?? read(policy, place);
  opened.set(policy, known);
  return known;
}

export interface VehicleValue {
  readonly type: string;
  readonly location: string;
  readonly period: number;
  readonly value: number;
}

/**
 * What one more vehicle, free at a place in a period, adds to the profit from then to the last period. It is the policy's
 * own estimate, at the numbers of vehicles that it met in training: compare places by it, and judge a fleet by simulation.
 */
export function vehicleValues(policy: LearnedPolicy): VehicleValue[] {
  openPolicy(policy);
  const { types, locations, periods, worth } = policy;
  return types.flatMap((type, typeAt) =>
    locations.flatMap((location, locationAt) =>
      Array.from({ length: periods }, (_, before) => ({
        type,
        location,
        period: before + 1,
        value: worth[(before * types.length + typeAt) * locations.length + locationAt]!,
      })),
    ),
  );
}
