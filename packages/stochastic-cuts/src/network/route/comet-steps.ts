import { dot } from "@freightopt/foundation/internal";
import type { Probe, StepRule } from "@freightopt/lp-core/internal";

const MEMORY = 10;
/** Steps without a better bound, after which they are halved. */
const PATIENCE = 50;
/** An old slope counts if its plane lies within this share of the gap above the bound here. The paper tunes it by hand. */
const NEARNESS = 0.1;

/**
 * The ascent of Glockner, Nemhauser and Tovey: along a mean of the recent slopes that still nearly hold, the short ones
 * weighing most, toward the middle of the gap. Their listing has the test for "nearly" the wrong way round.
 */
export function cometSteps(planCost: () => number): StepRule {
  const recent: Probe[] = [];
  let [share, stalled] = [1, 0];
  return ({ last, best, inward }) => {
    if (recent.push(last) > MEMORY) recent.shift();
    stalled = last === best ? 0 : stalled + 1;
    if (stalled > 0 && stalled % PATIENCE === 0) share /= 2;
    const gap = planCost() - best.value;
    const blend = new Float64Array(last.point.length);
    let weights = 0;
    for (const { point, value, slope } of recent) {
      if (value + dot(slope, last.point) - dot(slope, point) - last.value > NEARNESS * gap) continue;
      const weight = 1 / dot(slope, slope);
      weights += weight;
      for (let row = 0; row < blend.length; row++) blend[row]! += weight * slope[row]!;
    }
    const mean = inward(
      blend.map((sum) => sum / weights),
      last.point,
    );
    const direction = dot(mean, mean) > 1e-12 ? mean : inward(last.slope, last.point);
    return {
      from: last.point,
      direction,
      length: (share * (best.value + gap / 2 - last.value)) / dot(direction, direction),
    };
  };
}
