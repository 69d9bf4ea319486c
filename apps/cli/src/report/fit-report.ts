import type { LoadTraits, OfferFit, PaidRateFit } from "@freightopt/mdp-pricing";
import { fitHeadline, heldOutWords, qualityRows, splitRows } from "../fit/describe-fit.js";
import { type FittedHistory, fallingCurveReason } from "../fit/read-history.js";
import { fixed, money, percent } from "../shell/format.js";
import { type Axis, type Series, type Tone, xyChart } from "./parts/charts.js";
import type { Content } from "./parts/html.js";
import { bullets, notice, page, section, tiles, wideSection } from "./parts/page.js";
import { dataTable, plainTable, type TableColumn } from "./parts/table.js";

const TONES: readonly Tone[] = ["ours", "good", "warn", "usual"];
const chanceAxis = (label: string): Axis => ({
  label,
  ticks: [0, 0.25, 0.5, 0.75, 1],
  range: [0, 1],
  format: (chance) => percent(chance, 0),
});

const diagonal = (low: number, high: number): Series => ({
  points: [low, high].map((x) => ({ x, y: x })),
  tone: "usual",
  style: "dashed",
});

function curveSection({ fit }: FittedHistory): Content {
  const bands = fit.kind === "offers" ? fit.leadTimesHours : [];
  const leadTimes =
    bands.length === 0
      ? [undefined]
      : bands.length <= TONES.length
        ? bands
        : [bands[0], bands[bands.length >> 1], bands.at(-1)];
  const typical = fit.curveGivenShocks({});
  const [low, high] = [-4, 4].map((spreads) =>
    Math.max(0, typical.medianPrice + spreads * Math.abs(typical.priceSpread)),
  ) as [number, number];
  const series = leadTimes.map((leadTimeHours, at): Series => {
    const { medianPrice, priceSpread } = fit.curveGivenShocks({ leadTimeHours });
    const prices = Array.from({ length: 41 }, (_, step) => low + (step / 40) * (high - low));
    const points = prices.map((x) => ({ x, y: 1 / (1 + Math.exp((medianPrice - x) / priceSpread)) }));
    return {
      points,
      tone: TONES[at]!,
      name: leadTimeHours === undefined ? undefined : `${fixed(leadTimeHours)} hours ahead`,
    };
  });
  return section(
    "The curve of a typical load",
    "The chance that a carrier who sees the load books it, on a day when neither the market nor the lane is off.",
    xyChart("Booking chance by price", { label: "Price" }, chanceAxis("Chance of booking"), series),
  );
}

function heldOutSection(fit: OfferFit | PaidRateFit): Content {
  if (!fit.quality) return null;
  if (fit.kind === "offers") {
    const points = fit.quality.calibration.map(({ predicted, accepted }) => ({ x: predicted, y: accepted }));
    const chart = xyChart("Accepted share by predicted chance", chanceAxis("Predicted"), chanceAxis("Accepted"), [
      diagonal(0, 1),
      { points, tone: "ours", style: "dots" },
    ]);
    return section(
      "Predicted and accepted",
      "Offers held out, in groups of like chance. A perfect fit lies on the dashed line.",
      chart,
    );
  }
  const points = fit.quality.examples.map(({ predicted, paid }) => ({ x: predicted, y: paid }));
  const amounts = points.flatMap(({ x, y }) => [x, y]);
  const range = [Math.min(...amounts), Math.max(...amounts)] as const;
  const round = Array.from({ length: 26 }, (_, at) => (at % 2 === 0 ? 1 : 3) * 10 ** (Math.floor(at / 2) - 2));
  const ticks = round.filter((tick) => tick >= range[0] && tick <= range[1]);
  const axis = (label: string): Axis => ({
    label,
    log: true,
    range,
    ticks: ticks.length > 1 ? ticks : range,
    format: money,
  });
  const chart = xyChart("Paid by predicted rate", axis("Predicted"), axis("Paid"), [
    diagonal(...range),
    { points, tone: "ours", style: "dots" },
  ]);
  return section("Predicted and paid", "Each dot is a load held out. A perfect fit lies on the dashed line.", chart);
}

export function fitReport(
  history: FittedHistory,
  typicalLoads: readonly (LoadTraits & { readonly rows: number })[],
): string {
  const { fit } = history;
  const { medianPrice, priceSpread } = fit.curveGivenShocks({});
  const decimals = Math.abs(medianPrice) < 100 ? 2 : 0;
  const columns: TableColumn[] = [
    ...["Origin", "Destination", "Equipment"].map((title) => ({ title, kind: "text" }) as const),
    { title: "Rows" },
    { title: "Miles" },
    { title: "Hours ahead" },
    { title: "Median price", decimals },
    { title: "Median a mile", decimals: 2 },
    { title: "Spread", decimals },
    { title: "Lane shock, %", decimals: 1 },
  ];
  const rows = typicalLoads.map((load) => {
    const curve = fit.curveGivenShocks(load);
    const { origin = "Any", destination = "Any", equipment = "Any", miles = null, leadTimeHours = null } = load;
    return [
      origin,
      destination,
      equipment,
      load.rows,
      miles,
      leadTimeHours,
      curve.medianPrice,
      miles && curve.medianPrice / miles,
      curve.priceSpread,
      100 * fit.laneShockFor(load),
    ];
  });
  const reason = fallingCurveReason(history);
  return page(
    "Booking curves",
    fitHeadline(history),
    notice(reason && `In this history ${reason}.`),
    tiles([
      {
        label: "Rows used",
        figure: fixed(fit.rowsUsed),
        note: `${fixed(fit.skipped.cancelled + fit.skipped.zeroPrice)} skipped`,
      },
      { label: "Median price", figure: money(medianPrice), note: "of a typical load" },
      { label: "Spread", figure: money(priceSpread), note: "this much more wins 73%" },
      { label: "Market shock", figure: percent(fit.marketShock), note: fit.shocks.market },
      { label: "Lane shock", figure: percent(fit.laneShock), note: `${fit.shocks.lane}, for a typical load` },
      fit.kind === "paid-rates" &&
        fit.quality && {
          label: "Median error",
          figure: percent(fit.quality.model.medianRelativeError),
          note: "on loads held out",
        },
    ]),
    curveSection(history),
    heldOutSection(fit),
    wideSection("How well it predicts", heldOutWords(fit), fit.quality && plainTable(qualityRows(fit))),
    wideSection(
      "How far the curves may be off",
      "An error that loads share does not average out over a day, so a plan allows for it separately. A shock is a standard deviation.",
      [plainTable(splitRows(fit)), bullets(fit.shocks.notes)],
    ),
    wideSection(
      "Curves by lane",
      "A lane with few rows is pulled toward lanes like it. Click a heading to sort.",
      dataTable("lanes", columns, rows),
    ),
    wideSection(
      "What the curves assume",
      "Read these before trusting a saving that rests on them.",
      bullets(fit.assumptions),
    ),
  );
}
