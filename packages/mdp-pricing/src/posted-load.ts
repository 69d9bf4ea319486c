import { InputCheck, type NumberRule, showValue } from "@freightopt/foundation";
import {
  type BookingCurve,
  bookingProbability,
  CURVE_FIELDS,
  checkCurve,
  curveFields,
  isList,
  isRecord,
  type PointsCurve,
  PRICE,
  PROBABILITY,
  unitOf,
} from "./curve.js";
import { allowsSomePrice, checkPriceRules, type PriceRules } from "./price-rules.js";

/** A load on the board. In each round it is booked with the chance `arrivalProbability × curve(price)`. */
export interface PostedLoad {
  /** One curve for all rounds, or one for each. */
  readonly curve: BookingCurve | readonly BookingCurve[];
  /** Default: the length of a list given by round, or else 1. At 0 the board has closed. */
  readonly rounds?: number;
  /** The chance that a carrier sees the load in a round; one for all rounds, or one for each. Default 1. */
  readonly arrivalProbability?: number | readonly number[];
  readonly priceRules?: PriceRules;
}

const MAX_ROUNDS = 1000;
export const ROUNDS: NumberRule = { whole: true, min: 0, max: MAX_ROUNDS };

export function roundCount({ curve, rounds, arrivalProbability }: PostedLoad): number {
  if (rounds !== undefined && rounds !== null) return rounds;
  if (isList(curve)) return curve.length;
  return isList(arrivalProbability) ? arrivalProbability.length : 1;
}

/** What a field that may be given by round holds for a round, counted from 0. */
export function inRound<Value>(field: Value | readonly Value[], round: number): Value {
  return (isList(field) ? field[round] : field) as Value;
}

export const unitOfLoad = ({ curve }: PostedLoad): number => unitOf(inRound(curve, 0));

/** The chance that the load is booked at `price` in a round, counted from 1. */
export function chanceInRound({ curve, arrivalProbability }: PostedLoad, round: number, price: number): number {
  return inRound(arrivalProbability ?? 1, round - 1) * bookingProbability(inRound(curve, round - 1), price);
}

/** One row of a curve table serves all the rounds, unless something is given by round. */
export function rowCount({ curve, arrivalProbability }: PostedLoad, rounds: number): number {
  return isList(curve) || isList(arrivalProbability) ? rounds : 1;
}

const roundFields: (ReturnType<typeof curveFields> & { arrival: string })[] = [];

function fieldsOfRound(round: number) {
  roundFields[round] ??= { ...curveFields(`curve[${round}]`), arrival: `arrivalProbability[${round}]` };
  return roundFields[round];
}

/** How many entries of the list to check. With `rounds: 0` none is ever read. */
function checkLength(check: InputCheck, field: string, length: number, rounds: number | undefined): number {
  if (rounds === 0) return 0;
  if (length > MAX_ROUNDS) check.fail(field, `got a list of ${length}, expected at most ${MAX_ROUNDS} rounds`);
  else if (rounds !== undefined && length !== rounds) {
    check.fail(field, `got a list of ${length}, expected one entry for each of the ${rounds} rounds, or no list`);
  }
  return Math.min(length, MAX_ROUNDS);
}

/** Checks the fields that may be given by round. `rounds` is `undefined` when it is itself at fault. */
export function checkCarrierSupply(
  check: InputCheck,
  { curve, arrivalProbability }: PostedLoad,
  rounds: number | undefined,
  seenPoints: Set<PointsCurve>,
): void {
  if (isList(curve)) {
    const length = checkLength(check, "curve", curve.length, rounds);
    for (let round = 0; round < length; round++) checkCurve(check, fieldsOfRound(round), curve[round]!, seenPoints);
  } else checkCurve(check, CURVE_FIELDS, curve, seenPoints);
  if (isList(arrivalProbability)) {
    const length = checkLength(check, "arrivalProbability", arrivalProbability.length, rounds);
    for (let round = 0; round < length; round++) {
      check.number(fieldsOfRound(round).arrival, arrivalProbability[round], PROBABILITY);
    }
  } else if (arrivalProbability !== undefined) check.number("arrivalProbability", arrivalProbability, PROBABILITY);
}

export function checkPostedLoad(check: InputCheck, load: PostedLoad, seenPoints: Set<PointsCurve>): void {
  if (!isRecord(load)) {
    check.fail("", `got ${showValue(load)}, expected a load with a curve`);
    return;
  }
  const roundsValid = load.rounds === undefined || check.number("rounds", load.rounds, ROUNDS);
  checkCarrierSupply(check, load, roundsValid ? roundCount(load) : undefined, seenPoints);
  checkPriceRules(check, load.priceRules, unitOfLoad(load));
}

const FIRST_ROUND: NumberRule = { whole: true, min: 1 };

/**
 * The load as it stands from `firstRound` (counted from 1) on, with its other fields kept. Past the last round it has
 * `rounds: 0`. Under `neverFall`, `lastPostedPrice` becomes a floor; if the ceiling then leaves no price, the load
 * keeps its rounds but gets an `arrivalProbability` of 0, so that nothing is posted.
 */
export function laterRounds<Load extends PostedLoad>(load: Load, firstRound: number, lastPostedPrice?: number): Load {
  const check = new InputCheck();
  check.number("firstRound", firstRound, FIRST_ROUND);
  if (lastPostedPrice !== undefined) check.number("lastPostedPrice", lastPostedPrice, PRICE);
  check.finish();
  const { curve, arrivalProbability, priceRules } = load;
  const later: { -readonly [Field in keyof PostedLoad]: PostedLoad[Field] } = {
    rounds: Math.max(0, roundCount(load) - firstRound + 1),
  } as PostedLoad;
  if (isList(curve)) later.curve = curve.slice(firstRound - 1);
  if (isList(arrivalProbability)) later.arrivalProbability = arrivalProbability.slice(firstRound - 1);
  if (priceRules?.neverFall && lastPostedPrice !== undefined) {
    const raised = { ...priceRules, floor: Math.max(priceRules.floor ?? 0, lastPostedPrice) };
    if (raised.floor <= (raised.ceiling ?? Infinity) && allowsSomePrice(raised, unitOfLoad(load)))
      later.priceRules = raised;
    else later.arrivalProbability = 0;
  }
  return { ...load, ...later };
}
