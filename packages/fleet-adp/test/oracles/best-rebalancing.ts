/** The least cost of a day by serving or refusing each customer in turn, with bikes made or destroyed only when forced. */
export function bestService(system, day, changes) {
  const count = system.stations.length;
  const penaltiesOf = (served) =>
    system.stations.reduce((total, { bikes, capacity }, station) => {
      for (let step = 0; step < system.steps; step++) {
        bikes += changes[step * count + station];
        bikes += served.filter(({ to, end }) => to === station && Math.floor(end) === step).length;
        bikes -= served.filter(({ from, start }) => from === station && Math.floor(start) === step).length;
        total += Math.max(0, -bikes, bikes - capacity);
        bikes = Math.min(capacity, Math.max(0, bikes));
      }
      return total;
    }, 0);
  const best = ([next, ...rest], served) =>
    next
      ? Math.min(next.value + best(rest, served), best(rest, [...served, next]))
      : system.penalty * penaltiesOf(served);
  return best(day, []);
}
