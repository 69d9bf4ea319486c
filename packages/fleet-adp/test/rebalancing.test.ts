import { Run, randomStream } from "@freightopt/foundation";
import { describe, expect, test } from "vitest";
import { estimateTripDemand, rebalanceStations } from "../src/index.js";
import * as inner from "../src/rebalancing/internal.js";
import { bestService } from "./oracles/best-rebalancing.js";

const { compileSystem, drawDay, netChanges, routeFaults, solveSecondStage, standStill, StationValues } = inner;

/** Stations 0.69 miles apart on a line, each as [bikes, docks]. */
const line = (...stocks) =>
  stocks.map(([bikes, capacity], at) => ({ id: "ABCDE"[at], latitude: at / 100, longitude: 0, bikes, capacity }));

function smallProblem(seed, truckCount = 1) {
  const random = randomStream(seed);
  const stations = line(...[0, 1, 2].map(() => [random.integer(0, 2), random.integer(2, 3)]));
  stations[2].latitude += random.pick([0, 0.01]);
  const place = () => random.pick(stations).id;
  const kind = () => ({ from: place(), to: place(), step: random.integer(1, 4), durationSteps: random.integer(0, 2) });
  return {
    steps: 4,
    stations,
    trucks: Array.from({ length: truckCount }, (_, at) => ({
      id: `T${at}`,
      capacity: 3,
      onBoard: random.integer(0, 2),
      station: place(),
    })),
    demand: Array.from({ length: 7 }, () => ({ ...kind(), trips: [0.25, 0.75] })),
    reachMiles: 1,
    mostBikesPerStop: 2,
  };
}

/** Three customers want a bike at C in step 3, and only A has any. */
const shortage = {
  steps: 4,
  stations: line([5, 5], [0, 5], [0, 5]),
  trucks: [{ id: "van", capacity: 4, station: "A" }],
  demand: [{ from: "C", step: 3, trips: [0, 0, 0, 1] }],
  reachMiles: 1,
};

/** Values after a few random actions, so that their slopes differ. */
function someValues(system, seed) {
  const [values, random] = [new StationValues(system), randomStream(seed, "values")];
  for (let round = 0; round < 4; round++) {
    const changes = netChanges(system, []).map(() => random.integer(-1, 1));
    values.learn(changes, solveSecondStage(system, drawDay(system, random), changes), 0.5, "both");
  }
  return values;
}

