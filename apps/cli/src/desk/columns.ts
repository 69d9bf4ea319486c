import { column, type RowOf } from "@freightopt/tables";
import { driverColumns } from "../hours/read-driver.js";

const optional = true;
const price = { optional, min: 0 };

const latitude = { min: -90, max: 90 };
const longitude = { min: -180, max: 180 };

const coordinate = (range: typeof latitude, ends: readonly string[], names: readonly string[]) =>
  column.number({ ...range, optional, aliases: ends.flatMap((end) => names.map((name) => `${end} ${name}`)) });

const LOAD_ID_ALIASES = [
  "load number",
  "load",
  "shipment id",
  "shipment number",
  "order id",
  "order number",
  "pro number",
  "id",
];

/** Where a load runs and what it needs. History tables share these. */
export const laneColumns = {
  origin: column.text({
    optional,
    joins: [
      ["origin city", "origin state"],
      ["pickup city", "pickup state"],
      ["from city", "from state"],
    ],
    aliases: ["from", "origin city", "pickup city", "pickup location", "origin zip"],
  }),
  destination: column.text({
    optional,
    joins: [
      ["destination city", "destination state"],
      ["dest city", "dest state"],
      ["delivery city", "delivery state"],
      ["to city", "to state"],
    ],
    aliases: [
      "dest",
      "to",
      "destination city",
      "dest city",
      "delivery city",
      "delivery location",
      "destination zip",
      "dest zip",
    ],
  }),
  lane: column.text({ optional }),
  equipment: column.text({ optional, aliases: ["equipment type", "trailer type", "trailer", "equip"] }),
  miles: column.distance({
    optional,
    aliases: ["mileage", "distance", "loaded miles", "total miles", "km", "kilometres", "kilometers"],
  }),
  origin_latitude: coordinate(latitude, ["origin", "pickup"], ["lat", "latitude"]),
  origin_longitude: coordinate(longitude, ["origin", "pickup"], ["lon", "lng", "long", "longitude"]),
  destination_latitude: coordinate(latitude, ["destination", "dest", "delivery"], ["lat", "latitude"]),
  destination_longitude: coordinate(
    longitude,
    ["destination", "dest", "delivery"],
    ["lon", "lng", "long", "longitude"],
  ),
};

const statusColumns = {
  cancelled: column.boolean({ optional, aliases: ["canceled", "is cancelled", "is canceled", "load was cancelled"] }),
  status: column.text({ optional, aliases: ["load status"] }),
};

const leadTime = column.duration({ optional, aliases: ["lead time", "lead hours"] });

const shapeColumns = {
  median_price: column.number({ optional, above: 0 }),
  price_spread: column.number({ optional }),
  min_price: column.number({ ...price, aliases: ["minimum price"] }),
  max_price: column.number({ ...price, aliases: ["maximum price"] }),
};

const shockColumns = {
  market_shock: column.probability({ optional }),
  lane_shock: column.probability({ optional }),
};

export type ShockCells = RowOf<typeof shockColumns>;

export const loadColumns = {
  load_id: column.id({ aliases: LOAD_ID_ALIASES }),
  ...laneColumns,
  alternate_cost: column.number({ ...price, aliases: ["alt cost", "fallback cost", "alternative cost"] }),
  curve: column.text({ optional, aliases: ["booking curve", "curve type"] }),
  ...shapeColumns,
  ...shockColumns,
  rounds: column.number({ optional, min: 0, whole: true }),
  arrival_probability: column.probability({ optional }),
  cancellation_probability: column.probability({ optional, aliases: ["cancel probability", "cancellation chance"] }),
  price_floor: column.number(price),
  price_ceiling: column.number(price),
  price_tick: column.number({ optional, above: 0 }),
  never_fall: column.boolean({ optional }),
  pickup_earliest: column.time({
    optional,
    aliases: ["earliest pickup", "pickup start", "pickup from", "pickup window start"],
  }),
  pickup_latest: column.time({
    optional,
    aliases: ["latest pickup", "pickup end", "pickup until", "pickup window end"],
  }),
  transit_hours: column.duration({ optional, aliases: ["transit time", "transit"] }),
  area: column.text({ optional }),
  lead_time_hours: leadTime,
  ...statusColumns,
};

