import { greatCircleMiles, InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkList, Names, sum } from "@freightopt/foundation/internal";
import { chancesOf } from "../model/random-quantity.js";
import { exactSavings, type Move, type Savings, savingOf, type Terms } from "./dispatch.js";
import type { FailureRisk, SparesProblem, Substation } from "./problem.js";

const MOST_BANKS = 2000;
const AMOUNT = { min: 0, max: 1e15 };
const OPTIONAL_AMOUNT = { ...AMOUNT, optional: true };
const DAYS = { min: 0.001, max: 1e6, optional: true };
const AMOUNTS = [
  "purchasePrice",
  "holdingCost",
  "onSiteDays",
  "fixedDays",
  "daysPerMile",
  "fixedCost",
  "costPerMile",
] as const;

/** A checked problem, by bank number and stretched to the lead time. A spare goes by the number of the bank that keeps it. */
export interface Grid extends Terms {
  readonly banks: Names;
  readonly substations: Names;
  readonly substationOf: readonly number[];
  readonly ownerOf: readonly number[];
  readonly chances: readonly number[];
  readonly congestionCosts: readonly number[];
  readonly isSingleFailure: boolean;
  readonly purchasePrice: number;
  /** By spare and bank. Null where the spare cannot go. */
  readonly moves: readonly (readonly (Move | null)[])[];
  readonly savings: Savings;
}

/** Undefined if none is given, or if it is faulty. */
function chanceOf(check: InputCheck, risk: FailureRisk): number | undefined {
  const { failureProbability, pastFailures, pastHorizons, failures } = risk;
  const forms = [failureProbability, pastFailures ?? pastHorizons, failures].filter((form) => form !== undefined);
  if (forms.length === 0) return undefined;
  if (forms.length > 1) check.fail("failureProbability", "is given in more than one form; keep one");
  if (failures !== undefined) return 1 - (chancesOf(check, "failures", failures)?.[0] ?? 1);
  if (failureProbability !== undefined) {
    check.number("failureProbability", failureProbability, { min: 0, max: 1, hint: "write 5% as 0.05" });
    return failureProbability;
  }
  if (check.number("pastHorizons", pastHorizons, { above: 0 }))
    check.number("pastFailures", pastFailures, {
      min: 0,
      max: pastHorizons,
      hint: "count the horizons with a failure",
    });
  return pastFailures! / pastHorizons!;
}

function failureChances(check: InputCheck, { banks, units = [] }: SparesProblem, names: Names): number[] {
  const chances = banks.map((bank, at) => chanceOf(check.within("banks", at), bank));
  const hasOwn = chances.map((chance) => chance !== undefined);
  const seen = new Set<string>();
  for (const [at, unit] of units.entries()) {
    const bank = names.find(check.within("units", at), "bank", unit.bank, "the banks");
    const chance = chanceOf(check, unit);
    const key = `${bank} ${unit.transformer}`;
    if (unit.transformer !== undefined && seen.has(key))
      check.fail("transformer", `${showValue(unit.transformer)} comes twice in its bank; keep one`);
    seen.add(key);
    if (chance === undefined) check.fail("failureProbability", "is missing; give it, or past failures and horizons");
    else if (bank === undefined) continue;
    else if (hasOwn[bank])
      check.fail("bank", `${showValue(unit.bank)} has a chance of its own; drop that, or its units`);
    else chances[bank] = 1 - (1 - (chances[bank] ?? 0)) * (1 - chance);
  }
  for (const [at, chance] of chances.entries())
    if (chance === undefined)
      check
        .within("banks", at)
        .fail("failureProbability", "is missing; give it, past failures and horizons, or the bank's units");
  return chances as number[];
}

