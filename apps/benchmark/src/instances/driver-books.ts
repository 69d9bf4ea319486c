import type { DriverProblem } from "@freightopt/fleet-adp";
import { randomStream } from "@freightopt/foundation";
import { drawing, MILES_A_PERIOD, milesBetween, terminalsOn } from "./queue-books.js";

export interface DriverShape {
  readonly terminals: number;
  readonly domiciles: number;
  readonly drivers: number;
  readonly loads: number;
  readonly periods: number;
  readonly sideMiles: number;
}

/** The size of the carrier in Powell, Shapiro and Simão (§4.2). */
export const LARGE_CARRIER: DriverShape = {
  terminals: 550,
  domiciles: 60,
  drivers: 6000,
  loads: 35_000,
  periods: 60,
  sideMiles: 2000,
};
export const SMALL_CARRIER: DriverShape = {
  terminals: 40,
  domiciles: 8,
  drivers: 200,
  loads: 1500,
  periods: 40,
  sideMiles: 1000,
};

const LONGEST_MILES = 3 * MILES_A_PERIOD;
/** Each terminal has lanes to this many of the nearest, and to this many others within the longest trip. */
const [NEAR_LANES, FAR_LANES] = [12, 18];

/** A synthetic carrier: trips of up to three periods, loads that can wait to the end, and one team in ten. Drivers start at home. */
export function driverBook(shape: DriverShape, seed: number): DriverProblem {
  const random = randomStream(seed, "driver book");
  const terminals = terminalsOn(shape.terminals, shape.sideMiles, random);
  const lanesOut = terminals.map((from) => {
    const others = terminals
      .filter((to) => to !== from)
      .map((to) => ({ from, to, miles: milesBetween(from, to), luck: random.next() }))
      .filter(({ miles }) => miles <= LONGEST_MILES)
      .sort((a, b) => a.miles - b.miles);
    return [
      ...others.slice(0, NEAR_LANES),
      ...others
        .slice(NEAR_LANES)
        .sort((a, b) => a.luck - b.luck)
        .slice(0, FAR_LANES),
    ];
  });
  const drawLane = drawing(
    lanesOut
      .filter((lanes) => lanes.length > 0)
      .map((lanes) => ({ weight: lanes[0]!.from.outbound, draw: drawing(lanes, ({ to }) => 1 - to.outbound, random) })),
    ({ weight }) => weight,
    random,
  );
  const domiciles = terminals.slice(0, shape.domiciles);
  return {
    periods: shape.periods,
    lanes: lanesOut.flat().map(({ from, to, miles }) => ({
      origin: from.name,
      destination: to.name,
      miles,
      travelPeriods: Math.ceil(miles / MILES_A_PERIOD),
    })),
    vehicleTypes: [{ type: "tractor", emptyCostPerMile: 1 }],
    fleet: Array.from({ length: shape.drivers }, (_, at) => {
      const { name } = random.pick(domiciles);
      const hoursDriven = random.pick([0, 0, 0, 2, 5, 8]);
      return {
        id: `D${at + 1}`,
        location: name,
        domicile: name,
        availablePeriod: random.integer(1, 6),
        hoursDriven,
        cycleHours: hoursDriven + random.integer(0, 20),
        isTeam: at % 10 === 9,
      };
    }),
    loads: Array.from({ length: shape.loads }, (_, at) => {
      const { from, to, miles } = drawLane().draw();
      const period = random.integer(1, Math.max(1, shape.periods - 10));
      return {
        id: `L${at + 1}`,
        origin: from.name,
        destination: to.name,
        period,
        duePeriod: period + 6,
        latePenalty: 5,
        profit: Math.round(0.7 * miles),
      };
    }),
  };
}