export const curveColumns = {
  curve: column.text({ optional, aliases: ["name", "curve id", "curve name"] }),
  load_id: column.id({ optional }),
  price: column.number(price),
  probability: column.probability({ optional, aliases: ["booking probability", "acceptance probability"] }),
  between: column.choice(["linear", "step"], { optional }),
  formula: column.text({ optional }),
  ...shapeColumns,
  ...shockColumns,
};

const contractId = column.id({ aliases: ["contract number", "contract", "id"] });

const { available_from: _, ...clockColumns } = driverColumns;

/** The columns of a contract that only a tour has. */
export const tourColumns = {
  max_loads: column.number({ optional, min: 1, max: 8, whole: true, aliases: ["loads per tour"] }),
  handling_hours: column.duration({ optional, max: 24, aliases: ["handling time"] }),
  hours_rules: column.choice(["fmcsa", "paper"], { optional, synonyms: { us: "fmcsa" } }),
  hours_cycle: column.choice(["60/7", "70/8"], { optional, synonyms: { 60: "60/7", 70: "70/8" } }),
  sleeper_split: column.boolean({ optional }),
  ...clockColumns,
};

export const contractColumns = {
  contract_id: contractId,
  kind: column.choice(["lane", "round_trip", "regional", "tour", "routes"], {
    aliases: ["contract type", "type"],
    synonyms: { route: "routes", "out and back": "round_trip" },
  }),
  count: column.number({ min: 0, whole: true, aliases: ["trucks", "truck count", "capacity"] }),
  origin: column.text({ ...laneColumns.origin, optional, aliases: ["domicile", ...laneColumns.origin.aliases!] }),
  destination: laneColumns.destination,
  lane: laneColumns.lane,
  equipment: laneColumns.equipment,
  shift_start: column.time({ optional }),
  shift_end: column.time({ optional }),
  rate: column.number(price),
  rejection_probability: column.probability({
    optional,
    aliases: ["reject probability", "rejection chance", "rejection rate", "tender rejection rate"],
  }),
  ...tourColumns,
};

export const driveColumns = {
  origin: column.text({ joins: laneColumns.origin.joins, aliases: laneColumns.origin.aliases }),
  destination: column.text({ joins: laneColumns.destination.joins, aliases: laneColumns.destination.aliases }),
  drive_hours: column.duration({ aliases: ["hours", "drive time", "driving hours", "driving time"] }),
};

export const pairColumns = {
  outbound_load_id: column.id({ aliases: ["outbound load", "outbound"] }),
  return_load_id: column.id({ aliases: ["return load", "return", "backhaul load id", "backhaul"] }),
};

export const routeColumns = {
  contract_id: contractId,
  route_id: column.id({ aliases: ["route number", "route"] }),
  load_id: column.id({ aliases: ["load number", "load"] }),
};

export const historyColumns = {
  price: column.number({
    ...price,
    aliases: ["offer price", "offered price", "offer", "posted price", "offered rate"],
  }),
  accepted: column.text({ optional, aliases: ["accept", "was accepted", "accepts", "acceptances"] }),
  offers: column.number({ optional, min: 0, whole: true, aliases: ["offer count", "number of offers"] }),
  carrier_price: column.number({
    ...price,
    aliases: [
      "carrier rate",
      "carrier pay",
      "carrier cost",
      "carrier total",
      "buy rate",
      "source price",
      "paid rate",
      "rate paid",
      "paid",
    ],
  }),
  ...laneColumns,
  pickup_date: column.time({
    optional,
    aliases: ["pickup date time", "pickup earliest", "ship date", "pickup", "date"],
  }),
  lead_time_hours: leadTime,
  ...statusColumns,
};

export const placeColumns = {
  place: column.text({
    joins: [
      ["city", "state code"],
      ["city", "state"],
    ],
    aliases: ["name", "location", "zip", "zip code", "city"],
  }),
  latitude: column.number({ ...latitude, aliases: ["lat"] }),
  longitude: column.number({ ...longitude, aliases: ["lon", "lng", "long"] }),
};

/** Whether a row's own cells say that its load was called off. */
export const isCancelled = ({ cancelled, status }: RowOf<typeof statusColumns>): boolean =>
  cancelled === true || (status !== undefined && /^(?:cancel|void|tonu)/i.test(status));

export const bookedColumns = {
  load_id: loadColumns.load_id,
  price: column.number({ ...price, aliases: ["booked price", "carrier price", "carrier rate", "rate"] }),
};
