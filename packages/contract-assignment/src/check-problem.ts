import { InputCheck, InputError, type NumberRule, showValue } from "@freightopt/foundation";
import type { Contract, ContractProblem, Load, Pair, PairPositions } from "./problem.js";
import { checkTourTerms, checkTravel } from "./tours/check-tours.js";
import type { Travel } from "./tours/terms.js";

/** A problem that has passed its checks, with ids turned into positions. */
export interface CheckedProblem {
  readonly loads: readonly Load[];
  readonly contracts: readonly Contract[];
  readonly pairs: PairPositions | undefined;
  readonly travel: Travel | undefined;
  readonly positionOf: ReadonlyMap<string, number>;
}

const KINDS = ["lane", "round_trip", "regional", "tour", "routes", "network"];
const TRUCKS = { min: 0, whole: true };
const MOST_UNCERTAIN_TRUCKS = 1e6;
const CHANCE = { min: 0, max: 1, optional: true };
const TIME = { optional: true };
const DURATION = { min: 0, optional: true };

/** Far above any real price, and low enough that sums keep the cheapest load's digits. */
function moneyRule(loads: readonly Load[]): NumberRule {
  const least = loads.reduce(
    (cost, { alternateCost }) => (alternateCost > 0 ? Math.min(cost, alternateCost) : cost),
    1e12,
  );
  return { min: 0, max: Math.max(1e12, 1e6 * least) };
}

function checkIds(check: InputCheck, list: string, items: readonly { id: string }[]): Map<string, number> {
  const positionOf = new Map<string, number>();
  for (let at = 0; at < items.length; at++) {
    const id = items[at]?.id;
    if (typeof id !== "string" || id === "") {
      check.within(list, at).fail("id", `got ${showValue(id)}, expected an id as text`);
    } else if (positionOf.size === positionOf.set(id, at).size) {
      check.within(list, at).fail("id", `${showValue(id)} is used twice; give each its own id`);
    }
  }
  return positionOf;
}

function checkName(check: InputCheck, field: string, name: unknown): void {
  if (name !== undefined && typeof name !== "string") check.fail(field, `got ${showValue(name)}, expected text`);
}

function checkWindow(check: InputCheck, startField: string, endField: string, start?: number, end?: number): void {
  const startIsValid = check.number(startField, start, TIME);
  if (check.number(endField, end, TIME) && startIsValid && (end ?? Infinity) < (start ?? -Infinity)) {
    const remedy = "past midnight, give dates or count the hours on (30 for 06:00 the next day)";
    check.fail(endField, `is ${Number((start! - end!).toFixed(2))} hours before the start; ${remedy}`);
  }
}

function checkLoad(check: InputCheck, load: Load, money: NumberRule): void {
  check.number("alternateCost", load.alternateCost, money);
  check.number("transitHours", load.transitHours, DURATION);
  checkWindow(check, "pickupEarliest", "pickupLatest", load.pickupEarliest, load.pickupLatest);
  checkName(check, "origin", load.origin);
  checkName(check, "destination", load.destination);
  checkName(check, "equipment", load.equipment);
  checkName(check, "area", load.area);
}

function findLoad(check: InputCheck, field: string, id: string, positionOf: ReadonlyMap<string, number>): number {
  const position = positionOf.get(id);
  if (position === undefined) check.fail(field, `no load has the id ${showValue(id)}; mend the id or add the load`);
  return position ?? -1;
}

