import type { Driver } from "../trip.js";

const DAY = 1440;

/** The hours worked before the trip, which leave the cycle a day at a time. */
export class PastDuty {
  readonly #byDay: readonly number[];
  readonly #cycleDays: number;
  readonly #firstDayStart: number;

  constructor(driver: Driver, start: number, cycleDays: number) {
    const { dayStartMinute = 0 } = driver;
    this.#byDay = driver.onDutyMinutesByDay ?? [driver.dutyMinutes ?? driver.drivingMinutes ?? 0];
    this.#cycleDays = cycleDays;
    this.#firstDayStart = dayStartMinute + Math.floor((start - dayStartMinute) / DAY) * DAY;
  }

  #dayOf(minute: number): number {
    return Math.floor((minute - this.#firstDayStart) / DAY);
  }

  /** The minutes that still count at `minute`. */
  countedAt(minute: number): number {
    const days = Math.min(this.#byDay.length, this.#cycleDays - this.#dayOf(minute));
    let total = 0;
    for (let back = 0; back < days; back++) total += this.#byDay[back]!;
    return total;
  }

  /** The first moment from `minute` on at which less than `room` counts. `room` must be above 0. */
  fallsBelow(room: number, minute: number): number {
    let moment = minute;
    while (this.countedAt(moment) >= room) moment = this.#firstDayStart + (this.#dayOf(moment) + 1) * DAY;
    return moment;
  }
}
