import { assignLoads } from "@freightopt/contract-assignment";
import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { smallTours } from "../../contract-assignment/test/small-tours.js";
import { openDesk, planPrices } from "../src/index.js";
import { KINDS, smallDesk, withMarkets } from "./small-desks.js";

const MONEY = /^(alternateCost|rate|medianPrice|priceSpread|minPrice|maxPrice|tick|floor|ceiling)$/;

const inUnits = (problem, factor) =>
  JSON.parse(JSON.stringify(problem), (field, value) =>
    MONEY.test(field) ? value * factor : field === "prices" ? value.map((price) => price * factor) : value,
  );

async function figuresOf(problem, seed) {
  const plan = await planPrices(problem, { seed, samples: 50, effort: 0.02 });
  const desk = await openDesk(problem);
  desk.dispose();
  return {
    assigned: (await assignLoads(problem)).cost,
    lowerBound: plan.lowerBound,
    bifurcationCost: plan.bifurcationCost,
    expectedCost: plan.expectedCost.mean,
    // A posting may stand at the lowest price, which is a cent in one unit and 1% of the curve in another.
    postedLive: problem.loads
      .map(({ id, alternateCost }) => (desk.price(id) > 0.02 * alternateCost ? desk.price(id) : 0))
      .reduce((sum, price) => sum + price),
  };
}

test.each([...KINDS, "tour"])("%s contracts: the unit of money changes no answer", async (kind) => {
  for (const seed of [1, 2, 3, 4]) {
    const smooth = seed % 2 === 0;
    const drawn =
      kind === "tour" ? withMarkets(smallTours(seed), seed, smooth) : smallDesk(kind, seed, { mostLoads: 7, smooth });
    const dearest = Math.max(...drawn.loads.map(({ alternateCost }) => alternateCost));
    const problem = {
      ...inUnits(drawn, 2 ** Math.floor(Math.log2(2000 / dearest))),
      laneShock: seed % 3 === 0 ? 0.1 : 0,
    };
    const usual = await figuresOf(problem, seed);
    for (const factor of [2 ** -30, 2 ** 30, 2 ** randomStream(seed, kind).integer(-30, 30)]) {
      for (const [name, figure] of Object.entries(await figuresOf(inUnits(problem, factor), seed)))
        expect(Math.abs(figure / factor - usual[name]), `${name}, seed ${seed} times ${factor}`).toBeLessThanOrEqual(
          1e-3 * usual[name] + 1e-6,
        );
    }
  }
});
