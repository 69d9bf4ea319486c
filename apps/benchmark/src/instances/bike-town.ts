// A synthetic bike share for the bundled example: three weeks of mornings on which people ride from homes to offices.

import { join } from "node:path";
import { drawCount, greatCircleMiles, poissonChances, randomStream } from "@freightopt/foundation";
import { type Cell, writeTable } from "@freightopt/tables";

/** Each with how many trips start there, and end there, against the others. */
const DISTRICTS = [
  { name: "Rail Station", north: 0.4, east: -0.9, stations: 2, starts: 7, ends: 1 },
  { name: "Hillside", north: 1, east: 0.3, stations: 4, starts: 3, ends: 0.4 },
  { name: "Riverside", north: -0.8, east: -0.3, stations: 4, starts: 2, ends: 1 },
  { name: "Market", north: 0, east: 0.1, stations: 3, starts: 1, ends: 5 },
  { name: "Campus", north: -0.2, east: 1, stations: 3, starts: 0.6, ends: 3 },
];
const FIRST_MONDAY = Date.UTC(2025, 5, 2);
const TRIPS_A_MORNING = 130;
const RIDING_MILES_PER_MINUTE = 0.11;

export async function writeBikeTown(folder: string, seed: number): Promise<string[]> {
  const random = randomStream(seed, "bike town");
  const degrees = (centre: number, miles: number, perDegree: number): number =>
    Number((centre + (miles + random.between(-0.35, 0.35)) / perDegree).toFixed(5));
  const stations = DISTRICTS.flatMap(({ name, north, east, stations: length, starts, ends }) =>
    Array.from({ length }, (_, at) => ({
      name: `${name} ${at + 1}`,
      latitude: degrees(41, north, 69),
      longitude: degrees(-90, east, 52),
      capacity: random.integer(14, 22),
      starts,
      ends,
    })),
  );
  const [origins, destinations] = (["starts", "ends"] as const).map((side) => {
    const total = stations.reduce((sum, station) => sum + station[side], 0);
    return stations.map((station) => station[side] / total);
  });
  const trips: [start: string, end: string, from: string, to: string][] = [];
  const idOf = (station: number): string => String(101 + station);
  for (let day = 0; day < 19; day++) {
    if (day % 7 >= 5) continue;
    const stamp = (minute: number): string =>
      new Date(FIRST_MONDAY + (1440 * day + minute) * 60_000).toISOString().slice(0, 16).replace("T", " ");
    for (let left = drawCount(poissonChances(TRIPS_A_MORNING * random.between(0.8, 1.2)), random); left > 0; left--) {
      const [from, to] = [drawCount(origins!, random), drawCount(destinations!, random)];
      const start = 480 + Math.floor(180 * Math.min(random.next(), random.next() + 0.3));
      const minutes = random.between(2, 8) + greatCircleMiles(stations[from]!, stations[to]!) / RIDING_MILES_PER_MINUTE;
      trips.push([stamp(start), stamp(start + Math.round(minutes)), idOf(from), idOf(to)]);
    }
  }
  const tables: Record<string, [header: string[], rows: Cell[][]]> = {
    "stations.csv": [
      ["station_id", "name", "lat", "lon", "capacity", "bikes_available"],
      stations.map(({ name, latitude, longitude, capacity }, at) => [
        idOf(at),
        name,
        latitude,
        longitude,
        capacity,
        random.integer(5, 12),
      ]),
    ],
    "trips.csv": [["start_time", "end_time", "start_station_id", "end_station_id"], trips.sort()],
    "trucks.csv": [
      ["truck_id", "station_id", "capacity", "on_board"],
      [
        ["Van A", "111", 16, 4],
        ["Van B", "114", 12, 0],
      ],
    ],
  };
  for (const [name, [header, rows]] of Object.entries(tables)) await writeTable(join(folder, name), header, rows);
  return Object.keys(tables).map((name) => join(folder, name));
}
