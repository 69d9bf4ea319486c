/** The most that groups can earn, by trying every option for one vehicle after another. */
export function bestAssignment({ supply, capacity, options, waiting }) {
  const vehicles = supply.flatMap((count, group) => Array(count).fill(group));
  const room = [...capacity];
  const from = (at) => {
    if (at === vehicles.length) return 0;
    let best = waiting[vehicles[at]] + from(at + 1);
    for (const { group, task, value } of options) {
      if (group !== vehicles[at] || room[task] === 0) continue;
      room[task]--;
      best = Math.max(best, value + from(at + 1));
      room[task]++;
    }
    return best;
  };
  return from(0);
}
