import { column } from "@freightopt/tables";

const optional = true;
const price = { optional, min: 0 };

export const LOAD_ID_ALIASES = [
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
};

const shapeColumns = {
  median_price: column.number({ optional, above: 0 }),
  price_spread: column.number({ optional, above: 0 }),
  min_price: column.number({ ...price, aliases: ["minimum price"] }),
  max_price: column.number({ ...price, aliases: ["maximum price"] }),
};

export const loadColumns = {
  load_id: column.id({ aliases: LOAD_ID_ALIASES }),
  ...laneColumns,
  alternate_cost: column.number({ ...price, aliases: ["alt cost", "fallback cost", "alternative cost"] }),
  curve: column.text({ optional, aliases: ["booking curve", "curve type"] }),
  ...shapeColumns,
  rounds: column.number({ optional, min: 0, whole: true }),
  arrival_probability: column.probability({ optional }),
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
};

export const curveColumns = {
  curve: column.text({ optional, aliases: ["name", "curve id", "curve name"] }),
  load_id: column.id({ optional }),
  price: column.number(price),
  probability: column.probability({ optional, aliases: ["booking probability", "acceptance probability"] }),
  between: column.choice(["linear", "step"], { optional }),
  formula: column.text({ optional }),
  ...shapeColumns,
};

const contractId = column.id({ aliases: ["contract number", "contract", "id"] });

export const contractColumns = {
  contract_id: contractId,
  kind: column.choice(["lane", "round_trip", "regional", "routes"], {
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

export const bookedColumns = {
  load_id: loadColumns.load_id,
  price: column.number({ ...price, aliases: ["booked price", "carrier price", "carrier rate", "rate"] }),
};
