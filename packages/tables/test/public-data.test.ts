import { readFileSync } from "node:fs";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { column, readTable, tableFile } from "../src/index.js";

const dataLines = (path) => readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1);

test("the Loadsmart export reads as it is", async (context) => {
  const path = publicData(context, "freight", "loadsmart-loads.csv");
  const { rows, warnings } = await readTable(tableFile(path), {
    lane: column.text(),
    pickup_date: column.time(),
    miles: column.distance({ aliases: ["mileage"] }),
    has_mobile_app_tracking: column.boolean(),
  });
  expect(warnings).toEqual([]);
  expect(rows).toHaveLength(dataLines(path).length);
  expect(rows[0]).toEqual({
    lane: "Salinas,CA -> Upper Marlboro,MD",
    pickup_date: { hours: Date.UTC(2024, 5, 3, 2) / 3_600_000, kind: "instant" },
    miles: 3013.4,
    has_mobile_app_tracking: false,
  });
});

test.for(["bay-area-trips-2013-08-29-to-09-30.csv", "indego-trips-2015-04-23-to-05-31.csv"])(
  "%s reads as it is",
  async (file, context) => {
    const path = publicData(context, "bike-share", file);
    const { rows } = await readTable(tableFile(path), { start_time: column.time(), end_station_id: column.id() });
    const expected = dataLines(path).map((line) => Date.parse(`${line.split(",")[0]}Z`) / 3_600_000);
    expect(rows.map((row) => row.start_time.hours)).toEqual(expected);
  },
);

test.for(["bay-area-stations-2014-02.csv", "indego-stations-2018-05.csv"])(
  "%s reads as it is",
  async (file, context) => {
    const path = publicData(context, "bike-share", file);
    const { rows } = await readTable(tableFile(path), { station_id: column.id(), lon: column.number({ max: -70 }) });
    expect(rows.map((row) => row.station_id)).toEqual(dataLines(path).map((line) => line.split(",")[0]));
  },
);
