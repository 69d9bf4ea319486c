import { column } from "@freightopt/tables";

const optional = true;
const hours = (...aliases: string[]) => column.number({ optional, min: 0, aliases });

/** What the fleet table may say of a driver. */
export const driverColumns = {
  domicile: column.text({ optional, aliases: ["home terminal", "home base", "home"] }),
  hours_driven: hours("driving hours", "drive hours used"),
  duty_hours: hours("on duty hours", "shift hours"),
  cycle_hours: hours("cycle hours used"),
  is_team: column.boolean({ optional, aliases: ["team flag", "team"] }),
  layovers_away: column.number({ optional, whole: true, min: 0, aliases: ["layovers", "nights out"] }),
};

export const lateColumns = {
  due_period: column.number({ optional, whole: true, aliases: ["due"] }),
  late_penalty: column.number({ optional, min: 0, aliases: ["late penalty per period", "late fee"] }),
};

export const territoryColumns = {
  domicile: column.text({ aliases: driverColumns.domicile.aliases }),
  location: column.text({ aliases: ["terminal", "place"] }),
};

export const valueColumns = {
  type: column.text(),
  location: column.text(),
  period: column.number({ whole: true }),
  value: column.number(),
};
