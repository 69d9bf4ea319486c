import { column } from "@freightopt/tables";
import { historyColumns, laneColumns, loadColumns } from "../desk/columns.js";

const optional = true;
const whole = true;

const period = (...aliases: string[]) => column.number({ optional, whole, aliases });
const count = (...aliases: string[]) => column.number({ optional, whole, min: 0, aliases });
const cost = (...aliases: string[]) => column.number({ optional, min: 0, aliases });

const { origin, destination, lane, miles } = laneColumns;
const ends = { origin, destination, lane };

const TYPE_NAMES = ["vehicle type", "truck type", "equipment type", "trailer type", "equipment"];
const CLASS_NAMES = ["customer class", "load type", "class"];
/** Not "transit time", which is as often in hours. */
const TRAVEL_NAMES = ["transit periods", "travel days", "transit days", "days"];

const type = column.text({ aliases: TYPE_NAMES });
const emptyCost = cost("deadhead cost", "repositioning cost", "empty move cost");
const profit = column.number({
  optional,
  aliases: ["margin", "contribution", "net revenue", "gross profit", "reward"],
});
const loadId = column.id({ optional, aliases: loadColumns.load_id.aliases });

const freight = {
  ...ends,
  period: period("pickup period", "pickup day", "day"),
  profit,
  load_class: column.text({ optional, aliases: [...CLASS_NAMES, "equipment type", "equipment"] }),
  probability: column.probability({ optional, aliases: ["chance"] }),
};

const loads = {
  load_id: loadId,
  ...freight,
  period: column.number({ whole, aliases: [...freight.period.aliases!, "earliest departure", "available period"] }),
  latest_period: period("latest pickup period", "last period", "latest day", "latest departure"),
  count: count("truckloads", "number of loads", "loads"),
  known_from: period("known from period", "booked period"),
  status: loadColumns.status,
  cancelled: loadColumns.cancelled,
};

/** The tables of a fleet problem. */
export const FLEET_TABLES = {
  lanes: {
    ...ends,
    miles,
    travel_periods: column.number({ optional, aliases: [...TRAVEL_NAMES, "periods"] }),
    empty_cost: emptyCost,
    allows_empty: column.boolean({ optional, aliases: ["empty allowed", "deadhead allowed"] }),
  },
  travel_times: {
    ...ends,
    periods: column.number({ optional, whole, min: 1, aliases: ["travel periods", ...TRAVEL_NAMES] }),
    departed_period: period("departed"),
    arrived_period: period("arrived"),
    probability: freight.probability,
    trips: count("count"),
  },
  vehicle_types: {
    type,
    empty_cost_per_mile: cost("deadhead cost per mile", "empty rate per mile", "cost per empty mile", "cost per mile"),
    waiting_cost: cost("idle cost", "holding cost", "layover cost", "waiting cost per period"),
  },
  suitability: {
    type,
    load_class: column.text({ aliases: CLASS_NAMES }),
    factor: column.probability({ optional, aliases: ["suitability", "share"] }),
  },
  rates: {
    type,
    ...ends,
    loaded_profit: column.number({ optional, aliases: ["profit", ...profit.aliases!] }),
    empty_cost: emptyCost,
    allowed: column.boolean({ optional }),
  },
  fleet: {
    vehicle_id: column.id({
      optional,
      aliases: ["truck id", "truck number", "unit number", "tractor", "unit", "truck", "driver id", "driver", "id"],
    }),
    type: column.text({ optional, aliases: TYPE_NAMES }),
    location: column.text({
      optional,
      joins: [["city", "state"]],
      aliases: ["current location", "start terminal", "start location", "terminal", "city", "place"],
    }),
    available_period: period("start period", "free from period", "available day", "available from", "period", "day"),
    count: count("vehicles", "trucks", "tractors", "truck count", "quantity"),
    origin,
    destination,
    departed_period: period("departed"),
  },
  loads,
  forecast: {
    ...freight,
    mean_count: cost("expected loads", "mean loads", "average loads", "loads per period", "mean", "volume"),
    window_periods: count("window"),
    notice_periods: count("notice"),
  },
};

/** Loads that really came, in runs of the horizon that `sample` names. */
export const replayColumns = { sample: column.id({ aliases: ["week", "run"] }), ...loads };

export const pastLoadColumns = {
  load_id: loadId,
  ...laneColumns,
  pickup_date: column.time({ aliases: historyColumns.pickup_date.aliases }),
  revenue: column.number({
    optional,
    aliases: [
      "total revenue",
      "customer rate",
      "shipper price",
      "book price",
      "linehaul",
      "line haul",
      "rate",
      "price",
    ],
  }),
  profit,
  status: loadColumns.status,
  cancelled: loadColumns.cancelled,
};
