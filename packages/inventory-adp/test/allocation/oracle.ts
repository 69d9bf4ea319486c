import { randomStream } from "@freightopt/foundation";

const table = (chances) => ({
  kind: "table",
  rows: chances.map((probability, quantity) => ({ quantity, probability })),
});
const PLANTS = ["A", "B"];
const MARKETS = ["X", "Y"];
export const STATES = [0, 1, 2, 3].flatMap((a) => [0, 1, 2, 3].map((b) => [a, b]));

/** Two plants and two markets over three periods, with everything by period. */
export function tinyProblem(seed, { oneLanePerMarket = false } = {}) {
  const random = randomStream(seed, "tiny");
  const chances = () => {
    const weights = [0, 1, 2].map(() => random.between(0.05, 1));
    return table(weights.map((own) => own / (weights[0] + weights[1] + weights[2])));
  };
  const each = (names, make) => [1, 2, 3].flatMap((period) => names.map((name) => ({ period, ...make(name) })));
  const pairs = oneLanePerMarket ? ["AX", "BY"] : ["AX", "BY", "AY", "BX"].slice(0, random.integer(3, 4));
  return {
    periods: 3,
    plants: each(PLANTS, (plant) => ({
      plant,
      storageLimit: random.integer(0, 2),
      holdingCost: random.between(0, 1),
      stock: { kind: "uniform", min: 0, max: 3 },
    })),
    production: each(PLANTS, (plant) => ({ plant, quantity: chances() })),
    markets: each(MARKETS, (market) => ({
      market,
      price: random.between(4, 12),
      shortagePenalty: random.between(0, 2),
      salvage: random.between(-4, 2),
    })),
    demand: each(MARKETS, (market) => ({ market, quantity: chances() })),
    lanes: each(pairs, ([plant, market]) => ({ plant, market, cost: random.between(0, 4) })),
  };
}

export const startingFrom = (problem, stock) => ({
  ...problem,
  plants: problem.plants.map((row) => ({ ...row, stock: stock[PLANTS.indexOf(row.plant)] })),
});

/** Enumerates every shipment and every demand, with no slots and no flows. */
export function oracleOf(problem) {
  const rows = (list, period) => problem[list].filter((row) => row.period === period);
  const periods = [0, 1, 2, 3].map((period) =>
    Object.fromEntries(
      ["plants", "markets", "demand", "lanes", "production"].map((list) => [list, rows(list, period)]),
    ),
  );
  /** Minus infinity for shipments that break a rule. */
  function outcome(period, stock, shipped) {
    const { plants, markets, demand, lanes } = periods[period];
    const [kept, sent] = [[...stock], [0, 0]];
    let profit = 0;
    for (const [at, { plant, market, cost }] of lanes.entries()) {
      kept[PLANTS.indexOf(plant)] -= shipped[at];
      sent[MARKETS.indexOf(market)] += shipped[at];
      profit -= cost * shipped[at];
    }
    if (kept.some((units, at) => !Number.isInteger(units) || units < 0 || units > plants[at].storageLimit))
      return { profit: -Infinity, kept: [0, 0] };
    for (const [at, { price, shortagePenalty, salvage }] of markets.entries()) {
      profit -= plants[at].holdingCost * kept[at];
      for (const { quantity, probability } of demand[at].quantity.rows) {
        const sold = Math.min(quantity, sent[at]);
        profit += probability * (price * sold + salvage * (sent[at] - sold) - shortagePenalty * (quantity - sold));
      }
    }
    return { profit, kept };
  }
  function valueUnder(choices) {
    const known = new Map();
    const remember = (key, work) => known.get(key) ?? known.set(key, work()).get(key);
    const later = (period, kept) =>
      remember(-(100 * period + 10 * kept[0] + kept[1]), () => {
        if (period > 3) return 0;
        const [a, b] = periods[period].production.map(({ quantity }) => quantity.rows);
        let total = 0;
        for (const x of a)
          for (const y of b)
            total += x.probability * y.probability * value(period, [kept[0] + x.quantity, kept[1] + y.quantity]);
        return total;
      });
    const value = (period, stock) =>
      remember(100 * period + 10 * stock[0] + stock[1], () =>
        Math.max(
          ...choices(period, stock).map((shipped) => {
            const { profit, kept } = outcome(period, stock, shipped);
            return profit + later(period + 1, kept);
          }),
        ),
      );
    return (stock) => value(1, stock);
  }
  const everyChoice = (period, stock, lane = 0) => {
    const plant = PLANTS.indexOf(periods[period].lanes[lane]?.plant);
    if (plant < 0) return stock.every((left, at) => left <= periods[period].plants[at].storageLimit) ? [[]] : [];
    return Array.from({ length: stock[plant] + 1 }, (_, units) =>
      everyChoice(period, stock.with(plant, stock[plant] - units), lane + 1).map((rest) => [units, ...rest]),
    ).flat();
  };
  const asked = (decide) => (period, stock) => {
    const { shipments } = decide({ period, stock: PLANTS.map((plant, at) => ({ plant, quantity: stock[at] })) });
    return [
      periods[period].lanes.map(
        (lane) => shipments.find((own) => own.plant === lane.plant && own.market === lane.market)?.quantity ?? 0,
      ),
    ];
  };
  return { best: valueUnder(everyChoice), following: (decide) => valueUnder(asked(decide)) };
}

export const FIXTURE = {
  periods: 3,
  plants: PLANTS.map((plant) => ({
    plant,
    storageLimit: 2,
    holdingCost: 0.5,
    stock: { kind: "uniform", min: 0, max: 4 },
  })),
  production: PLANTS.map((plant) => ({ plant, quantity: table([0.5, 0, 0.5]) })),
  markets: MARKETS.map((market) => ({ market, price: 10, salvage: -2 })),
  demand: MARKETS.map((market) => ({ market, quantity: table([0.25, 0.5, 0.25]) })),
  lanes: ["AX1", "AY3", "BX2", "BY1"].map(([plant, market, cost]) => ({ plant, market, cost: Number(cost) })),
};
