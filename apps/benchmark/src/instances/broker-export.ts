// The demo's synthetic day as a broker's transport system would export it: no curves, but a history of what was paid.
import { join } from "node:path";
import type { DeskLoad } from "@freightopt/dual-frank-wolfe";
import { randomStream } from "@freightopt/foundation";
import { type BookingCurve, medianPrice } from "@freightopt/mdp-pricing";
import { type Cell, csvChunks, writeFilesAtomically } from "@freightopt/tables";
import { demoDesk } from "./demo-desk.js";
import { timeCell, writeDesk } from "./write-desk.js";

const HISTORY_ROWS = 600;
const HISTORY_DAYS = 120;
const FIRST_DAY = Date.UTC(2026, 0, 5);
const LANE_HEADER = [
  "Origin City",
  "Origin State",
  "Destination City",
  "Destination State",
  "Equipment Type",
  "Mileage",
];

const laneCells = ({ origin, destination, equipment, miles }: DeskLoad): Cell[] => [
  ...origin!.split(", "),
  ...destination!.split(", "),
  equipment,
  miles,
];

export async function writeBrokerExport(folder: string, seed: number): Promise<string[]> {
  const random = randomStream(seed, "broker export");
  const problem = demoDesk(seed);
  const loads = problem.loads.map((load) => [
    load.id,
    ...laneCells(load),
    timeCell(load.pickupEarliest),
    timeCell(load.pickupLatest),
    load.transitHours,
    load.area,
  ]);
  const history = Array.from({ length: HISTORY_ROWS }, (_, at) => {
    const load = random.pick(problem.loads);
    const age = 1 - at / HISTORY_ROWS;
    const paid =
      5 *
      Math.round((medianPrice(load.curve as BookingCurve) * (1 - 0.06 * age) * Math.exp(random.normal(0, 0.12))) / 5);
    const date = new Date(FIRST_DAY + Math.floor((1 - age) * HISTORY_DAYS) * 86_400_000).toLocaleDateString("en-US", {
      timeZone: "UTC",
    });
    const isCancelled = random.next() < 0.04;
    const rate = (isCancelled ? 0 : paid).toLocaleString("en-US", { style: "currency", currency: "USD" });
    return [date, ...laneCells(load), rate, isCancelled ? "Cancelled" : "Delivered"];
  });
  const booked = problem.loads.map(({ id }) => ({ id, luck: random.next() }));
  const bookedBelow = (share: number): Iterable<string> =>
    csvChunks(
      ["Load #"],
      booked.filter(({ luck }) => luck < share).map(({ id }) => [id]),
    );

  const written = await writeDesk(problem, folder);
  const files = Object.entries({
    loads: csvChunks(["Load #", ...LANE_HEADER, "Pickup Earliest", "Pickup Latest", "Transit Hours", "Area"], loads),
    history: csvChunks(["Pickup Date", ...LANE_HEADER, "Carrier Rate", "Status"], history),
    "booked-round-1": bookedBelow(0.1),
    "booked-at-close": bookedBelow(0.36),
  }).map(([name, chunks]) => ({ path: join(folder, `${name}.csv`), chunks }));
  await writeFilesAtomically(files);
  return [...new Set([...written, ...files.map(({ path }) => path)])];
}
