// Tiny problems and their exact values, on physical stock. It shares no code with the solver.
import { randomStream } from "@freightopt/foundation";

/** Two retailers by default, each with a demand of two values. Odd seeds have lead times, open orders and a fourth period. */
export function tinyProblem(seed, count = 2) {
  const random = randomStream(seed, "tiny distribution");
  const periods = 3 + (seed % 2);
  const each = (draw) => Array.from({ length: periods }, draw);
  const siteOf = (site, least, most) => ({
    site,
    holdingCost: each(() => random.between(least, most)),
    unitCost: seed % 3 ? each(() => random.between(0, 2)) : 0,
    leadTime: random.integer(0, seed % 2),
  });
  const demand = () => {
    const probability = random.between(0.2, 0.8);
    const rows = [
      { quantity: 0, probability },
      { quantity: random.integer(1, 2 - (seed % 2)), probability: 1 - probability },
    ];
    return random.next() < 0.35 ? 0 : { kind: "table", rows };
  };
  const warehouse = siteOf("W", 0.1, 0.6);
  const retailers = Array.from({ length: count }, (_, at) => ({
    ...siteOf(`R${at}`, 0.6, 1.5),
    backlogCost: each(() => random.between(2, 12)),
    demand: each(demand),
  }));
  const stock = [warehouse, ...retailers].map(({ site, leadTime }, at) => ({
    site,
    onHand: random.integer(0, 2),
    backlog: at > 0 ? random.integer(0, 1) : 0,
    openOrders: [{ quantity: random.integer(0, seed % 2), arrivalPeriod: 1 + random.integer(0, leadTime) }],
  }));
  return { periods, warehouse, retailers, stock };
}

export const rowsOf = (demand) => demand.rows ?? [{ quantity: demand, probability: 1 }];
const costIn = (cost, period) => cost[period] ?? cost;

/** Every choice of one row from each list. */
export const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((row) => [...some, row])), [[]]);
export const chanceOf = (rows) => rows.reduce((chance, { probability }) => chance * probability, 1);
const upTo = (most) => Array.from({ length: Math.max(0, most) + 1 }, (_, at) => at);
const total = (list) => list.reduce((sum, each) => sum + each, 0);

/**
 * The least expected cost; or that of `decide(state)`, which gives each site's order and is held to the rules. A site's state is
 * its net stock, what comes today and what comes tomorrow.
 */
export function exactCost({ periods, warehouse, retailers, stock }, decide?) {
  const sites = [warehouse, ...retailers];
  const outcomes = upTo(periods - 1).map((period) =>
    combinations(retailers.map(({ demand }) => rowsOf(demand[period]))),
  );
  const mostLeft = upTo(periods - 1).map((period) =>
    retailers.map(({ demand }) => total(demand.slice(period).map((own) => rowsOf(own).at(-1).quantity))),
  );
  const choices = (period, state) => {
    if (decide) {
      const orders = decide({
        period: period + 1,
        stock: state.map(([net, ...due], at) => ({
          site: sites[at].site,
          onHand: Math.max(0, net),
          backlog: Math.max(0, -net),
          openOrders: due.flatMap((quantity, late) =>
            quantity ? [{ quantity, arrivalPeriod: period + 1 + late }] : [],
          ),
        })),
      });
      if (orders.some((units) => !Number.isInteger(units) || units < 0) || total(orders.slice(1)) > state[0][0])
        throw new Error(`the orders ${orders} cannot be carried out`);
      return [orders];
    }
    const needs = mostLeft[period].map((most, at) => Math.max(0, most - total(state[at + 1])));
    const purchases = upTo(period + 1 < periods ? total(needs) - total(state[0]) : 0);
    return combinations([purchases, ...needs.map(upTo)]).filter((orders) => total(orders) - orders[0] <= state[0][0]);
  };
  const known = new Map();
  const value = (period, state) => {
    if (period === periods) return 0;
    const key = state.reduce(
      (code, [net, today, tomorrow]) => ((code * 64 + net + 32) * 32 + today) * 2 + tomorrow,
      period,
    );
    if (known.has(key)) return known.get(key);
    let least = Infinity;
    for (const orders of choices(period, state)) {
      const moved = state.map(([net, today, tomorrow], at) =>
        sites[at].leadTime ? [net + today, tomorrow + orders[at], 0] : [net + today + orders[at], 0, 0],
      );
      moved[0][0] -= total(orders) - orders[0];
      let cost = total(sites.map(({ unitCost }, at) => costIn(unitCost, period) * orders[at]));
      cost += warehouse.holdingCost[period] * total(moved.map(([net, coming], at) => (at ? coming : net)));
      for (const rows of outcomes[period]) {
        const next = moved.map((own, at) => (at ? [own[0] - rows[at - 1].quantity, own[1], 0] : own));
        const charges = retailers.map(({ holdingCost, backlogCost }, at) =>
          Math.max(holdingCost[period] * next[at + 1][0], -backlogCost[period] * next[at + 1][0]),
        );
        cost += chanceOf(rows) * (total(charges) + value(period + 1, next));
      }
      least = Math.min(least, cost);
    }
    known.set(key, least);
    return least;
  };
  return value(
    0,
    stock.map(({ onHand, backlog, openOrders: [{ quantity, arrivalPeriod }] }) =>
      arrivalPeriod === 1 ? [onHand - backlog, quantity, 0] : [onHand - backlog, 0, quantity],
    ),
  );
}

/** The paper's (4)-(6) over the joint state, for two retailers without lead times. Positions stay from `low` to `highs`. */
export function relaxedCost({ periods, warehouse, retailers, stock }, prices, lows, highs) {
  const known = new Map();
  const range = (low, high) => upTo(high - low).map((at) => low + at);
  const value = (period, central, local) => {
    if (period === periods) return 0;
    const unitCosts = retailers.map(({ unitCost }, at) => costIn(unitCost, period) - prices[at * periods + period]);
    const [holding, price] = [warehouse.holdingCost[period], costIn(warehouse.unitCost, period)];
    const key = `${period} ${central}`;
    if (!known.has(key)) {
      const outcomes = combinations(retailers.map(({ demand }) => rowsOf(demand[period])));
      const ranges = [range(central, Math.max(central, highs[0])), ...lows.map((low, at) => range(low, highs[at + 1]))];
      let least = Infinity;
      for (const [bought, ...raised] of combinations(ranges)) {
        if (total(raised) > central) continue;
        let cost = price * (bought - central) + holding * (bought - total(raised));
        cost += total(raised.map((position, at) => unitCosts[at] * position));
        for (const rows of outcomes) {
          const left = raised.map((position, at) => position - rows[at].quantity);
          const charges = retailers.map((own, at) =>
            Math.max(own.holdingCost[period] * left[at], -own.backlogCost[period] * left[at]),
          );
          cost += chanceOf(rows) * (total(charges) + value(period + 1, bought - total(raised) + total(left), left));
        }
        least = Math.min(least, cost);
      }
      known.set(key, least);
    }
    return known.get(key) - total(local.map((position, at) => unitCosts[at] * position));
  };
  const nets = stock.map(({ onHand, backlog }) => onHand - backlog);
  return value(0, total(nets), nets.slice(1));
}
