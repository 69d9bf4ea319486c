/** A time zone: its hours ahead of UTC at an instant, which is in hours since 1970 UTC. */
export type Zone = (instant: number) => number;

/** Abbreviations are taken in their North American or European sense. */
const FIXED_OFFSETS = new Map(
  Object.entries({
    ...{ Z: 0, UTC: 0, GMT: 0, CET: 1, CEST: 2, NST: -3.5, NDT: -2.5, AST: -4, ADT: -3, EST: -5, EDT: -4 },
    ...{ CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
  }),
);
const REGIONS = new Map(
  Object.entries({ ET: "America/New_York", CT: "America/Chicago", MT: "America/Denver", PT: "America/Los_Angeles" }),
);
const regionZones = new Map<string, Zone>();

function parseOffset(name: string): number | undefined {
  const parts = name.match(/^(?:UTC|GMT)? ?([+-])(0?\d|1[0-5])(?::?([0-5]\d))?(?::\d\d)?$/);
  if (!parts) return FIXED_OFFSETS.get(name);
  return (parts[1] === "-" ? -1 : 1) * (Number(parts[2]) + Number(parts[3] ?? 0) / 60);
}

/** Asking `Intl` takes microseconds, so it is asked once a day, and for each cell only on days when clocks change. */
function regionZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  const ask: Zone = (instant) => parseOffset(format.format(Math.round(instant * 3_600_000)).replace(/^.* /, ""))!;
  const byDay = new Map<number, number>();
  const atMidnight = (day: number): number => {
    if (!byDay.has(day)) byDay.set(day, ask(day * 24));
    return byDay.get(day)!;
  };
  return (instant) => {
    const day = Math.floor(instant / 24);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : ask(instant);
  };
}

/** The zone for an offset, an abbreviation or an IANA name, if it is one. */
export function findZone(name: string): Zone | undefined {
  const upper = name.toUpperCase();
  const offset = parseOffset(upper);
  if (offset !== undefined) return () => offset;
  const region = REGIONS.get(upper) ?? upper;
  // Intl also knows bare names, but takes BST for Bangladesh.
  if (!region.includes("/")) return undefined;
  try {
    if (!regionZones.has(region)) regionZones.set(region, regionZone(region));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return regionZones.get(region);
}

/**
 * The instant at which clocks in `zone` show `local`. A time that is repeated or skipped when clocks change is
 * `doubtful`, and takes the offset from before the change.
 */
export function toInstant(local: number, zone: Zone): { instant: number; doubtful: boolean } {
  const before = zone(local - 24);
  const after = zone(local + 24);
  if (before === after) return { instant: local - before, doubtful: false };
  const fitsBefore = zone(local - before) === before;
  const fitsAfter = zone(local - after) === after;
  return { instant: local - (fitsAfter && !fitsBefore ? after : before), doubtful: fitsBefore === fitsAfter };
}
