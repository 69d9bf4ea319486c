import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import {
  type Capacity,
  type Forecast,
  type ListedRequest,
  PACINGS,
  type PacingStep,
  PRICE_UPDATES,
  type RationingOptions,
  type RationingProblem,
} from "./problem.js";

const MOST_REQUESTS = 1_000_000;
const LARGEST = 1e12;
const AMOUNT = { min: 0, max: LARGEST };
const SCALE = { above: 0, max: LARGEST, optional: true };

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

export function requireList(place: string, list: unknown): void {
  if (!Array.isArray(list) || !list.every(isObject))
    throw new InputError(place, `got ${showValue(list)}, expected a list of objects`);
}

function checkId(check: InputCheck, field: string, id: unknown, seen?: Set<unknown>): void {
  if (typeof id !== "string" || id === "") check.fail(field, `got ${showValue(id)}, expected an id as text`);
  else if (seen?.has(id)) check.fail(field, `${showValue(id)} is used twice; give each its own id`);
  seen?.add(id);
}

export function checkForecast(forecast: Forecast): void {
  const check = new InputCheck().within("forecast");
  const count = { whole: true, min: 1, max: MOST_REQUESTS };
  const hasMin = check.number("minRequests", forecast?.minRequests, count);
  if (
    check.number("maxRequests", forecast?.maxRequests, count) &&
    hasMin &&
    forecast.maxRequests < forecast.minRequests
  )
    check.fail(
      "maxRequests",
      `got ${forecast.maxRequests}, below the least count of ${forecast.minRequests}; swap them`,
    );
  check.finish();
}

export function checkCapacity(capacity: readonly Capacity[]): void {
  requireList("capacity", capacity);
  const check = new InputCheck();
  const ids = new Set();
  for (const [at, { id, amount, maxUse }] of capacity.entries()) {
    checkId(check.within("capacity", at), "id", id, ids);
    check.number("amount", amount, AMOUNT);
    check.number("maxUse", maxUse, SCALE);
  }
  check.finish();
}

export function checkSteps(steps: readonly PacingStep[]): void {
  requireList("pacing", steps);
  const check = new InputCheck();
  let before: PacingStep = { lastRequest: 0, share: 1 };
  let total = 0;
  for (const [at, step] of steps.entries()) {
    const count = { whole: true, min: before.lastRequest + 1, max: MOST_REQUESTS };
    check.within("pacing", at).number("lastRequest", step.lastRequest, count);
    check.number("share", step.share, { above: 0, max: before.share, hint: "the pace may never rise" });
    check.finish();
    total += step.share * (step.lastRequest - before.lastRequest);
    before = step;
  }
  if (total === 0 || total > 1 + 1e-9)
    throw new InputError("pacing", `uses ${total} times the capacity in all, expected above 0 and up to 1`);
}

export function checkSetUp(problem: RationingProblem, options: RationingOptions): void {
  checkCapacity(problem?.capacity);
  checkForecast(problem.forecast);
  const { pacing = "optimal", update = "subgradient", startPrice, priceStep } = options;
  const check = new InputCheck();
  if (Array.isArray(pacing)) checkSteps(pacing);
  else check.oneOf("pacing", pacing, PACINGS);
  check.oneOf("update", update, PRICE_UPDATES);
  check.number("maxReward", problem.maxReward, SCALE);
  check.number("priceStep", priceStep, SCALE);
  check.number("startPrice", startPrice, { ...AMOUNT, optional: true });
  if (update === "multiplicative" && !(startPrice ?? problem.maxReward))
    check.fail("startPrice", "a multiplicative price never leaves 0; give a start above 0, or only the largest reward");
  check.finish();
}

/** `place` is where the request is in the caller's arguments. */
export function checkRequest(place: string, request: ListedRequest, capacityIds: { has(id: string): boolean }): void {
  requireList(`${place}.options`, request?.options);
  const check = new InputCheck().within(place);
  checkId(check, "id", request.id);
  const ids = request.options.length > 1 ? new Set() : undefined;
  for (const [at, { id, reward, uses }] of request.options.entries()) {
    checkId(check.within(`${place}.options`, at), "id", id, ids);
    check.number("reward", reward, { min: -LARGEST, max: LARGEST });
    if (!isObject(uses)) check.fail("uses", `got ${showValue(uses)}, expected amounts by the id of the capacity`);
    for (const capacityId of isObject(uses) ? Object.keys(uses) : []) {
      if (capacityIds.has(capacityId)) check.number(`uses.${capacityId}`, uses[capacityId], AMOUNT);
      else check.fail("uses", `no capacity has the id ${showValue(capacityId)}; mend the id or add the capacity`);
    }
  }
  check.finish();
}
