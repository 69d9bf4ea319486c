import type { FleetProblem } from "@freightopt/fleet-adp";
import { nameKey } from "@freightopt/foundation";
import { counted } from "../shell/format.js";

export const totalCount = (rows: readonly { readonly count?: number }[]): number =>
  rows.reduce((sum, { count = 1 }) => sum + count, 0);

export function describeProblem({ fleet, lanes, periods }: FleetProblem): string {
  const names = new Set(lanes.flatMap(({ origin, destination }) => [origin, destination]));
  const places = new Set([...names].map(nameKey)).size;
  return `${counted(totalCount(fleet), "vehicle")}, ${counted(places, "place")} and ${counted(periods, "period")}`;
}
