const MOST_LOADS = 8;

const chancesOf = (mean) => {
  const chances = [Math.exp(-mean)];
  for (let count = 1; count <= MOST_LOADS; count++) chances.push((chances[count - 1] * mean) / count);
  return chances;
};

/** Every list of Poisson counts with these means, with its chance. Counts above 8 are left out. */
export const poissonOutcomes = (means) =>
  means.reduce(
    (found, mean) =>
      found.flatMap(({ counts, chance }) =>
        chancesOf(mean).map((next, count) => ({ counts: [...counts, count], chance: chance * next })),
      ),
    [{ counts: [], chance: 1 }],
  );

/** The optimal policy's expected profit, by recursion over where the trucks are. `rateOf` takes a row of the forecast. */
export function bestExpectedProfit({ periods, lanes, fleet, forecast }, rateOf) {
  const laneOf = (row) => lanes.find((lane) => lane.origin === row.origin && lane.destination === row.destination);
  const known = new Map();
  const value = (period, trucks) => {
    if (period > periods) return 0;
    const key = JSON.stringify([period, trucks.map(String).sort()]);
    if (known.has(key)) return known.get(key);
    const rows = forecast.filter((row) => row.period === period);
    const means = rows.map((row) => {
      const { currentRate, elasticity, curvature = 1 } = laneOf(row);
      const steepness = elasticity / curvature;
      return row.meanCount * Math.max(0, 1 + steepness - steepness * (rateOf(row) / currentRate) ** curvature);
    });
    const best = (left, moved) => {
      if (moved.length === trucks.length) return value(period + 1, moved);
      const [place, free] = trucks[moved.length];
      const options = [best(left, [...moved, [place, Math.max(free, period + 1)]])];
      for (const lane of free <= period ? lanes.filter(({ origin }) => origin === place) : []) {
        const after = [...moved, [lane.destination, period + lane.travelPeriods]];
        options.push(best(left, after) - lane.miles * lane.costPerMile);
        const at = rows.findIndex((row, own) => laneOf(row) === lane && left[own] > 0);
        if (at >= 0)
          options.push(best(left.with(at, left[at] - 1), after) + lane.miles * (rateOf(rows[at]) - lane.costPerMile));
      }
      return Math.max(...options);
    };
    known.set(
      key,
      poissonOutcomes(means).reduce((sum, { counts, chance }) => sum + chance * best(counts, []), 0),
    );
    return known.get(key);
  };
  return value(
    1,
    fleet.flatMap(({ location, count }) => Array.from({ length: count }, () => [location, 1])),
  );
}
