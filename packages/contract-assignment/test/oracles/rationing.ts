// The formulas of Balseiro, Kroer and Kumar, written as plainly as they are printed.

/** λ_t for a capacity of 1, for t = 1..count. */
export const targets = (steps, count) =>
  Array.from({ length: count }, (_, at) => steps.find(({ lastRequest }) => at < lastRequest)?.share ?? 0);

/** Eq. 4 at its worst count. */
export function shareByDoubleLoop(steps, { minRequests, maxRequests }) {
  const pace = targets(steps, maxRequests);
  let worst = Infinity;
  for (let count = minRequests; count <= maxRequests; count++) {
    let best = 0;
    for (let t = 1; t <= count; t++) best = Math.max(best, Math.min(pace[t - 1] * t, t / count));
    worst = Math.min(worst, best);
  }
  return worst;
}

export function bestShareOfAllSwitchSets({ minRequests, maxRequests }) {
  let best = 0;
  for (let mask = 0; mask < 2 ** (maxRequests - minRequests); mask++) {
    const times = [minRequests];
    for (let t = minRequests + 1; t <= maxRequests; t++) if ((mask >> (t - minRequests - 1)) & 1) times.push(t);
    const later = times.slice(1);
    const spend = later.reduce((sum, t, at) => sum + 1 - times[at] / t, 1);
    best = Math.max(
      best,
      Math.min(times.at(-1) / maxRequests, 1 / spend, ...later.map((t, at) => times[at] / (t - 1))),
    );
  }
  return best;
}

/** Algorithm 2, with eq. 8 as a double loop. */
export function bestShareByPlainProgram({ minRequests, maxRequests }) {
  let [low, high] = [minRequests / maxRequests, 1];
  while (high - low > 1e-9) {
    const share = (low + high) / 2;
    const last = Math.ceil(share * maxRequests);
    const cost = new Array(maxRequests + 1).fill(0);
    for (let t = last - 1; t >= minRequests; t--) {
      cost[t] = Infinity;
      for (let next = t + 1; next <= Math.min(t / share + 1, last); next++)
        cost[t] = Math.min(cost[t], 1 - t / next + cost[next]);
    }
    if (share * (1 + cost[minRequests]) > 1) high = share;
    else low = share;
  }
  return low;
}

/** Algorithm 1. For each request: the option wanted, whether it fitted, and the prices afterwards. */
export function algorithmOne(capacity, pace, requests, { update, startPrice, priceStep }) {
  let prices = capacity.map(() => startPrice);
  const useOf = (option) => capacity.map(({ id }) => option?.uses[id] ?? 0);
  let left = capacity.map(({ amount }) => amount);
  return requests.map(({ options }, t) => {
    const margin = (option) => (option?.reward ?? 0) - useOf(option).reduce((sum, use, j) => sum + use * prices[j], 0);
    const wanted = options.reduce((best, option) => (margin(option) > margin(best) ? option : best), undefined);
    const use = useOf(wanted);
    const fits = use.every((amount, j) => amount <= left[j]);
    if (fits) left = left.map((amount, j) => amount - use[j]);
    prices = prices.map((price, j) => {
      const slope = (pace[t] ?? 0) * capacity[j].amount - use[j];
      return update === "subgradient" ? Math.max(0, price - priceStep * slope) : price * Math.exp(-priceStep * slope);
    });
    return { wanted: wanted?.id ?? null, fits, prices };
  });
}

export function bestOfAllChoices(capacity, [first, ...rest]) {
  if (capacity.some(({ amount }) => amount < -1e-9)) return -Infinity;
  if (!first) return 0;
  const after = ({ uses }) => capacity.map(({ id, amount }) => ({ id, amount: amount - (uses[id] ?? 0) }));
  return Math.max(
    bestOfAllChoices(capacity, rest),
    ...first.options.map((option) => option.reward + bestOfAllChoices(after(option), rest)),
  );
}
