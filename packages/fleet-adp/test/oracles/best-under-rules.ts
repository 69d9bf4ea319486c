/** The best profit under some rules, by walking every route of one vehicle after another. Loads are single and of one class. */
export function bestUnderRules({ periods, lanes, fleet, loads }, rules) {
  const lastOf = (load) => load.latestPeriod ?? periods;
  const penalty = (load, period) => (load.latePenalty ?? 0) * Math.max(0, period - (load.duePeriod ?? load.period));
  const known = new Map();
  const start = (at, left) => {
    if (at === fleet.length) return left.reduce((sum, load) => sum - penalty(load, lastOf(load) + 1), 0);
    const key = `${at} ${left.map(({ id }) => id)}`;
    if (!known.has(key)) known.set(key, walk(at, fleet[at].location, 1, rules.start(fleet[at]), left));
    return known.get(key);
  };
  const walk = (at, place, period, attributes, left) => {
    if (period > periods) return start(at + 1, left);
    let best = walk(at, place, period + 1, rules.wait(attributes, place, period), left);
    for (const lane of lanes.filter(({ origin }) => origin === place)) {
      const open = left.filter(
        (load) =>
          load.origin === place &&
          load.destination === lane.destination &&
          load.period <= period &&
          period <= lastOf(load),
      );
      for (const load of [null, ...open]) {
        const outcome = rules.move(attributes, { ...lane, period, load });
        if (!outcome) continue;
        const earned = (load ? load.profit - penalty(load, period) : -lane.emptyCost) - (outcome.cost ?? 0);
        const rest = left.filter((each) => each !== load);
        best = Math.max(
          best,
          earned +
            walk(at, lane.destination, period + (outcome.periods ?? lane.travelPeriods), outcome.attributes, rest),
        );
      }
    }
    return best;
  };
  return start(0, loads);
}
