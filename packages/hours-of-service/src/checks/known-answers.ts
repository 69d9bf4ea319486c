// Trips whose answers are known without a search: the paper's two traces, and both sides of each legal limit.
import { paperLimits } from "../paper/limits.js";
import { Smartrip, type Visit } from "../paper/smartrip.js";
import { scheduleTrip, tripChecker } from "../schedule-trip.js";
import type { Driver, FmcsaRules, Stop } from "../trip.js";

export interface KnownAnswer {
  readonly name: string;
  readonly expected: string;
  readonly found: string;
}

/** From windows and legs in hours, such as "0-3 7-7" and "5". */
function stopsOf(windows: string, legs: string): Stop[] {
  const minutes = (hours = "0"): number => Number(hours) * 60;
  return windows.split(" ").map((window, at) => ({
    earliestMinute: minutes(window.split("-")[0]),
    latestMinute: minutes(window.split("-")[1]),
    driveMinutes: minutes(legs.split(" ")[at]),
  }));
}

const inHours = (minutes: readonly number[] = []): string => minutes.map((value) => value / 60).join(" ");

function trace(stops: readonly Stop[]): { visits: Visit[]; rests: number | undefined } {
  const visits: Visit[] = [];
  const timeline = new Smartrip(paperLimits({ name: "paper" }), (visit) => visits.push(visit)).timeline(stops, 0);
  return { visits, rests: timeline?.filter(({ activity }) => activity === "rest").length };
}

const row = ({ arrival, departure, wait }: Visit): string =>
  `${inHours(arrival)} > ${departure ? `${inHours(departure)}, wait ${wait / 60}` : "missed"}`;

/** The figures of the paper are not in its text, so the trips are rebuilt from the traces. */
export function paperTraces(): KnownAnswer[] {
  const [middle, first] = trace(stopsOf("3-5 23-26 20-36", "7 7")).visits as [Visit, Visit];
  const { visits, rests } = trace(stopsOf("10-10 6-16 11-18 25-35 45-45 75-75 75-100", "6 2 4 10 10 15"));
  const atFirstStop = visits.filter(({ stop }) => stop === 0).map(({ arrival }) => arrival[0]);
  const table2 = [
    "75 28 7 10 > 75 0 7 10, wait 0",
    "55 3 8 11 > 45 0 4 4, wait 10",
    "25 0 5 8 > 25 0 5 8, wait 0",
    "21 0 1 4 > 18 0 1 1, wait 3",
    "6 0 10 13 > 6 0 10 13, wait 0",
    "0 0 4 7 > missed",
  ];
  return [
    {
      name: "Table 1: slack in and out of two stops, then driving and duty left",
      expected: "16 3 6 2 8 11",
      found: inHours([middle.arrival[1], middle.departure![1], first.arrival[1], ...first.departure!.slice(1)]),
    },
    ...table2.map((expected, at) => ({ name: `Table 2, stop ${6 - at}`, expected, found: row(visits[at]!) })),
    { name: "Stop 1 is reached, then after each repair", expected: "0 3 10", found: inHours(atFirstStop) },
    {
      name: "Times at stops 4 to 1 after the repairs, and rests",
      expected: "35 18 16 10, 4",
      found: `${inHours(visits.slice(-4).map(({ departure }) => departure![0]))}, ${rests}`,
    },
  ];
}

/** Small trips on which the paper's listings, as printed, go wrong; and two that must fail. */
export function listingTraps(): KnownAnswer[] {
  const traps = [
    ["0-0 32-32", "22", true],
    ["3-3 21-22 35-36", "11 2", false],
    ["2-2 5-8 19-21", "2 3", true],
    ["0-7 2-10 18-23 37-42", "1 11 4", true],
    ["0-3 7-7 18-21", "3 5", false],
    ["11-11 6-16 11-18 25-35 45-45 75-75 75-100", "6 2 4 10 10 15", false],
  ] as const;
  return traps.map(([windows, legs, isLegal]) => {
    const stops = stopsOf(windows, legs);
    const verdicts = [tripChecker({ name: "paper" })(stops), scheduleTrip({ stops }, { name: "paper" }).feasible];
    return { name: `Windows ${windows}, legs ${legs}`, expected: `${isLegal},${isLegal}`, found: String(verdicts) };
  });
}

/** Each trip is legal as it stands, and fails by the named rule when `over` is one minute. */
export function usBoundaries(): KnownAnswer[] {
  const at = (minute: number, driveMinutes = 0, serviceMinutes = 0): Stop => ({
    earliestMinute: minute,
    latestMinute: minute,
    driveMinutes,
    serviceMinutes,
  });
  const worked = (minutes: number): Driver => ({ onDutyMinutesByDay: [0, minutes] });
  // The first part lies between two appointments; the second must then fit into the last leg.
  const split = (part: number, over: number): Stop[] => [
    at(0, 360),
    at(360),
    at(360 + part - over, 660),
    at(1620 - over),
  ];
  type Boundary = [string, string, (over: number) => Stop[], Omit<FmcsaRules, "name">?, Driver?];
  const boundaries: Boundary[] = [
    ["8 hours before a break", "break", (over) => [at(0, 480 + over), at(480 + over)]],
    ["a break of 30 minutes", "break", (over) => [at(0, 300), at(300, 300, 30 - over), at(630 - over)]],
    ["11 hours of driving", "driving-limit", (over) => [at(0, 660 + over), at(690 + over)]],
    ["the 14th hour", "duty-limit", (over) => [at(0, 300, 540 + over), at(840 + over)]],
    ["a rest of 10 hours", "driving-limit", (over) => [at(0, 720), at(1320 - over)]],
    ["60 hours in 7 days", "cycle", (over) => [at(0, 60 + over), at(600)], { cycle: "60/7" }, worked(59 * 60)],
    ["70 hours in 8 days", "cycle", (over) => [at(0, 60 + over), at(600)], {}, worked(69 * 60)],
    ["a restart of 34 hours", "cycle", (over) => [at(0, 60), at(35 * 60 - over)], {}, worked(70 * 60)],
    [
      "hours that return at midnight",
      "cycle",
      (over) => [at(0, 60), at(1500 - over)],
      {},
      { onDutyMinutesByDay: [0, 600, 600, 600, 600, 600, 600, 600] },
    ],
    ...[480, 120, 420, 180].map(
      (part): Boundary => [
        `a split of ${part / 60} hours, then ${10 - part / 60}`,
        "driving-limit",
        (over) => split(part, over),
        { sleeperSplit: true },
      ],
    ),
  ];
  return boundaries.map(([name, rule, stops, options, driver]) => {
    const results = [0, 1].map((over) => scheduleTrip({ stops: stops(over), driver }, { name: "fmcsa", ...options }));
    const found = results.map((result) => (result.feasible ? "legal" : result.rule)).join(", ");
    return { name: `At and one minute past ${name}`, expected: `legal, ${rule}`, found };
  });
}
