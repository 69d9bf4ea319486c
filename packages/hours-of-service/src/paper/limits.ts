import type { Timing } from "../lay-out.js";
import type { PaperRules } from "../trip.js";

export interface PaperLimits extends Timing {
  readonly maxDriving: number;
  readonly minRest: number;
  /** Called often during a search, which it may break off by throwing. */
  readonly onStep?: () => void;
}

export function paperLimits(rules: PaperRules): PaperLimits {
  const { maxDrivingMinutes = 660, maxDutyMinutes = 840, minDutyMinutes = 0, minRestMinutes = 600 } = rules;
  return {
    maxDriving: maxDrivingMinutes,
    maxDuty: maxDutyMinutes,
    minDuty: minDutyMinutes,
    minRest: minRestMinutes,
    maxRest: rules.maxRestMinutes ?? minRestMinutes,
    restsDuringService: true,
  };
}