describe("the two stages", () => {
  test("the flow of customers and its marginal values match enumeration", () => {
    for (let seed = 0; seed < 200; seed++) {
      const [system, random] = [compileSystem(smallProblem(seed)), randomStream(seed, "day")];
      const day = drawDay(system, random);
      const changes = netChanges(system, []).map(() => random.pick([0, 0, 0, 1, -1]));
      const node = random.integer(0, 11);
      const [fewer, same, more] = [-1, 0, 1].map((bikes) =>
        bestService(system, day, changes.with(node, changes[node] + bikes)),
      );
      const stage = solveSecondStage(system, day, changes);
      expect(stage.lostValue + 20 * stage.impossibleBikes).toBeCloseTo(same, 6);
      expect(stage.marginalWorth().oneMore[node]).toBeCloseTo(same - more, 6);
      expect(stage.marginalWorth().oneFewer[node]).toBeCloseTo(fewer - same, 6);
    }
  });

  test("the integer program matches the one-truck dynamic program", async () => {
    for (let seed = 0; seed < 50; seed++) {
      const system = compileSystem(smallProblem(seed));
      const values = someValues(system, seed);
      const costOf = (plan) =>
        netChanges(system, plan).reduce(
          (cost, change, node) => cost - values.curves[node].valueAt(2 + change) + values.curves[node].valueAt(2),
          inner.truckCost(system, plan),
        );
      const solved = await inner.solveFirstStage(system, values, 4, new Run(), { gap: 0 });
      expect(solved.cost).toBeCloseTo(costOf(inner.planTruckByTruck(system, values.table(), standStill(system))), 6);
      expect(costOf(solved.plan)).toBeCloseTo(solved.cost, 6);
    }
  });

  test("on a known day the relaxation is below the optimum, and that below another plan", async () => {
    for (let seed = 0; seed < 10; seed++) {
      const system = compileSystem(smallProblem(seed, 2));
      const day = drawDay(system, randomStream(seed));
      const solve = (wholeSteps) => inner.solveKnownDay(system, day, wholeSteps, new Run(), { gap: 0 });
      const [relaxed, whole] = [await solve(0), await solve(4)];
      const costOf = (plan) => bestService(system, day, netChanges(system, plan)) + inner.truckCost(system, plan);
      const other = inner.planTruckByTruck(system, someValues(system, seed).table(), standStill(system));
      expect(relaxed.cost).toBeLessThan(whole.cost + 1e-6);
      expect(whole.cost).toBeLessThan(costOf(other) + 1e-6);
      expect(costOf(whole.plan)).toBeCloseTo(whole.cost, 6);
    }
  });

  test("not even a split truck makes a bike jump (the paper's §2.3.1)", async () => {
    const trucks = [{ id: "van", capacity: 2, station: "B" }];
    const system = compileSystem({ ...shortage, trucks, demand: [{ from: "C", step: 2, trips: 1 }] });
    for (const wholeSteps of [0, 4])
      expect(
        (await inner.solveKnownDay(system, inner.meanDay(system), wholeSteps, new Run(), { gap: 0 })).cost,
      ).toBeCloseTo(1, 6);
  });

  test("the slopes of a lone station approach the chance that the bike is wanted", () => {
    const demand = [{ from: "A", step: 1, trips: 2 }];
    const system = compileSystem({
      ...shortage,
      steps: 1,
      stations: line([2, 9]),
      demand,
      tripValue: [1, 1],
      mostBikesPerStop: 2,
    });
    const [values, random] = [new StationValues(system), randomStream(1)];
    for (let round = 1; round <= 4000; round++) {
      const changes = Float64Array.of(random.integer(-2, 1));
      values.learn(changes, solveSecondStage(system, drawDay(system, random), changes), 5 / (5 + round), "right");
    }
    for (const [bikes, atMost] of [1, 3, 5, 19 / 3].entries())
      expect(Math.abs(values.curves[0].rightSlope(bikes) - (1 - atMost * Math.exp(-2)))).toBeLessThan(0.06);
  });

  test("with nothing learned, no truck moves or handles a bike", async () => {
    const system = compileSystem(smallProblem(1, 2));
    const values = new StationValues(system);
    expect(inner.planTruckByTruck(system, values.table(), standStill(system))).toEqual(standStill(system));
    expect((await inner.solveFirstStage(system, values, 4, new Run(), { gap: 0 })).plan).toEqual(standStill(system));
  });
});

