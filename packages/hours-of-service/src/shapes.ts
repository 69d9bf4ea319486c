import { shapeOf } from "@freightopt/foundation/internal";
import type { Driver, Rules, Stop, Trip } from "./trip.js";

/** Times without their unit, or in another. */
const withoutUnits = <Field extends string>(...fields: Field[]): Record<string, Field> =>
  Object.fromEntries(
    fields.flatMap((field) => ["", "Hour", "Hours"].map((unit) => [field.replace(/Minutes?/, unit), field])),
  );

export const STOP = shapeOf<Stop>(
  { earliestMinute: true, latestMinute: true, driveMinutes: true, serviceMinutes: true },
  { meant: withoutUnits("earliestMinute", "latestMinute", "driveMinutes", "serviceMinutes") },
);
export const DRIVER = shapeOf<Driver>(
  {
    availableMinute: true,
    drivingMinutes: true,
    dutyMinutes: true,
    drivingSinceBreakMinutes: true,
    onDutyMinutesByDay: true,
    dayStartMinute: true,
  },
  { meant: withoutUnits("availableMinute", "drivingMinutes", "dutyMinutes", "onDutyMinutesByDay") },
);
export const RULES = shapeOf<Rules>(
  {
    name: true,
    maxDrivingMinutes: true,
    maxDutyMinutes: true,
    minDutyMinutes: true,
    minRestMinutes: true,
    maxRestMinutes: true,
    cycle: true,
    sleeperSplit: true,
  },
  { meant: withoutUnits("maxDrivingMinutes", "maxDutyMinutes", "minDutyMinutes", "minRestMinutes", "maxRestMinutes") },
);
export const TRIP = shapeOf<Trip>({ stops: STOP, driver: DRIVER });