/** By the substations from and to. */
function movesBetween(check: InputCheck, problem: SparesProblem, names: Names): (Move | null)[][] {
  const { transfers = [], substations = [], onSiteDays = 0 } = problem;
  const { fixedDays = 0, daysPerMile = 0, fixedCost = 0, costPerMile = 0 } = problem;
  const places: (Substation | undefined)[] = [];
  for (const [at, place] of substations.entries()) {
    const own = names.find(check.within("substations", at), "substation", place.substation, "the banks' substations");
    check.number("latitude", place.latitude, { min: -90, max: 90 });
    check.number("longitude", place.longitude, { min: -180, max: 180 });
    if (own === undefined) continue;
    if (places[own]) check.fail("substation", `${showValue(place.substation)} comes twice; keep one`);
    places[own] = place;
  }
  const listed = names.list.map((): (Move | undefined)[] => []);
  for (const [at, { from, to, transportCost = 0, transferDays }] of transfers.entries()) {
    const start = names.find(check.within("transfers", at), "from", from, "the banks' substations");
    const end = names.find(check, "to", to, "the banks' substations");
    check.number("transportCost", transportCost, AMOUNT);
    check.number("transferDays", transferDays, AMOUNT);
    if (start === undefined || end === undefined) continue;
    if (listed[start]![end]) check.fail("to", `${showValue(from)} to ${showValue(to)} comes twice; keep one`);
    listed[start]![end] = { transportCost, transferDays };
  }
  check.within("");
  if (names.list.length > 1 && transfers.length + substations.length === 0)
    check.fail("transfers", "is missing; list the transfers between substations, or give the substations' coordinates");
  if (substations.length > 0 && (problem.fixedDays ?? problem.daysPerMile) === undefined)
    check.fail("daysPerMile", "is missing; coordinates need it, or fixed days, to give a transfer's time");
  check.finish();
  return listed.map((row, from) =>
    listed.map((back, to) => {
      const given = row[to] ?? back[from];
      if (given || from === to) return given ?? { transportCost: 0, transferDays: onSiteDays };
      if (!places[from] || !places[to]) return null;
      const miles = greatCircleMiles(places[from], places[to]);
      return { transportCost: fixedCost + costPerMile * miles, transferDays: fixedDays + daysPerMile * miles };
    }),
  );
}

function checkSettings(check: InputCheck, problem: SparesProblem): void {
  for (const name of AMOUNTS) check.number(name, problem[name], OPTIONAL_AMOUNT);
  for (const name of ["horizonDays", "leadTimeDays"] as const) check.number(name, problem[name], DAYS);
  for (const name of ["spares", "maxSpares"] as const)
    check.number(name, problem[name], {
      whole: true,
      min: 0,
      max: problem.banks.length,
      optional: true,
      hint: "a bank keeps one spare at most",
    });
  for (const name of ["sharing", "singleFailure"] as const)
    if (typeof (problem[name] ?? true) !== "boolean")
      check.fail(name, `got ${showValue(problem[name])}, expected true or false`);
}

export function gridOf(problem: SparesProblem): Grid {
  checkList("banks", problem?.banks);
  for (const name of ["units", "transfers", "substations"] as const) checkList(name, problem[name], true);
  const { horizonDays = 365, leadTimeDays = horizonDays, sharing = true, singleFailure = false } = problem;
  if (problem.banks.length === 0 || problem.banks.length > MOST_BANKS)
    throw new InputError("banks", `has ${problem.banks.length} banks, expected 1 to ${MOST_BANKS}`);
  const check = new InputCheck();
  checkSettings(check, problem);
  const [banks, substations, owners] = [new Names(), new Names(), new Names()];
  const [substationOf, ownerOf]: [number[], number[]] = [[], []];
  for (const [at, { bank, substation = bank, owner, congestionCost }] of problem.banks.entries()) {
    const known = banks.list.length;
    if ((banks.add(check.within("banks", at), "bank", bank) ?? known) < known)
      check.fail("bank", `${showValue(bank)} comes twice; give each bank a name of its own`);
    substationOf.push(substations.add(check, "substation", substation)!);
    ownerOf.push(owner === undefined ? -1 : owners.add(check, "owner", owner)!);
    if (owner === undefined && !sharing) check.fail("owner", "is missing; without sharing, every bank needs one");
    check.number("congestionCost", congestionCost, AMOUNT);
  }
  check.finish();
  const given = failureChances(check, problem, banks);
  const between = movesBetween(check, problem, substations);
  const stretch = leadTimeDays / horizonDays;
  const chances = stretch === 1 ? given : given.map((chance) => 1 - (1 - chance) ** stretch);
  if (singleFailure && sum(chances) > 1 + 1e-9)
    throw new InputError(
      "singleFailure",
      `the failure chances sum to ${Number(sum(chances).toPrecision(6))}; make that 1 at most, or let banks fail independently`,
    );
  const terms = { horizonDays: leadTimeDays, holdingCost: stretch * (problem.holdingCost ?? 0) };
  const congestionCosts = problem.banks.map(({ congestionCost }) => stretch * congestionCost);
  const moves = substationOf.map((from, spare) =>
    substationOf.map((to, bank) => (sharing || ownerOf[spare] === ownerOf[bank] ? between[from]![to]! : null)),
  );
  return {
    ...terms,
    banks,
    substations,
    substationOf,
    ownerOf,
    chances,
    congestionCosts,
    moves,
    isSingleFailure: singleFailure,
    purchasePrice: stretch * (problem.purchasePrice ?? 0),
    savings: exactSavings(moves.map((row) => row.map((move, bank) => savingOf(move, congestionCosts[bank]!, terms)))),
  };
}
