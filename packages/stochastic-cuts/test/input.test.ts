import { expect, test } from "vitest";
import {
  decide,
  defineProgram,
  networkProgram,
  parseSmps,
  placeSupply,
  routeFlows,
  solveProgram,
} from "../src/index.js";
import { CORE, INDEP, TIME } from "./formats/samples.js";
import { inventory } from "./small-programs.js";

const ignored = (place, field) => `${place} is ignored; did you mean ${field}?`;

test("iterations works as maxIterations does, and null as nothing", async () => {
  const options = { method: "sddp", gap: 0, seed: null, risk: null, cuts: null };
  const result = await solveProgram(inventory(), { ...options, iterations: 2 });
  expect(result).toMatchObject({ iterations: 2, warnings: [] });
  expect(result).toEqual(await solveProgram(inventory(), { ...options, maxIterations: 2 }));
  expect((await solveProgram(inventory(), null)).objective).toBeCloseTo(62_500, 6);
});

test("near misses in a program and its options are named, and stay out of the cuts", async () => {
  const program = defineProgram({ stages: 2, initialState: { stock: 0 }, sence: "max" }, (stage) => {
    stage.variable("bought", { cost: 1, upper: null });
  });
  const { warnings, cuts } = await solveProgram(program, { needsCuts: true, timeLimit: 5, label: "mine" });
  expect(warnings).toEqual([
    ignored("outline.sence", "sense"),
    "stage 1, bought.cost is ignored, as in 1 more; did you mean objective?",
    ignored("options.timeLimit", "timeLimitSeconds"),
  ]);
  expect(JSON.stringify(cuts)).not.toContain("ignored");
  const decision = await decide(program, cuts, { stage: null, states: { stock: 1 } });
  expect(decision.warnings.at(-1)).toBe(ignored("situation.states", "state"));
  const file = parseSmps({ core: CORE, time: TIME, stoch: INDEP }, { normalize: true, sources: null });
  expect(file.warnings).toEqual([ignored("options.normalize", "normalise")]);
});

test("so are those in a network", async () => {
  const arcs = [{ from: "a", to: "b", cost: 1, upper: 1, stage: null }];
  const placing = { arcs, supplies: [{ node: "a", units: 2 }] };
  const nodes = ["a", "b"].map((id, time) => ({ id, time }));
  const routing = { arcs, nodes, commodities: [{ id: "c", source: "a", sink: "b", quantity: 2 }], escapeCost: null };
  const expected = [ignored("arcs[0].upper", "capacity")];
  expect((await placeSupply(placing, { samples: 2 })).warnings).toEqual(expected);
  expect((await routeFlows(routing)).warnings).toEqual(expected);
  expect((await solveProgram(networkProgram(placing))).warnings).toEqual(expected);
});
