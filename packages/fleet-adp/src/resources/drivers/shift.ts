// A pass asks for the clocks after millions of trips, which the label search of hours-of-service is too slow for and does not
// give. So a driver here simply drives until a limit is reached, and the finished logs go to that package's auditor.
import type { Activity } from "@freightopt/hours-of-service";

export const DRIVING_LIMIT = 660;
const DUTY_LIMIT = 840;
const BREAK_AFTER = 480;
const BREAK = 30;
const REST = 600;
const RESTART = 34 * 60;

export type OnActivity = (activity: Activity, minutes: number) => void;

/** A driver's clocks under 49 CFR 395.3. */
export interface Clocks {
  /** Since the last rest of 10 hours. */
  readonly drivingMinutes: number;
  readonly dutyMinutes: number;
  readonly sinceBreakMinutes: number;
  /** On duty since the last restart. Hours never drop out day by day, which errs on the safe side. */
  readonly cycleMinutes: number;
  /** Off duty without a gap, up to now. */
  readonly offMinutes: number;
}

/** Clocks that run. */
export class Shift implements Clocks {
  drivingMinutes = 0;
  dutyMinutes = 0;
  sinceBreakMinutes = 0;
  cycleMinutes = 0;
  offMinutes = 0;
  /** Since `resume`. */
  elapsedMinutes = 0;
  rests = 0;
  readonly #cycleLimit: number;
  #onActivity: OnActivity | undefined;

  constructor(cycleLimitMinutes: number) {
    this.#cycleLimit = cycleLimitMinutes;
  }

  resume(clocks: Clocks, onActivity?: OnActivity): this {
    this.drivingMinutes = clocks.drivingMinutes;
    this.dutyMinutes = clocks.dutyMinutes;
    this.sinceBreakMinutes = clocks.sinceBreakMinutes;
    this.cycleMinutes = clocks.cycleMinutes;
    this.offMinutes = clocks.offMinutes;
    this.elapsedMinutes = this.rests = 0;
    this.#onActivity = onActivity;
    return this;
  }

  /** That can be driven before a rest or restart is due. */
  get minutesLeft(): number {
    return Math.min(
      DRIVING_LIMIT - this.drivingMinutes,
      DUTY_LIMIT - this.dutyMinutes,
      this.#cycleLimit - this.cycleMinutes,
    );
  }

  serve(minutes: number): void {
    this.#work("service", minutes);
    if (minutes >= BREAK) this.sinceBreakMinutes = 0;
  }

  /** With the breaks, rests and restarts that fall due on the way. */
  drive(minutes: number): void {
    for (let left = minutes; left > 0; ) {
      const stretch = Math.min(left, this.minutesLeft, BREAK_AFTER - this.sinceBreakMinutes);
      if (stretch > 0) {
        this.#work("drive", stretch);
        this.drivingMinutes += stretch;
        this.sinceBreakMinutes += stretch;
        left -= stretch;
      } else if (this.cycleMinutes >= this.#cycleLimit) this.stand(RESTART, "rest");
      else if (this.drivingMinutes >= DRIVING_LIMIT || this.dutyMinutes + BREAK >= DUTY_LIMIT) this.stand(REST, "rest");
      else this.stand(BREAK, "break");
    }
  }

  stand(minutes: number, activity: Activity = "wait"): void {
    if (minutes === 0) return;
    this.#onActivity?.(activity, minutes);
    this.elapsedMinutes += minutes;
    this.offMinutes = Math.min(RESTART, this.offMinutes + minutes);
    if (this.offMinutes >= BREAK) this.sinceBreakMinutes = 0;
    if (this.offMinutes >= RESTART) this.cycleMinutes = 0;
    if (this.dutyMinutes === 0) return;
    this.dutyMinutes += minutes;
    if (this.offMinutes < REST) return;
    this.drivingMinutes = this.dutyMinutes = 0;
    this.rests++;
  }

  #work(activity: Activity, minutes: number): void {
    this.#onActivity?.(activity, minutes);
    this.elapsedMinutes += minutes;
    this.dutyMinutes += minutes;
    this.cycleMinutes += minutes;
    this.offMinutes = 0;
  }
}
