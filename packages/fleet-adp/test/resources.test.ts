import { randomStream } from "@freightopt/foundation";
import { auditTimeline } from "@freightopt/hours-of-service";
import { expect, test } from "vitest";
import { planDrivers, planResources } from "../src/index.js";
import { bestUnderRules } from "./oracles/best-under-rules.js";
import { forSeeds } from "./small-fleets.js";

const PLACES = ["A", "B", "C"];

function smallBook(seed, { periods = 6, vehicles = 2, loads = 4, longestMiles = 9 } = {}) {
  const random = randomStream(seed, "resources");
  const lanes = PLACES.flatMap((origin) =>
    PLACES.filter((destination) => destination !== origin).map((destination) => ({
      origin,
      destination,
      miles: random.integer(1, longestMiles),
      travelPeriods: random.integer(1, 2),
      emptyCost: random.integer(1, 9),
    })),
  );
  return {
    periods,
    lanes,
    fleet: Array.from({ length: vehicles }, () => ({ location: random.pick(PLACES), charge: random.integer(3, 12) })),
    loads: Array.from({ length: loads }, (_, at) => {
      const { origin, destination } = random.pick(lanes);
      const period = random.integer(1, periods - 1);
      return {
        id: `L${at}`,
        origin,
        destination,
        period,
        duePeriod: period + 1,
        latePenalty: random.pick([0, 3]),
        profit: random.integer(5, 40),
      };
    }),
  };
}

const BATTERY = {
  start: ({ charge }) => charge,
  move: (charge, { miles, travelPeriods, load }) =>
    miles > charge
      ? null
      : { attributes: charge - miles, periods: travelPeriods + Number(charge === miles), cost: load ? 1 : 0 },
  wait: (charge) => Math.min(12, charge + 4),
  buckets: [(charge) => charge, (charge) => Number(charge > 6)],
};
const FREE = { ...BATTERY, move: (charge) => ({ attributes: charge }) };

test("the program over all states equals enumeration, and bounds the passes", () =>
  forSeeds(25, async (seed) => {
    const problem = smallBook(seed);
    const best = bestUnderRules(problem, BATTERY);
    const exact = await planResources(problem, BATTERY, { exact: true, passes: 1 });
    expect(exact.objective).toBeCloseTo(best, 6);
    expect(exact.bound).toBeCloseTo(best, 6);
    const learned = await planResources(problem, BATTERY, { passes: 30, caps: seed % 2 ? "one" : "adjusted" });
    expect(learned.objective).toBeLessThanOrEqual(best + 1e-9);
    expect(learned.bound).toBeGreaterThanOrEqual(best - 1e-6);
    expect((await planResources(problem, FREE, { exact: true, passes: 1 })).objective).toBeGreaterThanOrEqual(
      best - 1e-6,
    );
  }));

test("the first pass makes no empty move, later ones earn more, and their values give a head start", async () => {
  const problem = smallBook(1, { periods: 20, vehicles: 5, loads: 40 });
  const first = await planResources(problem, BATTERY, { passes: 1 });
  expect(first.emptyMilesShare).toBe(0);
  const { objective, values } = await planResources(problem, BATTERY, { passes: 40 });
  expect(objective).toBeGreaterThan(first.objective);
  expect((await planResources(problem, BATTERY, { passes: 1, start: values })).objective).toBeGreaterThan(
    first.objective,
  );
});

test("a run with no time still gives a legal plan", async () => {
  const plan = await planResources(smallBook(2), BATTERY, { timeLimitSeconds: 0 });
  expect(plan).toMatchObject({ stoppedBy: "time-limit", loadsHauledShare: 0 });
  expect(plan.routes.map(({ legs }) => legs.at(-1).arrivalPeriod)).toEqual([7, 7]);
});

test("rules that cannot be followed are named", async () => {
  await expect(planResources(smallBook(1), { start: () => 0 })).rejects.toThrow(/rules.move.*expected a function/);
  await expect(
    planResources(smallBook(1), { start: () => 0, move: () => ({ attributes: 0, periods: 0 }) }),
  ).rejects.toThrow(/rules.move.*periods 0/);
  await expect(planResources(smallBook(1), { start: () => 0, move: () => true })).rejects.toThrow(
    /expected null or an object/,
  );
});

