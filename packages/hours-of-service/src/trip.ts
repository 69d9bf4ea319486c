/** All times are whole minutes on one clock of your choice, because exact equality decides many trips. */
export interface Stop {
  /** The window in which service must start, both ends included. Default: open. */
  readonly earliestMinute?: number;
  readonly latestMinute?: number;
  /** Driving to the next stop, loaded and empty. Default 0. The last stop's is ignored. */
  readonly driveMinutes?: number;
  /** Loading or unloading. Default 0. */
  readonly serviceMinutes?: number;
}

/** The driver's clocks at `availableMinute`, when the truck stands at the first stop. Default: fully rested. */
export interface Driver {
  /** Default: when the first stop opens, or else 0. */
  readonly availableMinute?: number;
  /** Driven since the last full rest. */
  readonly drivingMinutes?: number;
  /** Elapsed since the last full rest ended. Default: `drivingMinutes`. */
  readonly dutyMinutes?: number;
  /** For the 30-minute break. Default: `drivingMinutes`. */
  readonly drivingSinceBreakMinutes?: number;
  /** For the cycle: today so far, then yesterday, and so on back to the last restart. Default: `[dutyMinutes]`. */
  readonly onDutyMinutesByDay?: readonly number[];
  /** Any minute at which one of the carrier's 24-hour days starts. Default 0. */
  readonly dayStartMinute?: number;
}

export interface Trip {
  readonly stops: readonly Stop[];
  readonly driver?: Driver;
}

/** The model of Archetti and Savelsbergh. Waiting is duty, and the duty limit binds even when the truck stands. */
export interface PaperRules {
  readonly name: "paper";
  /** Default 660. */
  readonly maxDrivingMinutes?: number;
  /** Default 840. */
  readonly maxDutyMinutes?: number;
  /** Duty before each rest. Default 0. Above 0 the search can be far slower. */
  readonly minDutyMinutes?: number;
  /** Default 600. */
  readonly minRestMinutes?: number;
  /** May be `Infinity`. Default: `minRestMinutes`. */
  readonly maxRestMinutes?: number;
}

/** The US rules for property carriers: 49 CFR 395.3 and 395.1(g), as revised in 2020. */
export interface FmcsaRules {
  readonly name: "fmcsa";
  /** Hours on duty in so many days. Default "70/8". */
  readonly cycle?: "60/7" | "70/8";
  /** Whether a rest may be split, which needs a sleeper berth. Only 8/2 and 7/3 are planned. Default false. */
  readonly sleeperSplit?: boolean;
}

export type Rules = PaperRules | FmcsaRules;

/** Under the US rules `wait` and `break` are off duty. Under the paper's, only `rest` is. */
export type Activity = "drive" | "service" | "wait" | "break" | "rest" | "sleeper";

export interface Segment {
  readonly activity: Activity;
  readonly startMinute: number;
  /** Equal to the start for a stop without service time. */
  readonly endMinute: number;
  /** The index of the stop being served, or else of the next to be served; the last stop's once all are. */
  readonly stop: number;
}

/** `window` means that the trip would fail even with no limit on hours. */
export type RuleName = "window" | "driving-limit" | "duty-limit" | "minimum-duty" | "break" | "cycle";

export interface LegalTrip {
  readonly feasible: true;
  readonly rules: Rules["name"];
  readonly timeline: readonly Segment[];
  /** When the last stop's service ends. None ends sooner, within the limits that the README gives. */
  readonly finishMinute: number;
  /** The trip ends after the first part of a split rest, and is legal only if the next rest completes the pair. */
  readonly owesSplitRest: boolean;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

export interface IllegalTrip {
  readonly feasible: false;
  readonly rules: Rules["name"];
  /** The index of the first stop that no legal timeline reaches in its window. */
  readonly stop: number;
  /** With the rules added one by one in the order of `RuleName`, the first that puts this stop out of reach. */
  readonly rule: RuleName;
  /** How much later the stop would have to close. */
  readonly lateMinutes: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

export type TripResult = LegalTrip | IllegalTrip;
