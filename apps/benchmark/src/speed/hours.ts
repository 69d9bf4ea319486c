import { randomStream } from "@freightopt/foundation";
import { type Rules, type Stop, scheduleTrip, tripChecker } from "@freightopt/hours-of-service";
import { randomStops } from "@freightopt/hours-of-service/internal";
import { announce, figure } from "../output.js";
import { median, repeated, type SpeedCase } from "./speed-case.js";

const SETTINGS: readonly (readonly [name: string, rules: Rules, stops: number, longestServiceHours: number])[] = [
  ["paper", { name: "paper" }, 10, 0],
  ["paper", { name: "paper" }, 20, 0],
  ["paper, with service times", { name: "paper" }, 10, 2],
  ["US", { name: "fmcsa" }, 4, 2],
  ["US", { name: "fmcsa" }, 10, 2],
  ["US, with the sleeper split", { name: "fmcsa", sleeperSplit: true }, 10, 2],
];

/** Equally many legal and illegal synthetic trips, since a search may give up early on an illegal one. */
function sampleTrips(rules: Rules, stops: number, longestService: number, count: number): [Stop[][], Stop[][]] {
  const isLegal = tripChecker(rules);
  const [legal, illegal]: [Stop[][], Stop[][]] = [[], []];
  for (let at = 0; legal.length < count || illegal.length < count; at++) {
    const trip = randomStops(randomStream(1, "hours", at), stops - 1, longestService);
    const kind = isLegal(trip) ? legal : illegal;
    if (kind.length < count) kind.push(trip);
  }
  return [legal, illegal];
}

export const hoursCase: SpeedCase = {
  description: "Microseconds to check one trip against hours-of-service rules",
  async measure(quick) {
    const [count, runs] = quick ? [20, 3] : [500, 11];
    const rows = [];
    for (const [name, rules, stops, longestService] of SETTINGS) {
      announce(`${name}, ${stops} stops`);
      const [legal, illegal] = sampleTrips(rules, stops, longestService, count);
      const isLegal = tripChecker(rules);
      const microseconds = async (trips: Stop[][], check: (trip: Stop[]) => unknown): Promise<number> =>
        (median(await repeated(runs, () => trips.map(check))) * 1e6) / count;
      rows.push({
        Rules: name,
        Stops: stops,
        "Verdict, legal trip": await microseconds(legal, isLegal),
        "Verdict, illegal trip": await microseconds(illegal, isLegal),
        Timeline: await microseconds(legal, (trip) => scheduleTrip({ stops: trip }, rules)),
      });
    }
    return {
      rows,
      notes: [
        `Means over ${figure(count)} synthetic trips with legs of 1 to 16 hours, input checks included; the median of ${runs} passes.`,
      ],
    };
  },
};
