// Stations from the General Bikeshare Feed Specification. Version 3 says "vehicles" where 2 says "bikes", and gives
// each name as a list of translations.

import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { readTextFile } from "../../shell/text-file.js";
import type { ListedStation } from "./listed-station.js";

type Entry = Readonly<Record<string, unknown>>;

const COUNT = { whole: true, min: 0, optional: true };

const isEntry = (value: unknown): value is Entry => typeof value === "object" && value !== null;

/** Some feeds give ids as numbers, and version 1 gives flags as 0 and 1. */
function textOf(value: unknown): string | undefined {
  const text: unknown = Array.isArray(value) ? value[0]?.text : value;
  return typeof text === "string" || typeof text === "number"
    ? String(text)
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim() || undefined
    : undefined;
}

const isOff = (flag: unknown): boolean => flag === false || flag === 0;

/** By id, each station of a feed with its place in the file. */
async function readFeed(path: string, feed: string): Promise<Map<string, { entry: Entry; place: string }>> {
  const expected = `a GBFS ${feed}.json`;
  const text = await readTextFile(path, { expected });
  let entries: unknown;
  try {
    entries = JSON.parse(text)?.data?.stations;
  } catch (error) {
    throw new InputError(
      path,
      `is not valid JSON (${(error as Error).message}); expected ${expected}, so save it again`,
    );
  }
  if (!Array.isArray(entries) || !entries.every(isEntry))
    throw new InputError(path, `has no list of stations at data.stations; expected ${expected}`);
  const check = new InputCheck();
  const byId = new Map<string, { entry: Entry; place: string }>();
  for (const [at, entry] of entries.entries()) {
    const [id, place] = [textOf(entry.station_id), `${path}, at data.stations[${at}]`];
    if (id === undefined) check.within(place).fail("station_id", `got ${showValue(entry.station_id)}, expected an id`);
    else if (byId.has(id)) check.within(place).fail("station_id", `${showValue(id)} is listed twice; keep one entry`);
    else byId.set(id, { entry, place });
  }
  check.finish();
  return byId;
}

/** A station is open if it both rents and takes back. Its capacity leaves out broken docks, and those under broken bikes. */
export async function readGbfs(informationPath: string, statusPath: string | undefined): Promise<ListedStation[]> {
  const information = await readFeed(informationPath, "station_information");
  const statuses = statusPath === undefined ? undefined : await readFeed(statusPath, "station_status");
  if (information.size > 0 && ![...information.values()].some(({ entry }) => "lat" in entry))
    throw new InputError(
      informationPath,
      "has no station with a lat; give station_information.json as --stations, and station_status.json as --status",
    );
  const check = new InputCheck();
  const stations = Array.from(information, ([id, { entry, place }]): ListedStation => {
    const numberAt = (owner: Entry, field: string, rule: Parameters<InputCheck["number"]>[2]): number | undefined => {
      const value = owner[field] ?? undefined;
      return check.number(field, value, rule) ? (value as number | undefined) : 0;
    };
    const status = statuses?.get(id);
    const now = status?.entry ?? {};
    const isOpen =
      (!statuses || status !== undefined) && ![now.is_installed, now.is_renting, now.is_returning].some(isOff);
    check.within(status?.place ?? place);
    const bikesField = "num_vehicles_available" in now ? "num_vehicles_available" : "num_bikes_available";
    const bikes = numberAt(now, bikesField, { ...COUNT, optional: !status || !isOpen });
    const freeDocks = numberAt(now, "num_docks_available", COUNT);
    check.within(place);
    const listed = numberAt(entry, "capacity", COUNT);
    // A virtual station may state no docks at all, and then has room for whatever comes.
    const unstated = status || !isOpen ? 1e6 : undefined;
    const capacity = freeDocks === undefined ? (listed ?? unstated) : freeDocks + (bikes ?? 0);
    if (capacity === undefined) check.fail("capacity", "is missing; add it, or give station_status.json with --status");
    return {
      id,
      name: textOf(entry.name) ?? id,
      shortName: textOf(entry.short_name),
      latitude: numberAt(entry, "lat", { min: -90, max: 90 })!,
      longitude: numberAt(entry, "lon", { min: -180, max: 180 })!,
      capacity: Math.max(capacity ?? 0, bikes ?? 0),
      bikes,
      isOpen,
      place: () => place,
    };
  });
  check.finish();
  return stations;
}
