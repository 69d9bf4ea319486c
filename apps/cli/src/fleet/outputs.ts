import type { Dispatch, FleetProblem, RouteLeg, VehicleValue } from "@freightopt/fleet-adp";
import type { Cell } from "@freightopt/tables";
import { tableOf, tidy } from "../shell/outputs.js";

export type DeclinedLoad = NonNullable<FleetProblem["loads"]>[number] & { readonly count: number };

export function declinedLoads({ loads = [] }: FleetProblem, declined: Dispatch["declined"]): DeclinedLoad[] {
  const byId = new Map(loads.map((load) => [load.id, load]));
  return declined.map(({ loadId, count }) => ({ ...byId.get(loadId)!, count }));
}

export const declinedTable = (loads: readonly DeclinedLoad[]): Iterable<string> =>
  tableOf(loads, {
    load_id: (load) => load.id,
    origin: (load) => load.origin,
    destination: (load) => load.destination,
    period: (load) => load.period,
    count: (load) => load.count,
    profit: (load) => load.profit,
  });

interface Named {
  readonly vehicle: string;
  readonly type: string;
}

export const legsOf = <Leg>(routes: readonly (Named & { readonly legs: readonly Leg[] })[]): (Named & Leg)[] =>
  routes.flatMap(({ vehicle, type, legs }) => legs.map((leg) => ({ vehicle, type, ...leg })));

export const LEG_COLUMNS: Record<string, (leg: Named & RouteLeg) => Cell> = {
  vehicle_id: (leg) => leg.vehicle,
  type: (leg) => leg.type,
  period: (leg) => leg.period,
  action: (leg) => leg.action,
  origin: (leg) => leg.origin,
  destination: (leg) => leg.destination,
  arrival_period: (leg) => leg.arrivalPeriod,
  load_id: (leg) => leg.loadId,
  profit: (leg) => tidy(leg.profit),
};

export const valuesTable = (values: readonly VehicleValue[]): Iterable<string> =>
  tableOf(values, {
    type: (each) => each.type,
    location: (each) => each.location,
    period: (each) => each.period,
    value: (each) => Math.round(each.value * 100) / 100,
  });
