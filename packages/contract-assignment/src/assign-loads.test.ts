import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { auditAssignment } from "../test/oracles/audit.js";
import { coverCosts } from "../test/oracles/routes.js";
import { KINDS, seeds, smallProblem } from "../test/small-problems.js";
import { assignLoads } from "./assign-loads.js";

test.each(KINDS)("%s contracts: the assignment is valid and as cheap as brute force", async (kind) => {
  const property = fc.asyncProperty(seeds, async (seed) => {
    const problem = smallProblem(kind, seed);
    const random = randomStream(seed, "booked");
    const bookedLoadIds = problem.loads.filter(() => random.next() < 0.2).map(({ id }) => id);
    const assignment = await assignLoads(problem, { bookedLoadIds });
    auditAssignment(problem, bookedLoadIds, assignment);
    const open = problem.loads.reduce((mask, { id }, at) => (bookedLoadIds.includes(id) ? mask : mask | (1 << at)), 0);
    const least = coverCosts(problem)[open];
    expect(assignment.status).toBe("optimal");
    expect(Math.abs(assignment.cost - least)).toBeLessThanOrEqual(1e-7 * Math.max(1, least));
  });
  await fc.assert(property, { numRuns: 150 });
});

const load = (id, fields = {}) => ({ id, alternateCost: 100, ...fields });

test("a triangle of routes, whose relaxation is not whole, is solved exactly", async () => {
  const routes = ["ab", "bc", "ca", "de", "ef", "fd"].map((route) => [...route]);
  const problem = {
    loads: [..."abcdef"].map((id) => load(id)),
    contracts: [{ id: "c", kind: "routes", count: 3, routes }],
  };
  expect(await assignLoads(problem)).toMatchObject({ status: "optimal", cost: 100, bound: 100 });
});

test("places and equipment match whatever their case and spacing", async () => {
  const loads = [load("a", { origin: "St. Louis, MO", equipment: "Dry Van" })];
  const contracts = [{ id: "c", kind: "lane", count: 1, origin: "ST LOUIS,MO ", equipment: "dry_van" }];
  expect((await assignLoads({ loads, contracts })).cost).toBe(0);
});

test("spare trucks stay home, and rounding in the hours breaks no round trip", async () => {
  const loads = [
    load("out", { origin: "A", destination: "B", pickupEarliest: 0.1, transitHours: 0.2 }),
    load("back", { origin: "B", destination: "A", pickupLatest: 0.3 }),
  ];
  const { trucks } = await assignLoads({
    loads,
    contracts: [{ id: "c", kind: "round_trip", origin: "A", count: 1e9 }],
  });
  expect(trucks).toEqual([{ contractId: "c", truck: 1, loadIds: ["out", "back"] }]);
});

test("an interrupted run still gives a valid assignment, and says that it is not proved", async () => {
  const problem = smallProblem("mixed", 5, 400);
  const assignment = await assignLoads(problem, { signal: AbortSignal.abort() });
  auditAssignment(problem, [], assignment);
  expect(assignment).toMatchObject({ status: "feasible", stoppedBy: "signal" });
});

describe("bad input", () => {
  test("is reported all at once, with places", async () => {
    const problem = {
      loads: [load("a", { alternateCost: -1 }), load("a", { pickupEarliest: 22, pickupLatest: 2 })],
      contracts: [
        { id: "c", kind: "lanes", count: 1.5 },
        { id: "d", kind: "routes", count: 1, routes: [["a", "z"]] },
      ],
      pairs: [{ outboundLoadId: "a", returnLoadId: "y" }],
    };
    const { issues } = await assignLoads(problem).catch((error) => error);
    expect(issues.map(({ place }) => place)).toEqual([
      "loads[1].id",
      "loads[0].alternateCost",
      "loads[1].pickupLatest",
      "contracts[0].count",
      "contracts[0].kind",
      "contracts[1].routes[0][1]",
      "pairs[0].returnLoadId",
    ]);
  });

  test("includes an unknown booked load and a network with a loop", async () => {
    const loads = [load("a")];
    await expect(assignLoads({ loads, contracts: [] }, { bookedLoadIds: ["b"] })).rejects.toThrow(
      /no load has the id "b"/,
    );
    const steps = [
      ["start", "x"],
      ["x", "y"],
      ["y", "x"],
      ["y", "end"],
    ].map(([from, to]) => ({ from, to, loadId: "a" }));
    await expect(assignLoads({ loads, contracts: [{ id: "c", kind: "network", count: 1, steps }] })).rejects.toThrow(
      /loop/,
    );
  });
});
