import { column } from "@freightopt/tables";
import { quantityColumns } from "../random-quantities.js";

const optional = true;
const PATH = ["path id", "season", "year", "scenario"];
const PERIOD = { min: 1, max: 1000, whole: true, aliases: ["week", "day"] };
const REVENUE = ["revenue", "unit value", "unit saving"];

export const TABLES = {
  price_paths: {
    otherNames: ["prices"],
    columns: {
      path: column.id({ aliases: PATH }),
      period: column.number(PERIOD),
      price: column.number({ aliases: ["rate", "unit price"] }),
    },
  },
  price_model: {
    columns: {
      model: column.choice(["random-walk", "geometric", "mean-reverting"], { aliases: ["kind", "process"] }),
      start: column.number({ optional, aliases: ["start price"] }),
      drift: column.number({ optional }),
      volatility: column.number({ aliases: ["standard deviation"] }),
      shock: column.choice(["normal", "uniform"], { optional }),
      target: column.number({ optional }),
      target_growth: column.number({ optional }),
      pull: column.number({ optional }),
      min: column.number({ optional, aliases: ["min price"] }),
      max: column.number({ optional, aliases: ["max price"] }),
    },
  },
  transitions: {
    columns: {
      from: column.number({ aliases: ["from price"] }),
      to: column.number({ aliases: ["to price"] }),
      probability: column.probability({ aliases: ["chance"] }),
    },
  },
  outcomes: {
    columns: {
      path: column.id({ optional, aliases: PATH }),
      demand: column.number({ aliases: ["units needed", "loads"] }),
      unit_revenue: column.number({ aliases: REVENUE }),
    },
  },
  demand: {
    columns: {
      ...quantityColumns,
      unit_revenue: column.number({ optional, aliases: REVENUE }),
      times_last_price: column.boolean({ optional }),
    },
  },
  limits: {
    columns: {
      period: column.number({ optional, ...PERIOD }),
      max_units: column.number({ min: 0, max: 1e9, whole: true, aliases: ["limit", "max"] }),
    },
  },
} as const;
