import { type Coordinates, greatCircleMiles, nameKey } from "@freightopt/foundation";
import type { RowOf, TableSource } from "@freightopt/tables";
import type { TableReader } from "../shell/table-reader.js";
import { type laneColumns, placeColumns } from "./columns.js";

/** Roads are about a fifth longer than the crow flies. */
const ROAD_FACTOR = 1.2;

type Ends = { readonly origin: string | undefined; readonly destination: string | undefined };

/** A row's miles: as given, or else from its coordinates, or else from those of its places. 0 counts as not given. */
export type Mileage = (row: RowOf<typeof laneColumns>, ends: Ends) => number | undefined;

const pointOf = (latitude: number | undefined, longitude: number | undefined): Coordinates | undefined =>
  latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };

/** Reads the optional `places` table. A name that it gives twice, far apart, locates nothing. */
export async function readMileage(source: TableSource | undefined, reader: TableReader): Promise<Mileage> {
  const places = new Map<string, Coordinates | undefined>();
  for (const { place, ...point } of (source && (await reader.read(source, placeColumns)))?.rows ?? []) {
    const key = nameKey(place);
    if (!places.has(key)) places.set(key, point);
    else if (places.get(key) && greatCircleMiles(places.get(key)!, point) > 25) places.set(key, undefined);
  }
  const locate = (name: string | undefined): Coordinates | undefined =>
    name && places.size > 0 ? places.get(nameKey(name)) : undefined;
  return (row, { origin, destination }) => {
    if (row.miles) return row.miles;
    const from = pointOf(row.origin_latitude, row.origin_longitude) ?? locate(origin);
    const to = pointOf(row.destination_latitude, row.destination_longitude) ?? locate(destination);
    return (from && to && Math.round(ROAD_FACTOR * greatCircleMiles(from, to))) || undefined;
  };
}
