import { findZone } from "@freightopt/tables";

export const toMinutes = (hours: number | undefined): number | undefined =>
  hours === undefined ? undefined : Math.round(hours * 60);

export const toHours = (minutes: number): number => Number((minutes / 60).toFixed(4));

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Such as "7:05". */
const clockText = (minutes: number): string =>
  `${minutes < 0 ? "-" : ""}${Math.floor(Math.abs(minutes) / 60)}:${twoDigits(Math.abs(minutes) % 60)}`;

/** Such as "7 h 5 min". */
export function lengthText(minutes: number): string {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return hours === 0 ? `${rest} min` : rest === 0 ? `${hours} h` : `${hours} h ${rest} min`;
}

/** Gives minutes back in the terms of the user's table: hours, or dates in the zone of `--time-zone`. */
export class TimeScale {
  readonly #isDated: boolean;
  readonly #zone: string | undefined;

  constructor(isDated: boolean, zone: string | undefined) {
    this.#isDated = isDated;
    this.#zone = zone;
  }

  get note(): string {
    if (!this.#isDated) return "Times are hours and minutes on the clock of your table.";
    return `Times are in ${this.#zone ?? "UTC, or as written if your table names no zone"}.`;
  }

  /** Minutes ahead of UTC. */
  offsetAt(minute: number): number {
    return this.#isDated && this.#zone ? Math.round(findZone(this.#zone)!(minute / 60) * 60) : 0;
  }

  text(minute: number): string {
    if (!this.#isDated) return clockText(minute);
    return new Date((minute + this.offsetAt(minute)) * 60_000).toISOString().slice(0, 16).replace("T", " ");
  }

  /** For files and JSON: hours, or a date with its offset if the zone is known. */
  value(minute: number): number | string {
    if (!this.#isDated) return toHours(minute);
    if (!this.#zone) return this.text(minute);
    const offset = this.offsetAt(minute);
    return `${this.text(minute)}${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset)).padStart(5, "0")}`;
  }
}
