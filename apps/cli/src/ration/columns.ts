import { column } from "@freightopt/tables";

const optional = true;
const max = 1e12;
const count = { whole: true, min: 1 };
const RESOURCE_ALIASES = ["resource", "contract id", "contract number", "contract"];

export const capacityColumns = {
  resource_id: column.id({ aliases: [...RESOURCE_ALIASES, "id"] }),
  amount: column.number({ min: 0, max, aliases: ["capacity", "count", "trucks"] }),
  max_consumption: column.number({ optional, above: 0, max }),
};

export const forecastColumns = {
  min_requests: column.number({ ...count, aliases: ["min loads", "minimum requests", "minimum loads"] }),
  max_requests: column.number({ ...count, aliases: ["max loads", "maximum requests", "maximum loads"] }),
  max_reward: column.number({ optional, above: 0, max, aliases: ["max saving", "maximum reward"] }),
};

export const optionColumns = {
  request_id: column.id({ aliases: ["request", "load id", "load number", "load"] }),
  option_id: column.id({ optional, aliases: ["option"] }),
  reward: column.number({ optional, min: -max, max, aliases: ["saving", "savings"] }),
  resource_id: column.id({ optional, aliases: RESOURCE_ALIASES }),
  consumption: column.number({ optional, min: 0, max }),
};
