// Slow, obvious references that share no code with src/.

export function chanceAt(curve, price) {
  if (curve.kind === "logistic") return 1 / (1 + Math.exp(-(price - curve.medianPrice) / curve.priceSpread));
  if (curve.kind === "uniform") {
    if (price >= curve.maxPrice) return 1;
    return Math.max(0, (price - curve.minPrice) / (curve.maxPrice - curve.minPrice));
  }
  const { prices, probabilities } = curve;
  const at = prices.findLastIndex((point) => point <= price);
  if (at < 0) return 0;
  if (curve.between === "step" || at === prices.length - 1) return probabilities[at];
  const share = (price - prices[at]) / (prices[at + 1] - prices[at]);
  return (1 - share) * probabilities[at] + share * probabilities[at + 1];
}

const pick = (field, round) => (Array.isArray(field) ? field[round] : field);

export function roundChance({ curve, arrivalProbability = 1 }, round, price) {
  return price === null ? 0 : pick(arrivalProbability, round) * chanceAt(pick(curve, round), price);
}

/** Follows a list of prices forward. */
export function playPrices(load, prices, terminalCost) {
  let unbooked = 1;
  let spend = 0;
  for (const [round, price] of prices.entries()) {
    const chance = roundChance(load, round, price);
    spend += unbooked * chance * (price ?? 0);
    unbooked *= 1 - chance;
  }
  return { unbooked, spend, cost: spend + unbooked * terminalCost };
}

/** A cent, or 1% of the first curve's prices where those are below 1. */
function lowestPrice({ curve }) {
  const [first] = [curve].flat();
  return 0.01 * (Math.min(1, first?.medianPrice ?? first?.maxPrice ?? first?.prices.at(-1) ?? 1) || 1);
}

export function obeysRules(prices, load) {
  const { floor = 0, ceiling = Infinity, tick, neverFall } = load.priceRules ?? {};
  const posted = prices.filter((price) => price !== null);
  return posted.every(
    (price, at) =>
      price >= Math.max(floor, lowestPrice(load)) &&
      price <= ceiling &&
      (!tick || price === Number((Math.round(price / tick) * tick).toFixed(6))) &&
      (!neverFall || at === 0 || price >= posted[at - 1]),
  );
}

export function* sequences(choices, length) {
  if (length === 0) yield [];
  else for (const rest of sequences(choices, length - 1)) for (const choice of choices) yield [choice, ...rest];
}

export function cheapestSequence(load, menu, terminalCost) {
  let least = Infinity;
  for (const prices of sequences([null, ...menu], load.rounds)) {
    if (obeysRules(prices, load)) least = Math.min(least, playPrices(load, prices, terminalCost).cost);
  }
  return least;
}

/** The least cost on a rising list of prices, by a table over (round, lowest price still allowed). */
export function cheapestOnGrid(load, grid, terminalCost) {
  const prices = grid.filter((price) => obeysRules([price], load));
  const costs = new Float64Array(prices.length + 1).fill(terminalCost);
  for (let round = load.rounds - 1; round >= 0; round--) {
    let bestPost = Infinity;
    for (let at = prices.length - 1; at >= 0; at--) {
      const chance = roundChance(load, round, prices[at]);
      const later = costs[load.priceRules?.neverFall ? at : 0];
      bestPost = Math.min(bestPost, chance * prices[at] + (1 - chance) * later);
      costs[at] = Math.min(costs[at], bestPost);
    }
  }
  return costs[0];
}

export const multiples = (step, limit) =>
  Array.from({ length: Math.floor(limit / step) }, (_, at) => Number(((at + 1) * step).toFixed(6)));

/** Pushes the distribution over states forward under `policy[round * stateCount + state]`. */
export function playPolicy({ rounds, states, start = { [states[0].name]: 1 } }, policy, terminalCost) {
  let open = states.map(({ name }) => start[name] ?? 0);
  let spend = 0;
  for (let round = 0; round < rounds; round++) {
    const after = states.map(() => 0);
    for (const [at, state] of states.entries()) {
      const price = policy[round * states.length + at];
      const chance = roundChance(state, round, price);
      spend += open[at] * chance * (price ?? 0);
      const band = price === null ? undefined : state.nextByPrice?.findLast(({ fromPrice }) => fromPrice <= price);
      const next = band?.next ?? state.next ?? { [state.name]: 1 };
      for (const [to, { name }] of states.entries()) after[to] += open[at] * (1 - chance) * (next[name] ?? 0);
    }
    open = after;
  }
  const unbooked = open.reduce((sum, chance) => sum + chance, 0);
  return { unbooked, spend, cost: spend + unbooked * terminalCost };
}
