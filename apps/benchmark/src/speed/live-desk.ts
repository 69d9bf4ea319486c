import { type DeskProblem, openDesk } from "@freightopt/dual-frank-wolfe";
import { randomStream } from "@freightopt/foundation";
import { type BookingCurve, bookingProbability } from "@freightopt/mdp-pricing";
import { DEMO_SHOCKS, demoDesk } from "../instances/demo-desk.js";
import { FOUR_ROUNDS, inFourRounds, unlikeLanes } from "../instances/live-days.js";
import { tourDesk } from "../instances/tour-desk.js";
import { announce } from "../output.js";
import { type Measured, median, type SpeedCase, timed } from "./speed-case.js";

/** Plays one day at the curves' own level, and times each event. */
async function timeDay(problem: DeskProblem): Promise<Record<string, Measured>> {
  const { seconds: opening, result: desk } = await timed(() => openDesk({ ...problem, ...DEMO_SHOCKS }));
  const random = randomStream(1, "live desk");
  const bookings: number[] = [];
  const rounds: number[] = [];
  while (!desk.isClosed) {
    const arrivals = problem.loads.map((load) => ({ load, time: random.next() })).sort((a, b) => a.time - b.time);
    for (const { load } of arrivals) {
      const price = desk.price(load.id);
      const chance =
        price === null
          ? 0
          : (load.arrivalProbability as number) * bookingProbability(load.curve as BookingCurve, price);
      if (random.next() < chance)
        bookings.push((await timed(() => desk.apply({ type: "booked", loadId: load.id }))).seconds);
    }
    rounds.push((await timed(() => desk.apply({ type: "next-round" }))).seconds);
  }
  desk.dispose();
  bookings.sort((a, b) => a - b);
  return {
    Loads: problem.loads.length,
    "Opening, s": opening,
    Bookings: bookings.length,
    "Median, ms": 1000 * median(bookings),
    "99th percentile, ms": 1000 * bookings[Math.ceil(0.99 * bookings.length) - 1]!,
    "Slowest new round, s": Math.max(...rounds),
  };
}

export const liveDeskCase: SpeedCase = {
  description: "One day at a live desk with shocks of 7% and 10%, event by event",
  async measure(quick) {
    const large = quick ? 400 : 10_000;
    const five = unlikeLanes();
    const more = five.loads
      .slice(0, 100 - five.loads.length)
      .map((load) => ({ ...load, id: `${load.id} again`, ...FOUR_ROUNDS }));
    const days = {
      "Five lanes": { ...five, loads: [...five.loads, ...more] },
      Demo: demoDesk(),
      "100 lanes": inFourRounds("lanes", large),
      "Round trips": inFourRounds("round-trips", large),
      "Regional shifts": inFourRounds("regional", large),
      Tours: tourDesk({ loads: quick ? 20 : 200, drivers: quick ? 3 : 20, domiciles: 2 }, 1),
    };
    const rows: Record<string, Measured>[] = [];
    for (const [Day, problem] of Object.entries(days)) {
      announce(Day);
      rows.push({ Day, ...(await timeDay(problem)) });
    }
    return { rows, notes: ["Synthetic days on one thread. The first row pays for compiling the code."] };
  },
};
