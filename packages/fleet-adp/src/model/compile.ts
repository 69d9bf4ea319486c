import { InputCheck, showValue } from "@freightopt/foundation";
import { checkList, Names } from "@freightopt/foundation/internal";
import { COST, type CompiledLanes, compileLanes, MONEY, MOST_PERIODS } from "./compile-lanes.js";
import { COUNT, compileForecast, compileLoads, findLane, type Setting } from "./compile-loads.js";
import { moneyUnitOf } from "./money-unit.js";
import { type Inbound, type KnownLoad, type Network, NONE } from "./network.js";
import type { FleetProblem, Load, Vehicles, VehicleType } from "./problem.js";

const ONE_TYPE: readonly VehicleType[] = [{ type: "vehicle" }];

/** Without a table of types, the fleet's own are taken, at no cost per mile. */
function typesOf(
  check: InputCheck,
  { vehicleTypes, fleet }: FleetProblem,
): { types: Names; terms: readonly VehicleType[] } {
  const types = new Names();
  if (!vehicleTypes?.length) {
    for (const [at, { type }] of fleet.entries())
      if (type !== undefined) types.add(check.within("fleet", at), "type", type);
    if (types.list.length > 0) return { types, terms: types.list.map((type) => ({ type })) };
  }
  const terms = vehicleTypes?.length ? vehicleTypes : ONE_TYPE;
  for (const [at, { type, emptyCostPerMile, waitingCost }] of terms.entries()) {
    const known = types.list.length;
    if ((types.add(check.within("vehicleTypes", at), "type", type) ?? known) < known)
      check.fail("type", `${showValue(type)} comes twice; keep one`);
    check.number("emptyCostPerMile", emptyCostPerMile, COST);
    check.number("waitingCost", waitingCost, COST);
  }
  check.finish();
  return { types, terms };
}

type Prices = Pick<Network, "emptyCost" | "loadedProfit" | "waitingCost">;

function basePrices(
  check: InputCheck,
  problem: FleetProblem,
  { lanes, stated }: CompiledLanes,
  terms: readonly VehicleType[],
  locationCount: number,
): Prices {
  const emptyCost = new Float64Array(terms.length * lanes.count);
  const waitingCost = new Float64Array(terms.length * locationCount);
  for (const [type, { emptyCostPerMile = 0, waitingCost: waiting = 0 }] of terms.entries()) {
    waitingCost.fill(waiting, type * locationCount, (type + 1) * locationCount);
    for (const [lane, own] of stated.entries()) {
      const isBarred = own.allowsEmpty === false || lanes.origin[lane] === lanes.destination[lane];
      emptyCost[type * lanes.count + lane] = isBarred
        ? Infinity
        : (own.emptyCost ?? emptyCostPerMile * lanes.miles[lane]!);
    }
  }
  if (terms.some(({ emptyCostPerMile }) => emptyCostPerMile)) {
    for (const [at, { miles, emptyCost: own, allowsEmpty, origin, destination }] of problem.lanes.entries()) {
      if (miles === undefined && own === undefined && allowsEmpty !== false && origin !== destination)
        check
          .within("lanes", at)
          .fail("miles", "is missing, but empty moves cost by the mile; give the miles, or the lane's emptyCost");
    }
  }
  return { emptyCost, waitingCost, loadedProfit: new Float64Array(emptyCost.length).fill(Number.NaN) };
}

function applyRates(
  check: InputCheck,
  { rates = [] }: FleetProblem,
  setting: Setting,
  types: Names,
  prices: Prices,
): void {
  const { locations, lanes } = setting;
  const seen = new Set<string>();
  for (const [at, { origin, destination, emptyCost, loadedProfit, allowed = true, ...rate }] of rates.entries()) {
    const type = types.find(check.within("rates", at), "type", rate.type, "the vehicle types");
    check.number("emptyCost", emptyCost, COST);
    check.number("loadedProfit", loadedProfit, { ...MONEY, optional: true });
    const [from, to] = [
      locations.find(check, "origin", origin, "the lanes"),
      locations.find(check, "destination", destination, "the lanes"),
    ];
    if (type === undefined || from === undefined || to === undefined) continue;
    if (seen.size === seen.add(`${type} ${from} ${to}`).size)
      check.fail("destination", "this type has a rate on this lane already; keep one");
    const lane = from === to ? lanes.between(from, to) : findLane(check, setting, origin, destination);
    const [slot, own] = [type * locations.list.length + from, type * lanes.lanes.count + (lane ?? 0)];
    if (from === to) prices.waitingCost[slot] = allowed ? (emptyCost ?? prices.waitingCost[slot]!) : Infinity;
    if (lane === undefined) continue;
    prices.loadedProfit[own] = allowed || from === to ? (loadedProfit ?? Number.NaN) : -Infinity;
    if (prices.emptyCost[own] !== Infinity)
      prices.emptyCost[own] = allowed ? (emptyCost ?? prices.emptyCost[own]!) : Infinity;
  }
}

