import { readFileSync } from "node:fs";
import { join } from "node:path";
import { interval95 } from "@freightopt/foundation";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { answer, refusal, scratch } from "./harness.js";

const QUICK = ["--iterations", "20", "--samples", "5"];

/** Each morning three people ride from station 2, which is empty, to station 1. */
const tripsWith = (from, to, zone = "") =>
  [
    "started_at,ended_at,start_station_id,end_station_id",
    ...["02", "03"].flatMap((day) =>
      [1, 2, 3].map((minute) => `2025-06-${day} 08:4${minute}${zone},2025-06-${day} 08:55${zone},${from},${to}`),
    ),
  ].join("\n");

const STATIONS = "station_id,name,lat,lon,capacity,bikes_available\n1,<b>Mill</b>,41,-90,20,8\n2,Park,41.01,-90,10,0\n";
const TRUCKS = "truck_id,station_id\nvan,1\n";

const workOf = ({ routes }) => routes[0].stops.map(({ station, load, drop }) => [station, load, drop]);
const delivers = (result) =>
  expect(workOf(result).filter(([, load, drop]) => load + drop > 0)).toEqual([
    ["1", 3, 0],
    ["2", 0, 3],
  ]);

test("the example's plan beats doing nothing on its last week, and is written and drawn", () => {
  const folder = scratch();
  answer(folder, "init", "town", "--example", "bikes");
  const { replay, routes, files } = answer(
    folder,
    "fleet",
    "rebalance",
    "town",
    "--hold-out-from",
    "2025-06-16",
    ...QUICK,
  );
  expect(replay.days).toBe(5);
  expect(interval95(replay.serviceRate.change)[0]).toBeGreaterThan(0);
  const lines = readFileSync(join(folder, files.routes), "utf8").trim().split("\n");
  expect(lines[0]).toBe("truck_id,step,time,station_id,station_name,load,drop,on_board");
  expect(lines[1]).toMatch(/^Van A,1,08:00,111,Market 1,/);
  expect(lines).toHaveLength(1 + routes.flatMap(({ stops }) => stops).length);
  const report = readFileSync(join(folder, files.report), "utf8");
  expect(report).toContain('aria-label="The route of Van B"');
  expect(report).not.toContain("NaN");
});

test.each([2, 3])("reads GBFS version %i, with trips that use short names", (version) => {
  const text = (words) => (version === 3 ? [{ text: words, language: "en" }] : words);
  const feed = (stations) => JSON.stringify({ version: `${version}.0`, ttl: 0, data: { stations } });
  const stocks = [8, 0, 5];
  const folder = scratch({
    "trips.csv": tripsWith("S2", "S1"),
    "trucks.csv": TRUCKS,
    "station_information.json": feed(
      stocks.map((_, at) => ({
        station_id: `${at + 1}`,
        name: text("<b>Mill</b>"),
        short_name: text(`S${at + 1}`),
        lat: 41 + at / 100,
        lon: -90,
      })),
    ),
    "station_status.json": feed(
      stocks.map((bikes, at) => ({
        station_id: `${at + 1}`,
        [version === 3 ? "num_vehicles_available" : "num_bikes_available"]: bikes,
        ...{ num_docks_available: 10, is_installed: true, is_renting: at < 2, is_returning: true },
      })),
    ),
  });
  const result = answer(folder, "fleet", "rebalance", ".", "--counts", "histogram", ...QUICK);
  delivers(result);
  expect(result.warnings).toEqual([expect.stringContaining("left out as closed: 1 station (3)")]);
  expect(readFileSync(join(folder, result.files.report), "utf8")).not.toContain("<b>Mill");
});

test("times with a zone need the city's own, and are then put on its clock", () => {
  const folder = scratch({ "trips.csv": tripsWith(2, 1, "-05:00"), "stations.csv": STATIONS, "trucks.csv": TRUCKS });
  expect(refusal(folder, "fleet", "rebalance", ".")).toMatch(/trips.csv, row 2.*names a time zone.*--time-zone/);
  delivers(
    answer(folder, "fleet", "rebalance", ".", "--time-zone", "America/Chicago", "--counts", "histogram", ...QUICK),
  );
});

test("faults are named by file, row and column", () => {
  const folder = scratch({
    "trips.csv": tripsWith(2, 1),
    "stations.csv": STATIONS.replace("20,8", "20,28"),
    "trucks.csv": "truck_id,station_id\nvan,9\n",
  });
  const message = refusal(folder, "fleet", "rebalance", ".");
  expect(message).toMatch(/stations.csv, row 2, column "bikes_available": got 28/);
  expect(message).toMatch(/trucks.csv, row 2, column "station_id": "9" is not among/);
});

test.for([
  [
    "indego-trips-2015-04-23-to-05-31.csv",
    "indego-stations-2018-05.csv",
    "2015-05-18",
    { unknownStationTrips: 2856, longTrips: 6500 },
  ],
  [
    "bay-area-trips-2013-08-29-to-09-30.csv",
    "bay-area-stations-2014-02.csv",
    "2013-09-16",
    { unknownStationTrips: 0, longTrips: 1727 },
  ],
])("%s: the plan beats doing nothing on held-out days", ([trips, stations, cut, counts], context) => {
  const files = [
    "--trips",
    publicData(context, "bike-share", trips),
    "--stations",
    publicData(context, "bike-share", stations),
  ];
  const { history, hindsight, replay } = answer(scratch(), "fleet", "rebalance", ...files, "--hold-out-from", cut);
  expect(history).toMatchObject(counts);
  expect(hindsight.serviceRate.change.mean).toBeGreaterThan(1.65 * hindsight.serviceRate.change.standardError);
  expect(interval95(replay.serviceRate.change)[0]).toBeGreaterThan(0);
});
