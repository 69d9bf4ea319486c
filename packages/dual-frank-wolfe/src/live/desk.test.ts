import { readFileSync } from "node:fs";
import { InputError, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { joinDesks, laneDesk, roundTrips } from "../../test/small-desks.js";
import { loadDesk, openDesk } from "./desk.js";

const LANE = { ...laneDesk({ loads: 6, trucks: 4 }), laneShock: 0.12 };
const booked = (loadId, price) => ({ type: "booked", loadId, price });
const NEXT = { type: "next-round" };
const stateOf = (desk) => [desk.round, desk.postings(), desk.bookings(), desk.problem, desk.events];

async function full() {
  const desk = await openDesk(LANE);
  await desk.apply(booked("A0"));
  return { desk, changes: await desk.apply(booked("A1", 1200)) };
}

test("postings come down before trucks would idle, and a late booking is still taken", async () => {
  const { desk, changes } = await full();
  expect(changes).toEqual(["A1", "A2", "A3", "A4", "A5"].map((loadId) => ({ loadId, price: null })));
  expect(await desk.apply(booked("A2"))).toEqual([]);
  expect(desk.bookings()).toHaveLength(3);
  expect((await desk.assign()).cost).toBe(0);
});

test.each([
  [{ type: "fell-through", loadId: "A0" }, 5],
  [{ type: "new-load", load: { ...LANE.loads[0], id: "late" } }, 5],
  [{ type: "truck-count", contractId: "A", count: 3 }, 4],
  [{ type: "cancelled", loadId: "A0" }, 0],
  [NEXT, 0],
])("on a full lane, %o leaves %i postings up", async (event, count) => {
  const { desk } = await full();
  expect(await desk.apply(event)).toEqual(desk.postings());
  expect(desk.postings()).toHaveLength(count);
});

test("cancellations and more trucks take postings down", async () => {
  const [cancelled, enlarged] = [await openDesk(LANE), await openDesk(LANE)];
  for (const loadId of ["A0", "A1"]) await cancelled.apply({ type: "cancelled", loadId });
  await enlarged.apply({ type: "truck-count", contractId: "A", count: 6 });
  expect([cancelled.postings(), enlarged.postings()]).toEqual([[], []]);
});

test("trucks that may reject their tenders keep postings up for longer", async () => {
  const desk = await openDesk({ ...LANE, contracts: [{ ...LANE.contracts[0], rejectionProbability: 0.5 }] });
  for (const loadId of ["A0", "A1"]) await desk.apply(booked(loadId));
  expect(desk.postings()).toHaveLength(4);
});

test("prices step down as a round's bookings mount, unless they may never fall", async () => {
  const pricesOfLast = async (fields) => {
    const desk = await openDesk({ ...laneDesk(fields), laneShock: 0.12 });
    const prices = [desk.price("A19")];
    for (const event of [booked("A0"), booked("A1"), booked("A2"), booked("A3"), NEXT]) {
      await desk.apply(event);
      prices.push(desk.price("A19") ?? prices.at(-1));
    }
    return prices;
  };
  const [free, held] = [await pricesOfLast({}), await pricesOfLast({ priceRules: { neverFall: true, tick: 5 } })];
  expect(free[4]).toBeLessThan(0.97 * free[0]);
  expect(held).toEqual(held.toSorted((a, b) => a - b));
  expect(held.map((price) => price % 5)).toEqual(held.map(() => 0));
});

test.each([
  [null, /event: got nothing/],
  [{ type: "sold" }, /event\.type/],
  [booked("nobody"), /no load has the id "nobody"/],
  [booked("A0"), /booked already/],
  [booked("A2", -1), /event\.price/],
  [booked("A2", Number.NaN), /event\.price/],
  [{ type: "fell-through", loadId: "A2" }, /is not booked/],
  [{ type: "new-load", load: LANE.loads[0] }, /"A0" already/],
  [{ type: "new-load", load: { id: "late", alternateCost: -1 } }, /event\.load\.alternateCost/],
  [{ type: "truck-count", contractId: "B", count: 1 }, /no contract has the id "B"/],
  [{ type: "truck-count", contractId: "A", count: 1.5 }, /event\.count/],
])("%o is refused, and changes nothing", async (event, reason) => {
  const { desk } = await full();
  const before = stateOf(desk);
  const error = await desk.apply(event).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(reason);
  expect(stateOf(desk)).toEqual(before);
});

test("the board closes after the last round, and what cannot follow is refused", async () => {
  const desk = await openDesk(laneDesk({ loads: 3, trucks: 3, rounds: 1 }));
  await expect(desk.undo()).rejects.toThrow(/nothing to undo/);
  await expect(desk.apply(booked("A0"))).rejects.toThrow(/never been posted/);
  await desk.apply(NEXT);
  expect(desk.isClosed).toBe(true);
  await expect(desk.apply(NEXT)).rejects.toThrow(/has closed/);
  await desk.apply({ type: "cancelled", loadId: "A1" });
  await expect(desk.apply(booked("A1", 900))).rejects.toThrow(/is cancelled/);
  desk.dispose();
  await expect(desk.apply(booked("A0", 900))).rejects.toThrow(/disposed/);
});

test("events that are not awaited are taken in order", async () => {
  const [hasty, patient] = [await openDesk(LANE), await openDesk(LANE)];
  const events = [booked("A0"), NEXT, { type: "fell-through", loadId: "A0" }, booked("A1")];
  await Promise.all(events.map((event) => hasty.apply(event)));
  for (const event of events) await patient.apply(event);
  expect(stateOf(hasty)).toEqual(stateOf(patient));
});

test.each([1, 2, 3])(
  "random events: changes keep a board right, and saving and undoing are exact (seed %i)",
  async (seed) => {
    const curve = { kind: "points", prices: [100, 150, 220], probabilities: [0, 0.4, 0.9] };
    const trips = roundTrips(4, 0.6, seed, { curve, rounds: 4, cancellationProbability: 0.1 });
    const problem = {
      ...trips,
      ...joinDesks(trips, laneDesk({ loads: 8, trucks: 4 })),
      marketShock: 0.05,
      laneShock: 0.1,
    };
    const [desk, random] = [await openDesk(problem, { seed }), randomStream(seed, "events")];
    const board = new Map(desk.postings().map(({ loadId, price }) => [loadId, price]));
    const follow = (changes) => {
      for (const { loadId, price } of changes) board[price === null ? "delete" : "set"](loadId, price);
      expect(board).toEqual(new Map(desk.postings().map(({ loadId, price }) => [loadId, price])));
    };
    const states = [];
    for (let step = 0; step < 30; step++) {
      const load = random.pick(desk.problem.loads);
      const others = [
        { type: "fell-through", loadId: desk.bookings()[0]?.loadId },
        { type: "cancelled", loadId: load.id },
        { type: "new-load", load: { ...load, id: `new ${step}` } },
        { type: "truck-count", contractId: random.pick(["A", "fleet"]), count: random.integer(0, 4) },
      ];
      const before = stateOf(desk);
      const changes = await desk
        .apply(step % 8 === 7 ? NEXT : random.next() < 0.5 ? booked(load.id) : random.pick(others))
        .catch((error) => expect(error).toBeInstanceOf(InputError) && undefined);
      if (changes) states.push(before);
      follow(changes ?? []);
    }
    expect(stateOf(await loadDesk(desk.save()))).toEqual(stateOf(desk));
    for (const state of states.reverse()) {
      follow(await desk.undo());
      expect(stateOf(desk)).toEqual(state);
    }
  },
);

test("a stored desk opens with its bookings, and a damaged or newer one is refused", async () => {
  const text = readFileSync(new URL("../../test/fixtures/stored/desk-1.json", import.meta.url), "utf8");
  const desk = await loadDesk(text);
  expect([desk.round, desk.events.length, desk.problem.loads.length]).toEqual([2, 7, 7]);
  expect(desk.bookings()).toEqual([{ loadId: "A1", price: 1250 }]);
  await expect(loadDesk(text.replace(/"formatVersion": ?1/, '"formatVersion":2'))).rejects.toThrow(
    /upgrade freightopt/,
  );
  await expect(loadDesk(text.replace('"next-round"', '"later"'))).rejects.toThrow(/desk\.events\[3\]/);
});