test("drivers' logs pass the auditor when they are rebuilt from the legs, and homes are kept", () =>
  forSeeds(30, async (seed) => {
    const random = randomStream(seed);
    const book = smallBook(seed, { periods: 40, vehicles: 3, loads: 40, longestMiles: 1200 });
    const fleet = book.fleet.map(({ location }) => {
      const hoursDriven = random.pick([0, 4.5, 11]);
      return {
        location,
        domicile: "A",
        hoursDriven,
        dutyHours: hoursDriven + random.pick([0, 3]),
        cycleHours: hoursDriven + random.pick([3, 45]),
      };
    });
    const [periodHours, serviceHours, cycle] = [
      random.pick([2, 4, 12]),
      random.pick([0, 0.25, 2]),
      random.pick(["60/7", "70/8"]),
    ];
    const { routes } = await planDrivers(
      { ...book, fleet, periodHours, serviceHours, cycle, maxLayovers: 1 },
      { passes: 4 },
    );
    const milesOf = (from, to) =>
      book.lanes.find(({ origin, destination }) => origin === from && destination === to)?.miles ?? 0;
    const minutes = (from, to) => Math.ceil((60 * milesOf(from, to)) / 50);
    const fromHome = (place) => Math.min(...PLACES.map((via) => minutes(place, via) + minutes(via, "A")));
    for (const [at, { legs, timeline }] of routes.entries()) {
      for (const [before, { action, origin, destination }] of legs.slice(1).entries())
        if (action !== "wait" && legs[before].attributes.layoversAway >= 1)
          expect(fromHome(destination)).toBeLessThan(fromHome(origin));
      if (serviceHours === 0) continue;
      // Only loads have service that shows in a log, so the empty miles join the leg that leads to the next dock.
      const trips = legs
        .slice(0, 1 + legs.findLastIndex(({ action }) => action === "load"))
        .filter(({ action }) => action !== "wait");
      if (trips[0]?.action !== "load") continue;
      const stops = [];
      for (const { action, origin, destination, period, arrivalPeriod } of trips) {
        const [driveMinutes, serviceMinutes] = [minutes(origin, destination), 60 * serviceHours];
        if (action === "empty") stops.at(-1).driveMinutes += driveMinutes;
        else
          stops.push(
            { earliestMinute: (period - 1) * 60 * periodHours, serviceMinutes, driveMinutes },
            { latestMinute: (arrivalPeriod - 1) * 60 * periodHours, serviceMinutes, driveMinutes: 0 },
          );
      }
      const { hoursDriven, dutyHours, cycleHours } = fleet[at];
      const driver = {
        availableMinute: 0,
        drivingMinutes: 60 * hoursDriven,
        dutyMinutes: 60 * dutyHours,
        onDutyMinutesByDay: [60 * cycleHours],
      };
      const log = timeline.slice(0, 1 + timeline.findLastIndex(({ activity }) => activity === "service"));
      expect(auditTimeline({ stops, driver }, { name: "fmcsa", cycle }, log)).toEqual([]);
    }
  }));

test("a solo driver rests on a trip that a team drives through, and a territory bars it", async () => {
  const lanes = [{ origin: "A", destination: "B", miles: 800, travelPeriods: 4, emptyCost: 1 }];
  const book = { periods: 8, lanes, loads: [{ id: "far", origin: "A", destination: "B", period: 1, profit: 100 }] };
  const legOf = async (driver, more) =>
    (await planDrivers({ ...book, ...more, fleet: [{ location: "A", ...driver }] }, { passes: 2 })).routes[0].legs[0];
  // 16 hours of driving, a break and a rest of 10 hours take 7 periods of 4 hours.
  expect(await legOf({})).toMatchObject({ action: "load", arrivalPeriod: 8, attributes: { hoursDriven: 5 } });
  expect(await legOf({ isTeam: true })).toMatchObject({ action: "load", arrivalPeriod: 5 });
  expect(await legOf({ domicile: "A" }, { territories: [{ domicile: "A", location: "A" }] })).toMatchObject({
    action: "wait",
  });
  await expect(legOf({ domicile: "Z", hoursDriven: 660 })).rejects.toThrow(/hoursDriven.*not minutes.*domicile/s);
});
