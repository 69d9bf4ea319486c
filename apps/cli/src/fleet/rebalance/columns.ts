import { column } from "@freightopt/tables";

const COUNT = { min: 0, whole: true } as const;
const END_STATION = ["end_station", "to_station_id", "end station number", "end terminal", "return station id"];

export const START_HEADERS = ["started_at", "start_date", "departure", "checkout time"];

/** Exports leave the station blank for a bike parked elsewhere, and the end blank for one that is still out. */
export const TRIPS = {
  start_time: column.time({ aliases: START_HEADERS }),
  end_time: column.time({ optional: true, aliases: ["ended_at", "stop_time", "end_date", "return", "return time"] }),
  start_station_id: column.id({
    optional: true,
    aliases: ["start_station", "from_station_id", "start station number", "start terminal", "departure station id"],
  }),
  end_station_id: column.id({ optional: true, aliases: END_STATION }),
};

export const STATIONS = {
  station_id: column.id({ aliases: ["id", "station number", "kiosk id", "station"] }),
  name: column.text({ optional: true, aliases: ["station_name"] }),
  lat: column.number({ min: -90, max: 90, aliases: ["latitude"] }),
  lon: column.number({ min: -180, max: 180, aliases: ["longitude", "long", "lng"] }),
  capacity: column.number({ ...COUNT, aliases: ["docks", "dock_count", "total_docks"] }),
  bikes_available: column.number({
    ...COUNT,
    optional: true,
    aliases: ["num_bikes_available", "num_vehicles_available", "bikes"],
  }),
  status: column.text({ optional: true }),
};

export const TRUCKS = {
  truck_id: column.id({ aliases: ["truck", "van", "id"] }),
  station_id: column.id({ optional: true, aliases: ["station"] }),
  capacity: column.number({ optional: true, min: 1, whole: true }),
  on_board: column.number({ ...COUNT, optional: true }),
};

export const UNDER_WAY = {
  end_station_id: column.id({ aliases: [...END_STATION, "station_id"] }),
  minutes_left: column.number({ min: 0 }),
};
