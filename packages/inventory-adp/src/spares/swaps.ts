import type { Run } from "@freightopt/foundation";
import { unlessOverdue } from "@freightopt/foundation/internal";
import type { Pace } from "../model/pace.js";
import { Dispatch, stepsToDispatch } from "./dispatch.js";
import type { Grid } from "./grid.js";
import type { Placement, Scenarios } from "./scenarios.js";

/** Moves one spare at a time to its best bank until none gains. `worthsBeside` gives each bank's worth beside some spares. */
export async function swapSpares(
  start: Placement,
  worthsBeside: (others: Placement) => Float64Array,
  run: Run,
): Promise<Placement> {
  const placement = [...start];
  for (let settled = 0; settled < placement.length && !run.interruption; settled++) {
    const lifted = placement.shift()!;
    const worths = await unlessOverdue(() => worthsBeside(placement));
    if (!worths) return [...placement, lifted];
    let best = lifted;
    for (const [bank, worth] of worths.entries())
      if (worth > worths[best]! + 1e-9 * Math.abs(worth) && !placement.includes(bank)) best = bank;
    placement.push(best);
    if (best !== lifted) settled = 0;
    await run.breathe();
  }
  return placement;
}

export function expectedWorths({ savings }: Grid, others: Placement, { list }: Scenarios, pace: Pace): Float64Array {
  const worths = new Float64Array(savings.length);
  for (const { failed, weight } of list) {
    pace.spend(stepsToDispatch(failed, others) + worths.length * failed.length);
    const dispatch = new Dispatch(savings, failed, others);
    for (let bank = 0; bank < worths.length; bank++) worths[bank]! += weight * dispatch.worthOf(bank);
  }
  return worths;
}
