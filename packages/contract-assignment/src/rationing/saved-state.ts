import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkRequest, checkSetUp, checkSteps, isObject, requireList } from "./check.js";
import { Ledger } from "./ledger.js";
import {
  type AnsweredRequest,
  OUTCOMES,
  type PacingStep,
  type RationingOptions,
  type RationingProblem,
} from "./problem.js";

const FORMAT = "freightopt-rationing";
const FORMAT_VERSION = 1;

/** What has been used, and the scales of the steps, follow from the answers and are not stored. */
export interface SavedState {
  readonly problem: RationingProblem;
  readonly options: RationingOptions;
  /** Stored, so that a day goes on at the same pace under a later release. */
  readonly steps: readonly PacingStep[];
  readonly prices: readonly number[];
  readonly answered: readonly AnsweredRequest[];
}

export const writeState = (state: SavedState): string =>
  `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, ...state })}\n`;

function checkState({ problem, options, steps, prices, answered }: SavedState): void {
  if (!isObject(options)) throw new InputError("options", `got ${showValue(options)}, expected an object`);
  checkSetUp(problem, options);
  checkSteps(steps);
  requireList("answered", answered);
  const check = new InputCheck();
  const least = options.update === "multiplicative" ? { above: 0 } : { min: 0 };
  if (!Array.isArray(prices) || prices.length !== problem.capacity.length)
    check.fail("prices", "expected one for each capacity");
  else for (const [at, price] of prices.entries()) check.within("prices", at).number("", price, least);

  const ledger = new Ledger(problem.capacity);
  const ids = new Set<string>();
  for (const [at, request] of answered.entries()) {
    checkRequest(`answered[${at}]`, request, ledger.positionOf);
    const { id, options: offered, decision } = request;
    check.within("answered", at);
    if (ids.size === ids.add(id).size) check.fail("id", `${showValue(id)} is answered twice`);
    if (!check.oneOf("decision.outcome", decision?.outcome, OUTCOMES)) continue;
    check.number("decision.reward", decision.reward ?? 0);
    check.number("decision.price", decision.price ?? 0);
    const taken = offered.find((option) => option.id === decision.optionId);
    const isSound = decision.outcome === "taken" ? taken && ledger.fits(taken) : decision.optionId === null;
    if (!isSound || decision.requestId !== id || decision.position !== at + 1)
      check.fail("decision", "does not fit its request or the capacity");
    else if (taken) ledger.take(taken);
  }
  check.finish();
}

/** Reads what `writeState` wrote, in this or any earlier release. */
export function readState(text: string): SavedState {
  let json: (SavedState & { format?: unknown; formatVersion?: unknown }) | null;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new InputError("state", `this is not a whole JSON file (${(error as Error).message}); give a saved state`);
  }
  if (json?.format !== FORMAT)
    throw new InputError("state", `this JSON has no "format": "${FORMAT}"; give a saved state`);
  if (json.formatVersion !== FORMAT_VERSION) {
    const found = `got ${showValue(json.formatVersion)}, but this release reads version ${FORMAT_VERSION}`;
    throw new InputError("state.formatVersion", `${found}; upgrade freightopt`);
  }
  try {
    checkState(json);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const issues = error.issues.map(({ place, message }) => ({
      place: `state.${place}`,
      message: `${message}; the state was changed after it was saved, so go back to a copy`,
    }));
    throw new InputError(issues, error.issueCount);
  }
  return json;
}
