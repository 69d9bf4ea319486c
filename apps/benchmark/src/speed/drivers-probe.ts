// Plans the large carrier in a process of its own, so that the peak memory is its alone. Argument: "quick" or "full".
import { planDrivers } from "@freightopt/fleet-adp";
import { driverBook, LARGE_CARRIER, SMALL_CARRIER } from "../instances/driver-books.js";
import { timed } from "./speed-case.js";

/** Bands of hours, or a team; and due home or not. Drivers who are not due home share their states across domiciles. */
const STATES_A_DOMICILE = 7 * 2;

const [shape, passes] = process.argv[2] === "quick" ? [SMALL_CARRIER, 3] : [LARGE_CARRIER, 50];
const problem = driverBook(shape, 1);
const { seconds, result } = await timed(() => planDrivers(problem, { passes }));
const row = {
  Drivers: shape.drivers,
  Loads: shape.loads,
  Terminals: shape.terminals,
  Passes: result.learningCurve.length,
  Seconds: seconds,
  "Peak MiB": Math.round(process.resourceUsage().maxRSS / 1024),
  "% of states seen":
    (100 * result.statesSeen) / (shape.terminals * shape.periods * shape.domiciles * STATES_A_DOMICILE),
  "% of loads hauled": 100 * result.loadsHauledShare,
  "% of miles empty": 100 * result.emptyMilesShare,
};
console.log(JSON.stringify(row));