function suitabilityOf(
  check: InputCheck,
  { suitability = [] }: FleetProblem,
  types: Names,
  classes: Names | undefined,
): Float64Array {
  const rows = suitability.map(({ type, loadClass, factor }, at) => {
    check.within("suitability", at).number("factor", factor, { min: 0, max: 1 });
    return [
      types.find(check, "type", type, "the vehicle types"),
      classes!.add(check, "loadClass", loadClass),
      factor,
    ] as const;
  });
  const width = classes?.list.length ?? 0;
  const factors = new Float64Array(types.list.length * width);
  for (const [type, loadClass, factor] of rows)
    if (type !== undefined && loadClass !== undefined) factors[type * width + loadClass] = factor;
  return factors;
}

function vehiclesOf(check: InputCheck, setting: Setting, types: Names, vehicles: Vehicles): Inbound {
  const { location, availablePeriod = 1, count = 1, underWay } = vehicles;
  const type =
    vehicles.type === undefined && types.list.length === 1
      ? 0
      : types.find(check, "type", vehicles.type!, "the vehicle types")!;
  check.number("count", count, COUNT);
  check.number("availablePeriod", availablePeriod, { whole: true, min: 1, hint: "periods are counted from 1" });
  if (!underWay) {
    const place = setting.locations.find(check, "location", location, "the lanes")!;
    return { type, location: place, count, lane: NONE, departed: 0, due: availablePeriod, isLoaded: false };
  }
  const departed = underWay.departedPeriod;
  check.number("underWay.departedPeriod", departed, { whole: true, min: -MOST_PERIODS, max: setting.periods });
  if (vehicles.availablePeriod !== undefined)
    check.fail("availablePeriod", "stands beside a trip under way; give one of them");
  const lane = findLane(check, setting, underWay.origin, location, ["underWay.origin", "location"])!;
  const { destination, travelTimes, periods } = setting.lanes.lanes;
  const due = travelTimes[lane] ? undefined : Math.max(1, departed + periods[lane]!);
  return { type, location: destination[lane]!, count, lane, departed, due, isLoaded: false };
}

/**
 * Checks a problem and turns its names into indices. It throws an `InputError` with every fault of one table or more.
 * `histories` are other lists of loads on the same network.
 */
export function compile(
  problem: FleetProblem,
  histories: readonly (readonly Load[])[] = [],
): Network & { histories: KnownLoad[][] } {
  for (const name of ["lanes", "fleet", "vehicleTypes", "suitability", "rates", "loads", "forecast"] as const)
    checkList(name, problem?.[name], name !== "lanes" && name !== "fleet");
  for (const [at, loads] of histories.entries()) checkList(`histories[${at}]`, loads, false);
  const { periods, arrivals = "independent" } = problem;
  const check = new InputCheck();
  check.number("periods", periods, { whole: true, min: 1, max: MOST_PERIODS });
  check.oneOf("arrivals", arrivals, ["independent", "together"]);
  if (problem.lanes.length === 0) check.fail("lanes", "there are none; add one for each way that a vehicle can go");
  const locations = new Names();
  const lanes = compileLanes(check, problem.lanes, locations);
  const { types, terms } = typesOf(check, problem);
  const classes = problem.suitability?.length ? new Names() : undefined;
  const prices = basePrices(check, problem, lanes, terms, locations.list.length);
  const hasRate = (lane: number): boolean =>
    terms.some((_, type) => Number.isFinite(prices.loadedProfit[type * lanes.lanes.count + lane]));
  const setting = { periods, locations, lanes, classes, hasRate };
  applyRates(check, problem, setting, types, prices);
  const suitability = suitabilityOf(check, problem, types, classes);
  return {
    ...prices,
    moneyUnit: moneyUnitOf(
      [...(problem.loads ?? []), ...(problem.forecast ?? [])].map(({ profit }) =>
        typeof profit === "number" ? profit : 0,
      ),
      prices.loadedProfit,
      prices.emptyCost,
    ),
    periods,
    locations: locations.list,
    types: types.list,
    classes: classes?.list ?? [],
    lanes: lanes.lanes,
    suitability,
    arriveTogether: arrivals === "together",
    fleet: problem.fleet.map((vehicles, at) => vehiclesOf(check.within("fleet", at), setting, types, vehicles)),
    loads: compileLoads(check, setting, problem.loads ?? []),
    histories: histories.map((loads, at) => compileLoads(check, setting, loads, `histories[${at}]`)),
    // It comes last because it finishes the check.
    forecast: compileForecast(check, setting, problem.forecast ?? []),
  };
}