function checkContract(
  check: InputCheck,
  contract: Contract,
  positionOf: ReadonlyMap<string, number>,
  money: NumberRule,
): void {
  check.number("count", contract.count, TRUCKS);
  check.number("rate", contract.rate, { ...money, optional: true });
  check.number("rejectionProbability", contract.rejectionProbability, CHANCE);
  if (contract.rejectionProbability && contract.count > MOST_UNCERTAIN_TRUCKS) {
    check.fail(
      "count",
      `got ${contract.count}, but trucks that may reject are drawn by lot; give ${MOST_UNCERTAIN_TRUCKS} at most`,
    );
  }
  if (!check.oneOf("kind", contract.kind, KINDS)) return;
  if (contract.kind === "routes") {
    if (!Array.isArray(contract.routes) || !contract.routes.every(Array.isArray)) {
      check.fail("routes", `got ${showValue(contract.routes)}, expected a list of lists of load ids`);
      return;
    }
    for (const [at, route] of contract.routes.entries()) {
      for (const [stop, id] of route.entries()) findLoad(check, `routes[${at}][${stop}]`, id, positionOf);
      if (new Set(route).size < route.length) check.fail(`routes[${at}]`, "lists a load twice; keep one of them");
    }
  } else if (contract.kind === "network") {
    if (!Array.isArray(contract.steps)) {
      check.fail("steps", `got ${showValue(contract.steps)}, expected a list of steps`);
      return;
    }
    for (const [at, { loadId }] of contract.steps.entries()) {
      if (loadId !== undefined) findLoad(check, `steps[${at}].loadId`, loadId, positionOf);
    }
  } else if (contract.kind === "tour") {
    checkTourTerms(check, contract);
    checkName(check, "equipment", contract.equipment);
    if (Number.isFinite(contract.shiftStart + contract.shiftEnd))
      checkWindow(check, "shiftStart", "shiftEnd", contract.shiftStart, contract.shiftEnd);
  } else {
    checkWindow(check, "shiftStart", "shiftEnd", contract.shiftStart, contract.shiftEnd);
    for (const field of ["origin", "destination", "equipment"] as const) checkName(check, field, contract[field]);
  }
}

function locatePairs(
  check: InputCheck,
  pairs: readonly Pair[],
  positionOf: ReadonlyMap<string, number>,
): PairPositions {
  const locate = (field: keyof Pair): Int32Array =>
    Int32Array.from(pairs, (pair, at) => findLoad(check.within("pairs", at), field, pair[field], positionOf));
  return { outboundLoads: locate("outboundLoadId"), returnLoads: locate("returnLoadId") };
}

function checkPairs(check: InputCheck, { outboundLoads, returnLoads }: PairPositions, loadCount: number): void {
  if (outboundLoads.length !== returnLoads.length) {
    check.within("pairs").fail("", "outboundLoads and returnLoads differ in length");
    return;
  }
  const position = { whole: true, min: 0, max: loadCount - 1 };
  const isPosition = (value: number): boolean => value >>> 0 === value && value < loadCount;
  for (let at = 0; at < outboundLoads.length; at++) {
    if (outboundLoads[at] !== returnLoads[at] && isPosition(outboundLoads[at]!) && isPosition(returnLoads[at]!))
      continue;
    check.within("pairs", at).number("outboundLoads", outboundLoads[at], position);
    if (check.number("returnLoads", returnLoads[at], position) && outboundLoads[at] === returnLoads[at]) {
      check.fail("returnLoadId", "pairs a load with itself; name another load or remove the pair");
    }
  }
}

/** Throws an `InputError` with every fault in the problem. */
export function checkProblem({ loads, contracts, pairs, travel }: ContractProblem): CheckedProblem {
  for (const [name, list] of Object.entries({ loads, contracts })) {
    if (!Array.isArray(list) || !list.every((item) => typeof item === "object" && item !== null)) {
      throw new InputError(name, `got ${showValue(list)}, expected a list of objects`);
    }
  }
  const check = new InputCheck();
  const positionOf = checkIds(check, "loads", loads);
  const money = moneyRule(loads);
  checkIds(check, "contracts", contracts);
  for (let at = 0; at < loads.length; at++) checkLoad(check.within("loads", at), loads[at]!, money);
  for (const [at, contract] of contracts.entries())
    checkContract(check.within("contracts", at), contract, positionOf, money);
  checkTravel(check, travel);
  const positions = pairs && ("outboundLoads" in pairs ? pairs : locatePairs(check, pairs, positionOf));
  check.finish();
  if (positions) checkPairs(check, positions, loads.length);
  check.finish();
  return { loads, contracts, pairs: positions, travel, positionOf };
}

/** 1 for each load in any of the named lists of ids. */
export function markGone({ loads, positionOf }: CheckedProblem, lists: Record<string, readonly string[]>): Uint8Array {
  const check = new InputCheck();
  const isGone = new Uint8Array(loads.length);
  for (const [list, ids] of Object.entries(lists)) {
    if (typeof ids !== "object" || !(Symbol.iterator in ids))
      throw new InputError(list, `got ${showValue(ids)}, expected a list of load ids`);
    for (const [at, id] of [...ids].entries()) {
      const position = positionOf.get(id);
      if (position !== undefined) isGone[position] = 1;
      else check.within(list, at).fail("", `no load has the id ${showValue(id)}; mend or remove it`);
    }
  }
  check.finish();
  return isGone;
}