describe("rebalanceStations", () => {
  test("brings just the bikes that are wanted", async () => {
    const { routes, firstCome, stations } = await rebalanceStations(shortage, { samples: 10 });
    expect(routes[0].stops.map(Object.values)).toEqual([
      [1, "A", 3, 0, 3],
      [2, "B", 0, 0, 3],
      [3, "C", 0, 3, 0],
    ]);
    expect(firstCome.serviceRate.change.mean).toBe(1);
    expect(firstCome.cost.withPlan.mean).toBeCloseTo(2 * 0.05 + 6 * 0.02, 9);
    expect(stations[2]).toMatchObject({ withoutPlan: { noBike: 3 }, withPlan: { noBike: 0 } });
  });

  test.each(["truck-by-truck", "integer", "half-integer", "relaxed", "random", "mean-demand"])(
    "%s gives valid routes, the same for one seed, and also with no time",
    async (method) => {
      const problem = smallProblem(5, 3);
      problem.trucks[2].firstStep = 2;
      const options = { method, iterations: 6, samples: 5 };
      const result = await rebalanceStations(problem, options);
      expect(routeFaults(problem, result.routes)).toEqual([]);
      expect(await rebalanceStations(problem, options)).toEqual(result);
      const hurried = await rebalanceStations(problem, { method, timeLimitSeconds: 0 });
      expect([hurried.stoppedBy, ...routeFaults(problem, hurried.routes)]).toEqual(["time-limit"]);
    },
  );

  test("a replay serves customers as they come, and sends a rider on from a full station", async () => {
    const trip = (from, to, start, end) => ({ from, to, start, end });
    // The first rider finds B full and docks at A, too late for the second customer and in time for the third.
    const day = [trip("A", "B", 0.1, 0.6), trip("A", "C", 0.5, 0.7), trip("A", "C", 0.6, 0.9)];
    const stations = line([1, 1], [1, 1], [0, 1]);
    stations[2].latitude = 0.025;
    const { replay } = await rebalanceStations(
      { ...shortage, stations, demand: [] },
      { replay: [day, day], iterations: 1, samples: 2 },
    );
    expect(replay.failedTrips.withoutPlan.mean).toBe(2);
  });

  test("planning again makes up for bikes that went where the first plan did not expect", async () => {
    const problem = {
      ...shortage,
      steps: 5,
      stations: line([5, 5], [3, 5]),
      demand: [{ from: "B", step: 5, trips: [0, 0, 0, 1] }],
    };
    const day = [0.1, 0.2, 0.3, 4.1, 4.2, 4.3].map((start) => ({ from: "B", to: "A", start, end: 9 }));
    const { replay, replanned } = await rebalanceStations(problem, {
      replay: [day, day],
      replanEverySteps: 2,
      iterations: 30,
      samples: 2,
    });
    expect([replay.failedTrips.withPlan.mean, replanned.failedTrips.withPlan.mean]).toEqual([3, 0]);
  });

  test("bikes under way count", async () => {
    const underWay = [1, 2, 2].map((step) => ({ to: "C", step }));
    const { firstCome, hindsight } = await rebalanceStations({ ...shortage, underWay }, { iterations: 5, samples: 2 });
    expect([firstCome, hindsight].map(({ serviceRate }) => serviceRate.withoutPlan.mean)).toEqual([1, 1]);
  });

  test("names every fault of a problem", async () => {
    const problem = { ...shortage, stations: line([6, 5]), trucks: [{ id: "van", capacity: 2, onBoard: 3 }] };
    const { issues } = await rebalanceStations(problem).catch((error) => error);
    expect(issues.map(({ place }) => place)).toEqual(["stations[0].bikes", "trucks[0].onBoard", "demand[0].from"]);
  });

  test.each([
    ["too far", { step: 2, station: "C", load: 0, drop: 1, onBoard: 1 }],
    ["appear or vanish", { step: 2, station: "B", load: 0, drop: 1, onBoard: 2 }],
    ["more than fits", { step: 2, station: "B", load: 3, drop: 0, onBoard: 5 }],
    ["out of its time", { step: 5, station: "B", load: 0, drop: 0, onBoard: 2 }],
    ["not whole", { step: 2, station: "B", load: 0, drop: 0.5, onBoard: 1.5 }],
  ])("the validator sees: %s", (fault, stop) => {
    const stops = [{ step: 1, station: "A", load: 2, drop: 0, onBoard: 2 }, stop];
    expect(routeFaults(shortage, [{ truck: "van", stops }])).toEqual([expect.stringContaining(fault)]);
  });
});

describe("estimateTripDemand", () => {
  const at = (time) => Date.parse(`2025-06-${time}Z`) / 3_600_000;
  const trip = (start, end, to = "B") => ({ from: "A", to, startHours: at(start), endHours: at(end) });
  const trips = [
    trip("05T08:00", "05T08:15"),
    trip("05T08:14", "05T08:29"),
    trip("05T08:20", "05T10:00"),
    trip("06T08:10", "06T08:05"),
    trip("06T08:10", "06T08:20", "Z"),
    trip("07T08:10", "07T08:20"),
    trip("09T08:15", "09T08:45"),
    trip("10T12:00", "10T12:10"),
  ];
  const options = { stations: ["A", "B"], startHour: 8, steps: 12, stepMinutes: 15, holdOutFromHours: at("09T00:00") };

  test("averages over the weekdays before the cut, and counts what it leaves out", () => {
    expect(estimateTripDemand(trips, options)).toEqual({
      demand: [
        { from: "A", step: 2, trips: 0.5 },
        { from: "A", to: "B", step: 1, durationSteps: 1, trips: 1 },
      ],
      heldOut: [[{ from: "A", to: "B", start: 1, end: 3 }], []],
      ...{
        fittedDays: 2,
        fittedTrips: 3,
        unknownStationTrips: 1,
        unknownStations: ["Z"],
        untimedTrips: 1,
        warnings: [],
        longTrips: 1,
      },
    });
  });

  test("keeps the counts as a histogram, or scales their means", () => {
    expect(estimateTripDemand(trips, { ...options, counts: "histogram" }).demand[1].trips).toEqual([0.5, 0, 0.5]);
    expect(estimateTripDemand(trips, { ...options, scale: 1.5 }).demand[1].trips).toBe(1.5);
  });
});
