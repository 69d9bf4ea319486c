import type { DeskProblem, Plan, PlayedPlan } from "@freightopt/dual-frank-wolfe";
import { type Estimate, interval95 } from "@freightopt/foundation";
import { describeLimits } from "../desk/booking-limits.js";
import { STOP_NOTES } from "../desk/describe-plan.js";
import { describeLearntLanes, describeRisks, openLoadCount } from "../desk/describe-risks.js";
import { howPlanIsRun, waysToRun } from "../desk/describe-savings.js";
import type { ProblemBasis } from "../desk/read-problem.js";
import { fitHeadline } from "../fit/describe-fit.js";
import { counted, fixed, money, moneyInterval, percent } from "../shell/format.js";
import { type Bar, barChart, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { bullets, notice, page, section, type Tile, tiles, wideSection } from "./parts/page.js";
import { dataTable, type TableColumn } from "./parts/table.js";
import { priceSections } from "./plan-prices-view.js";

const IDS_SHOWN = 8;
const WAY_TILES = ["Live saves", "This plan saves", "The rule saves"];

/** What every plan and backtest takes for granted. */
export function assumptionsSection(
  problem: DeskProblem,
  { history, shockSources }: ProblemBasis,
  ...more: (string | false)[]
): Content {
  return wideSection(
    "What these figures assume",
    "They come from a model of the day, not from bookings that happened.",
    bullets([
      ...describeRisks(problem, shockSources),
      "The usual practice is to split first: contracts get the loads that would cost most without them, the rest are posted, and no load changes channel afterwards.",
      ...more,
      ...(history ? [fitHeadline(history), ...history.fit.assumptions, ...history.fit.shocks.notes] : []),
    ]),
  );
}

function leadOf(plan: Plan, how: string): string {
  const { firstRound, expectedCost, saving, bifurcationCost, lowerBound, method } = plan;
  const loads = counted(openLoadCount(plan), firstRound > 1 ? "open load" : "load");
  const floor = `No way of pricing can be expected to cost less than ${money(lowerBound)}.`;
  if (!expectedCost) return `These are the prices to post for ${loads}. Their cost was not simulated. ${floor}`;
  const cost = `${how}, covering ${loads} should cost ${money(expectedCost.mean)}`;
  if (!saving || !bifurcationCost || method === "lba") return `${cost}. ${floor}`;
  const [low, high] = interval95(saving);
  if (low <= 0 && high >= 0)
    return `${cost}, about the same as the usual practice of splitting them between contracts and the board first. ${floor}`;
  const difference = `${money(Math.abs(saving.mean))} (${percent(Math.abs(saving.mean) / bifurcationCost)}) ${saving.mean > 0 ? "less" : "more"}`;
  return `${cost}. That is ${difference} than the usual practice of splitting them between contracts and the board first. ${floor}`;
}

const range = (estimate: Estimate): string =>
  estimate.standardError === 0 ? "exact" : `95% interval ${moneyInterval(estimate)}`;

/** A leading tile is marked as good if its saving is beyond doubt. */
export const savingTile = (label: string, saving: Estimate, isLeading = false): Tile => ({
  label,
  figure: money(saving.mean),
  note: range(saving),
  isGood: isLeading && interval95(saving)[0] > 0,
});

type Ways = ReturnType<typeof waysToRun>;

function liveLead(ways: Ways): string {
  if (!ways) return "";
  const [live, , rule] = ways.map(
    ({ saving, share }) =>
      `${saving.mean < 0 ? "lose" : "save"} ${money(Math.abs(saving.mean))} (${percent(Math.abs(share))})`,
  );
  return `Run live, a desk should ${live} on the usual practice, where the rule of thumb would ${rule}. `;
}

function waysSection(ways: Ways, days = 0): Content {
  if (!ways) return null;
  const bars = ways.map(
    ({ name, saving, share }, at): Bar => ({
      label: name,
      value: saving.mean,
      interval: interval95(saving),
      caption: `${money(saving.mean)} (${percent(share)})`,
      tone: (["good", "ours", "other"] as const)[at]!,
    }),
  );
  return wideSection(
    "What a desk would save",
    `${ways.map(({ name, note }) => `${name}: ${note}.`).join(" ")} Live and the rule were played for ${counted(days, "simulated day")}.`,
    barChart("Saving by way of running the day", bars),
  );
}

function limitSection({ bookingLimits = [] }: Plan): Content {
  if (bookingLimits.length === 0) return null;
  const columns: TableColumn[] = [
    { title: "Group" },
    { title: "Postings" },
    { title: "Take down after" },
    { title: "Loads", kind: "text" },
  ];
  const rows = bookingLimits.map(({ loadIds, limit }, at) => [
    at + 1,
    loadIds.length,
    limit,
    loadIds.slice(0, IDS_SHOWN).join(", ") + (loadIds.length > IDS_SHOWN ? ", …" : ""),
  ]);
  return wideSection(
    "Booking limits",
    "Once a group has this many bookings, the trucks need the rest of its loads. prices.csv gives every load's group.",
    dataTable("limits", columns, rows),
  );
}

function headlineTiles(
  { expectedCost, costPercentile95, saving, bifurcationCost, lowerBound }: Plan,
  ways: Ways,
): Content {
  return tiles([
    ...(ways?.map(({ saving: saved }, at) => savingTile(WAY_TILES[at]!, saved, at === 0)) ?? [
      saving && savingTile("Expected saving", saving, true),
    ]),
    expectedCost && { label: "This plan", figure: money(expectedCost.mean), note: range(expectedCost) },
    !ways &&
      costPercentile95 && {
        label: "A bad day",
        figure: money(costPercentile95.value),
        note: "one day in 20 costs more",
      },
    bifurcationCost !== null && {
      label: "Usual practice",
      figure: money(bifurcationCost),
      note: "split the loads first",
    },
    { label: "Proved floor", figure: money(lowerBound), note: "no pricing can expect less" },
  ]);
}

/** A manager should not have to scroll to learn that a modest error in the curves undoes the saving. */
function fragilityNotice({ sensitivity, saving, problem }: Plan): Content {
  const [worst] = sensitivity
    .filter(({ priceLevel }) => Math.abs(priceLevel - 1) < 0.15)
    .sort((a, b) => a.saving.mean - b.saving.mean);
  if (
    problem.marketShock ||
    problem.laneShock ||
    !worst ||
    !saving ||
    saving.mean <= 0 ||
    interval95(worst.saving)[1] >= 0
  )
    return null;
  return notice(
    `The saving rests on the booking curves. If carriers are 10% ${worst.priceLevel < 1 ? "cheaper" : "dearer"} than they say and prices are ` +
      `not changed during the day, this plan costs ${money(-worst.saving.mean)} more than the usual practice. Plan with --market-shock and --lane-shock, and re-price after every round.`,
  );
}

function channelSection({ channels }: Plan): Content {
  if (!channels) return null;
  const named = [
    ["Load board", channels.spot, "ours"],
    ["Contracts", channels.contract, "good"],
    ["Alternate", channels.alternate, "warn"],
  ] as const;
  const bars = (figure: "loads" | "cost", caption: (value: number) => string): Bar[] =>
    named.map(([label, channel, tone]) => ({ label, tone, value: channel[figure], caption: caption(channel[figure]) }));
  return section(
    "Loads and cost by channel",
    "On an average day. The alternate channel takes what neither a carrier nor a contract does.",
    barChart(
      "Loads by channel",
      bars("loads", (loads) => `${fixed(loads, 1)} loads`),
    ),
    barChart(
      "Cost by channel",
      bars("cost", (cost) => `${money(cost)} paid`),
    ),
  );
}

function sensitivitySection({ sensitivity, saving, bifurcationCost }: Plan): Content {
  if (sensitivity.length === 0 || !saving || bifurcationCost === null) return null;
  const levels = [...sensitivity, { priceLevel: 1, bifurcationCost, saving }].sort(
    (a, b) => a.priceLevel - b.priceLevel,
  );
  const bars = levels.map(
    ({ priceLevel, saving: saved, bifurcationCost: usual }): Bar => ({
      label:
        priceLevel === 1
          ? "As expected"
          : `${percent(Math.abs(priceLevel - 1), 0)} ${priceLevel < 1 ? "cheaper" : "dearer"}`,
      value: saved.mean,
      interval: interval95(saved),
      caption: `${money(saved.mean)}${usual > 0 ? ` (${percent(saved.mean / usual)})` : ""}`,
      tone: saved.mean < 0 ? "warn" : priceLevel === 1 ? "ours" : "usual",
    }),
  );
  const loses = levels.some(({ saving: saved }) => interval95(saved)[1] < 0);
  return section(
    "The saving if the curves are off",
    "If carriers are really cheaper or dearer, and both this plan and the usual practice keep their prices all day." +
      (loses ? " A figure below 0 is a loss, so watch the first round's bookings, and re-price." : ""),
    barChart("Saving by carriers' true price level", bars),
  );
}

function contractSection({ contracts, problem }: Plan): Content {
  if (contracts.length === 0) return null;
  const rows = contracts.map(({ contractId, trucksUsed, extraTruckWorth }, at) => {
    const { kind, count } = problem.contracts[at]!;
    return [
      contractId,
      kind.replace("_", " "),
      count,
      trucksUsed,
      trucksUsed === null || count === 0 ? null : trucksUsed / count,
      extraTruckWorth,
    ];
  });
  const columns: TableColumn[] = [
    { title: "Contract", kind: "text" },
    { title: "Kind", kind: "text" },
    { title: "Trucks" },
    { title: "Used", decimals: 1 },
    { title: "Share used", kind: "bar" },
    {
      title: "One more truck is worth",
      decimals: contracts.every(({ extraTruckWorth }) => extraTruckWorth < 100) ? 2 : 0,
    },
  ];
  const explanation =
    "Use on an average day. A truck's worth is how much it would lower the proved floor: about the most to pay for one more that day.";
  return wideSection(
    "Contracts",
    explanation,
    dataTable(
      "contracts",
      columns,
      rows.sort((a, b) => Number(b[5]) - Number(a[5])),
    ),
  );
}

function convergenceSection({ convergence, relaxationGap, iterations }: Plan): Content {
  if (relaxationGap === null) return null;
  const points = convergence.map(({ iteration, bound, objective }) => ({
    x: iteration,
    y: Math.max(1e-8, (objective - bound) / Math.max(1, objective)),
  }));
  const gapText = (gap: number): string => `${Number((100 * gap).toPrecision(2))}%`;
  const least = Math.min(...points.map(({ y }) => y));
  const decades = [1, 1e-2, 1e-4, 1e-6, 1e-8].filter((decade) => decade > least / 100);
  return wideSection(
    "Convergence",
    `The floor is proved at every step. After ${counted(iterations, "step")}, more steps could raise it by ${relaxationGap < 1e-8 ? "nothing" : `at most ${gapText(relaxationGap)}`}. ` +
      "It stays below the plan's cost because it ignores chance: it lets every load be booked in exactly its expected share.",
    points.length > 1 &&
      xyChart(
        "Gap by step",
        { label: "Step" },
        {
          label: "Room left",
          log: true,
          ticks: decades,
          range: [decades.at(-1)!, 1],
          format: (gap) => (gap < 1e-7 ? "0" : gapText(gap)),
        },
        [{ points, tone: "ours" }],
      ),
  );
}

export function planReport(plan: Plan, basis: ProblemBasis, played?: PlayedPlan): string {
  const ways = waysToRun(plan, played);
  const { charts, tables } = priceSections(plan);
  return page(
    plan.firstRound > 1 ? `Pricing plan, from round ${plan.firstRound}` : "Pricing plan",
    liveLead(ways) + leadOf(plan, ways ? howPlanIsRun(plan) : "At these prices"),
    notice(STOP_NOTES[plan.stoppedBy]),
    notice(describeLimits(plan)),
    headlineTiles(plan, ways),
    fragilityNotice(plan),
    waysSection(ways, played?.days),
    channelSection(plan),
    sensitivitySection(plan),
    limitSection(plan),
    contractSection(plan),
    charts,
    tables,
    convergenceSection(plan),
    assumptionsSection(
      plan.problem,
      basis,
      describeLearntLanes(plan) ?? false,
      plan.samples > 0 &&
        `The cost is the average of ${counted(plan.samples, "simulated day")} that played no part in choosing the prices (method ${plan.method}, seed ${plan.seed}). ` +
          "Its interval is for that average; single days vary far more. Re-pricing during the day should lower it.",
      !plan.assignmentsProved &&
        "Some simulated assignments were quick ones, not proved best, so both costs may be a little high.",
    ),
  );
}
