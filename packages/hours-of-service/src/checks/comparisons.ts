// The schedulers beside the oracles and the auditor. The tests run a few trips of each kind, the benchmark many.
import { type RandomStream, randomStream } from "@freightopt/foundation";
import { auditTimeline } from "../audit/audit-timeline.js";
import { paperLimits } from "../paper/limits.js";
import { Smartrip } from "../paper/smartrip.js";
import { scheduleTrip, tripChecker } from "../schedule-trip.js";
import type { PaperRules, Rules, Trip } from "../trip.js";
import { finishTickByTick } from "./fmcsa-oracle.js";
import { finishByEnumeration, finishHourByHour } from "./paper-oracle.js";
import { randomStops, randomTiredDriver, randomUsTrip } from "./random-trips.js";

interface Case {
  readonly trip: Trip;
  readonly rules: Rules;
  /** The oracle's earliest finish. */
  readonly finish: number | undefined;
  readonly suitsSmartrip?: boolean;
}

function paperCase(trip: Trip, options: Omit<PaperRules, "name"> = {}, suitsSmartrip = false): Case {
  const rules = { name: "paper", ...options } as const;
  return { trip, rules, finish: finishHourByHour(trip, rules), suitsSmartrip };
}

function usCase(random: RandomStream, tick: number): Case {
  const { trip, rules } = randomUsTrip(random, tick);
  return { trip, rules, finish: finishTickByTick(trip, rules, tick) };
}

const windowless = (random: RandomStream, longestService: number): Trip => ({
  stops: randomStops(random, undefined, longestService).map(({ driveMinutes, serviceMinutes }) => ({
    driveMinutes,
    serviceMinutes,
  })),
});

const FAMILIES = {
  "base model": (random) => paperCase({ stops: randomStops(random) }, {}, true),
  "rest in a range": (random) =>
    paperCase({ stops: randomStops(random) }, { maxRestMinutes: random.integer(11, 16) * 60 }, true),
  "minimum duty": (random) =>
    paperCase(
      { stops: randomStops(random) },
      { minDutyMinutes: random.integer(1, 12) * 60, maxRestMinutes: random.integer(10, 12) * 60 },
    ),
  "service times": (random) => {
    const trip = windowless(random, 9);
    return { trip, rules: { name: "paper" }, finish: finishByEnumeration(trip.stops) };
  },
  "service longer than a rest": (random) => paperCase(windowless(random, 30)),
  "service, windows and a tired driver": (random) =>
    paperCase(
      { stops: randomStops(random, undefined, random.pick([2, 14])), driver: randomTiredDriver(random, 60) },
      { minDutyMinutes: random.pick([0, 0, 240]) },
    ),
  "US rules, half-hour grid": (random) => usCase(random, 30),
  "US rules, quarter-hour grid": (random) => usCase(random, 15),
} satisfies Record<string, (random: RandomStream) => Case>;

export type Family = keyof typeof FAMILIES;
export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];

export interface Comparison {
  readonly legal: number;
  /** The trips on which a verdict or the earliest finish is not the oracle's. */
  readonly disagreements: Case[];
  readonly timelines: number;
  readonly failedAudits: Case[];
}

export function compareWithOracle(family: Family, count: number, seed: number): Comparison {
  const tally = { legal: 0, disagreements: [] as Case[], timelines: 0, failedAudits: [] as Case[] };
  for (let at = 0; at < count; at++) {
    const example: Case = FAMILIES[family](randomStream(seed, family, at));
    const { trip, rules, finish } = example;
    const isLegal = finish !== undefined;
    const result = scheduleTrip(trip, rules);
    const timelines = [result.feasible ? result.timeline : undefined];
    if (example.suitsSmartrip) timelines.push(new Smartrip(paperLimits(rules as PaperRules)).timeline(trip.stops, 0));
    const agrees =
      (result.feasible ? result.finishMinute : undefined) === finish &&
      timelines[0]?.at(-1)?.endMinute === finish &&
      tripChecker(rules, trip.driver)(trip.stops) === isLegal;
    if (isLegal) tally.legal++;
    if (!agrees) tally.disagreements.push(example);
    for (const timeline of timelines) {
      if (!timeline) continue;
      tally.timelines++;
      if (auditTimeline(trip, rules, timeline).length > 0) tally.failedAudits.push(example);
    }
  }
  return tally;
}
