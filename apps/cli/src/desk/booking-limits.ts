import type { Plan } from "@freightopt/dual-frank-wolfe";
import { counted } from "../shell/format.js";

/** By load id, its group's number and limit. */
export const groupsByLoad = ({ bookingLimits = [] }: Plan): Map<string, [group: number, limit: number]> =>
  new Map(bookingLimits.flatMap(({ loadIds, limit }, at) => loadIds.map((id) => [id, [at + 1, limit]])));

/** What the desk must do about a plan's limits, if it has any. */
export function describeLimits({ bookingLimits, firstRound }: Plan): string | undefined {
  if (!bookingLimits) return undefined;
  if (bookingLimits.length === 0) return "No posting needs a booking limit, so these prices can be left up.";
  return (
    `These prices are not safe to leave up. prices.csv has ${counted(bookingLimits.length, "group")} of postings: once a group has its ` +
    `booking_limit of bookings${firstRound > 1 ? `, counted from round ${firstRound} on` : ""}, take the rest of it down.`
  );
}
