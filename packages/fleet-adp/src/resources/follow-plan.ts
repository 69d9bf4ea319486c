import { SolverError } from "@freightopt/foundation";
import type { Book } from "../exact/book.js";
import { type RouteLeg, replay } from "../exact/replay.js";
import { gapIn } from "../model/money-unit.js";
import { type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { Trip } from "../queueing/trips.js";
import { delayCostOf, latePenaltyOf, type Setting } from "./setting.js";

export interface ResourceLeg<Attributes> extends RouteLeg {
  /** As the leg ends. */
  readonly attributes: Attributes;
}

export interface FollowedPlan<Attributes> {
  /** By resource. */
  readonly legs: readonly (readonly ResourceLeg<Attributes>[])[];
  readonly declined: readonly { readonly loadId: string; readonly count: number }[];
  readonly latePenalties: number;
}

/** Takes one resource through its trips on its exact attributes. `charges` are the rules' own costs. */
function legsOf<Attributes>(
  setting: Setting<Attributes>,
  resource: number,
  trips: readonly Trip[],
): { legs: ResourceLeg<Attributes>[]; charges: number } {
  const { network, rules, loads } = setting;
  const { lanes, locations } = network;
  const { type } = setting.resources[resource]!;
  let { location, period, attributes } = setting.resources[resource]!;
  const legs: ResourceLeg<Attributes>[] = [];
  let charges = 0;
  const add = (action: RouteLeg["action"], to: number, arrivalPeriod: number, profit: number, load = NONE): void => {
    const [origin, destination] = [locations[location]!, locations[to]!];
    legs.push({
      action,
      period,
      arrivalPeriod,
      origin,
      destination,
      loadId: loads[load]?.id ?? null,
      profit,
      attributes,
    });
    [location, period] = [to, arrivalPeriod];
  };
  const waitUntil = (until: number): void => {
    for (let now = period; now < until; now++) attributes = rules.wait(attributes, now, location);
    if (until > period)
      add("wait", location, until, 0 - (until - period) * network.waitingCost[slotOf(network, type, location)]!);
  };
  for (const { period: departure, lane, load } of trips) {
    waitUntil(departure);
    const outcome =
      departure === period && lanes.origin[lane] === location && rules.move(attributes, period, lane, load);
    if (!outcome)
      throw new SolverError(
        `a move in period ${departure} breaks the rules when it is replayed; they must give one answer to one question`,
      );
    const { periods = lanes.periods[lane]!, cost = 0 } = outcome;
    const earnings =
      load === NONE ? -network.emptyCost[type * lanes.count + lane]! : profitOf(network, type, loads[load]!);
    attributes = outcome.attributes;
    charges += cost;
    add(
      load === NONE ? "empty" : "load",
      lanes.destination[lane]!,
      period + periods,
      earnings - cost - delayCostOf(network, type, period, lane, periods) + 0,
      load,
    );
  }
  waitUntil(network.periods + 1);
  return { legs, charges };
}

/** Checks a plan against the rules, has the fleet's simulator judge and score it, and gives it in the user's names. */
export async function followPlan<Attributes>(
  stated: Network,
  book: Book,
  setting: Setting<Attributes>,
  plan: { readonly profit: number; readonly trips: readonly Trip[] },
): Promise<FollowedPlan<Attributes>> {
  const byResource = setting.resources.map((): Trip[] => []);
  const left = setting.loads.map(({ count }) => count);
  let latePenalties = 0;
  for (const trip of plan.trips) {
    byResource[trip.resource]!.push(trip);
    if (trip.load === NONE) continue;
    left[trip.load]!--;
    latePenalties += latePenaltyOf(setting, trip.load, trip.period);
  }
  for (const [load, count] of left.entries()) latePenalties += count * latePenaltyOf(setting, load);
  const followed = byResource.map((trips, resource) => legsOf(setting, resource, trips));
  const earned = followed.reduce((sum, { legs }) => legs.reduce((own, { profit }) => own + profit, sum), 0);
  if (gapIn(stated.moneyUnit, plan.profit, earned - latePenalties) > 1e-6)
    throw new SolverError(
      `the plan was to earn ${plan.profit}, but earns ${earned - latePenalties} when it is replayed`,
    );
  const { declined } = await replay(stated, book, {
    profit: followed.reduce((sum, { charges }) => sum + charges, earned),
    itineraries: book.vehicles.flatMap(({ pool }, resource) =>
      pool === undefined ? [] : [{ pool, count: 1, steps: byResource[resource]! }],
    ),
  });
  return { legs: followed.map(({ legs }) => legs), declined, latePenalties };
}
