import { type Estimate, estimateMean } from "@freightopt/foundation";
import { estimateRatio, mean } from "@freightopt/foundation/internal";
import { fitOffers, fitPaidRates, type PaidRateFit } from "@freightopt/mdp-pricing";
import { type HauledLoad, loadsmartWeeks } from "../instances/loadsmart-weeks.js";
import { type PlantedError, shockedHistory } from "../instances/shocked-history.js";
import { announce } from "../output.js";
import { exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";

const PLANTED: readonly PlantedError[] = [
  { marketShock: 0.04, laneShock: 0.06, spread: 0.05 },
  { marketShock: 0.07, laneShock: 0.12, spread: 0.05 },
  { marketShock: 0.12, laneShock: 0.2, spread: 0.08 },
];
const PARTS = { marketShock: "market shock", laneShock: "lane shock", spread: "spread" } as const;

async function plantedFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const kind of ["paid rates", "offers"] as const) {
    const ratios = { marketShock: [] as number[], laneShock: [] as number[], spread: [] as number[] };
    const histories = quick ? 2 : 10;
    for (const planted of quick ? PLANTED.slice(1, 2) : PLANTED) {
      announce(`${kind} with shocks of ${planted.marketShock} and ${planted.laneShock}`);
      const found: PlantedError[] = [];
      for (let at = 0; at < histories; at++) {
        const history = shockedHistory(kind, planted, histories * seed + at);
        const fit = await (kind === "offers" ? fitOffers : fitPaidRates)(history, { seed });
        const curves = history.map(fit.curveGivenShocks);
        found.push({ ...fit, spread: mean(curves.map((curve) => curve.priceSpread / curve.medianPrice)) });
      }
      for (const part of Object.keys(PARTS) as (keyof PlantedError)[]) {
        const size = Math.round(100 * planted[part]);
        ratios[part].push(...found.map((each) => each[part] / planted[part]));
        findings.push({
          name: `Synthetic ${kind}: ${PARTS[part]} of ${size}%, as found`,
          decimals: 1,
          ...within(estimateMean(found.map((each) => 100 * each[part])), size, size / 5, "within a fifth"),
        });
      }
    }
    for (const part of ["marketShock", "laneShock"] as const) {
      findings.push({
        name: `Synthetic ${kind}: single histories with the ${PARTS[part]} within a fifth, of ${ratios[part].length}`,
        decimals: 0,
        ours: exactly(ratios[part].filter((ratio) => Math.abs(ratio - 1) <= 0.2).length),
      });
    }
  }
  return findings;
}

/** The weeks that only serve as history. */
const FIRST_WEEKS = 8;
/** The middle 80% of a normal, in standard deviations. */
const REACH = 1.2816;
const DEVIATION_PER_SPREAD = Math.PI / Math.sqrt(3);

interface LaneWeek {
  readonly loads: number;
  readonly isNew: boolean;
  /** The mean logarithm of paid over predicted. */
  readonly level: number;
  /** Standard deviations: of the lane's true level, and of the mean of its loads round that. */
  readonly shock: number;
  readonly noise: number;
  /** That of the mean of its loads, if the whole error were each load's own. */
  readonly unshared: number;
}

function laneWeeks(fit: PaidRateFit, earlier: readonly HauledLoad[], week: readonly HauledLoad[]): LaneWeek[] {
  const laneOf = ({ origin, destination }: HauledLoad): string => `${origin} -> ${destination}`;
  const known = new Set(earlier.map(laneOf));
  return [...new Set(week.map(laneOf))].map((lane) => {
    const loads = week.filter((load) => laneOf(load) === lane);
    const noiseOf = ({ medianPrice, priceSpread }: ReturnType<PaidRateFit["curveFor"]>): number =>
      (DEVIATION_PER_SPREAD * priceSpread) / medianPrice / Math.sqrt(loads.length);
    return {
      loads: loads.length,
      isNew: !known.has(lane),
      level: mean(loads.map((load) => Math.log(load.price / fit.curveFor(load).medianPrice))),
      shock: Math.hypot(fit.marketShock, fit.laneShockFor(loads[0]!)),
      noise: noiseOf(fit.curveGivenShocks(loads[0]!)),
      unshared: noiseOf(fit.curveFor(loads[0]!)),
    };
  });
}

/** Each week is predicted by a fit to the weeks before it, which also measures the shocks on those weeks alone. */
async function loadsmartFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const weeks = await loadsmartWeeks();
  if (!weeks) {
    announce("Skipped Loadsmart's loads: set FREIGHTOPT_DATA to the folder that holds freight/");
    return [{ name: "Loadsmart: lane-weeks checked (SKIPPED, no FREIGHTOPT_DATA)", decimals: 0, ours: exactly(0) }];
  }
  const later: LaneWeek[][] = [];
  for (let at = FIRST_WEEKS; at < weeks.length; at += quick ? 3 : 1) {
    announce(`Loadsmart's week ${at + 1} of ${weeks.length}`);
    const earlier = weeks.slice(0, at).flat();
    later.push(laneWeeks(await fitPaidRates(earlier, { seed }), earlier, weeks[at]!));
  }
  // A week's lanes share the market, so the standard error is taken over weeks.
  const held = (
    counts: (lane: LaneWeek) => boolean,
    deviation = ({ shock, noise }: LaneWeek): number => Math.hypot(shock, noise),
  ): Estimate => {
    const counted = later.map((lanes) => lanes.filter(counts));
    return estimateRatio(
      counted.map((lanes) => 100 * lanes.filter((lane) => Math.abs(lane.level) <= REACH * deviation(lane)).length),
      counted.map((lanes) => lanes.length),
    )!;
  };
  const isBusy = ({ loads }: LaneWeek): boolean => loads >= 3;
  const whole = await fitPaidRates(weeks.flat(), { seed });
  const { medianPrice, priceSpread } = whole.curveGivenShocks({});
  const reported = {
    "the same on new lanes": held(({ isNew }) => isNew),
    "the same on known lanes": held(({ isNew }) => !isNew),
    "the same with 3 loads or more": held(isBusy),
    "with 3 loads or more, if no error were shared": held(isBusy, ({ unshared }) => unshared),
    "all, with no allowance for the scatter of a week's few loads": held(
      () => true,
      ({ shock }) => shock,
    ),
    "market shock of the whole file": exactly(100 * whole.marketShock),
    "lane shock of the whole file": exactly(100 * whole.laneShock),
    "spread of the whole file": exactly((100 * priceSpread) / medianPrice),
  };
  return [
    {
      name: `Loadsmart: % of ${later.flat().length} later lane-weeks inside their 80% interval`,
      decimals: 1,
      ...within(
        held(() => true),
        80,
        5,
      ),
    },
    ...Object.entries(reported).map(([name, ours]) => ({ name: `Loadsmart, %: ${name}`, decimals: 1, ours })),
  ];
}

export const honestCurves: Paper = {
  citation: "Whether fitted curves know their own error: planted shocks, and Loadsmart's loads (with FREIGHTOPT_DATA)",
  reproduce: async (options) => [...(await plantedFindings(options)), ...(await loadsmartFindings(options))],
};
