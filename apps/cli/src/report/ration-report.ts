import type { Rationer } from "@freightopt/contract-assignment";
import {
  comparison,
  describeGuarantee,
  describeProgress,
  OUTCOME_NAMES,
  outsideForecast,
  provesNothing,
  type RationedDay,
  shareOfHindsight,
  wordsFor,
} from "../ration/describe-ration.js";
import { fixed, money, percent } from "../shell/format.js";
import { barChart, type Point, type Series, xyChart } from "./parts/charts.js";
import { bullets, notice, page, section, tiles, wideSection } from "./parts/page.js";
import { dataTable, MOST_ROWS } from "./parts/table.js";

const MOST_POINTS = 400;

/** Evenly spaced points, with the first and the last. */
function thinned(points: readonly Point[]): Point[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, at) => at % stride === 0 || at === points.length - 1);
}

/** The plan, and the share of capacity in use after each request. Every capacity counts alike, as units may differ. */
function paceSeries({ steps, answered, problem }: Rationer): Series[] {
  const planned: Point[] = [{ x: 0, y: 0 }];
  for (const { lastRequest, share } of [...steps, { lastRequest: problem.forecast.maxRequests, share: 0 }]) {
    const { x, y } = planned.at(-1)!;
    planned.push({ x: lastRequest, y: y + share * (lastRequest - x) });
  }
  const amounts = new Map(problem.capacity.filter(({ amount }) => amount > 0).map(({ id, amount }) => [id, amount]));
  const used: Point[] = [{ x: 0, y: 0 }];
  for (const { options, decision } of answered) {
    let { y } = used.at(-1)!;
    for (const [id, use] of Object.entries(options.find(({ id }) => id === decision.optionId)?.uses ?? {}))
      if (use > 0) y += use / amounts.get(id)! / amounts.size;
    used.push({ x: decision.position, y });
  }
  return [
    { name: "Plan", tone: "usual", style: "dashed", points: thinned(planned) },
    { name: "Used", tone: "ours", points: thinned(used) },
  ];
}

export function rationReport(day: RationedDay, rationer: Rationer, isDesk: boolean): string {
  const words = wordsFor(isDesk);
  const noun = isDesk ? "Load" : "Request";
  const decisions = rationer.answered.map(({ decision }) => decision);
  const lead = day.reward - day.firstComeFirstServed;
  const arrivals = { label: `${noun}s arrived`, zero: true };
  const dots = (isTaken: boolean): Series => ({
    tone: isTaken ? "ours" : "warn",
    style: "dots",
    points: thinned(
      decisions
        .filter(({ outcome, reward }) => reward !== null && (outcome === "taken") === isTaken)
        .map(({ position, reward }) => ({ x: position, y: reward! })),
    ),
  });

  return page(
    "Rationed capacity",
    `${describeProgress(day, isDesk)} The ${words.reward.toLowerCase()} is ${money(day.reward)}, which is ` +
      `${money(Math.abs(lead))} ${lead < 0 ? "less" : "more"} than first come, first served.`,
    notice(outsideForecast(day)),
    tiles([
      { label: words.reward, figure: money(day.reward), note: isDesk ? "expected, against the board" : "so far" },
      {
        label: "Over first come, first served",
        figure: money(lead),
        note: `which gets ${money(day.firstComeFirstServed)}`,
        isGood: lead > 0,
      },
      {
        label: "Of hindsight",
        figure: shareOfHindsight(day, day.reward),
        note: `knowing every ${words.request} ahead`,
      },
      {
        label: "Guaranteed share",
        figure: percent(day.guarantee.share),
        note: provesNothing(day) ? "only on far larger days" : "on average, less an allowance",
      },
    ]),
    section(
      "Beside other rules",
      `${words.reward} on the same ${words.request}s. The paced rules bet on one end of the forecast.`,
      barChart(
        `${words.reward} by rule`,
        comparison(day).map(([label, value], at, { length }) => ({
          label,
          value,
          caption: money(value),
          tone: at === 0 ? "ours" : at === length - 1 ? "good" : "usual",
        })),
      ),
    ),
    section(
      "Pace",
      "Prices rise while capacity goes faster than the plan, and fall while it goes slower.",
      xyChart(
        "Capacity used, beside the plan",
        arrivals,
        { label: "Capacity used", range: [0, 1], format: (share) => percent(share, 0) },
        paceSeries(rationer),
      ),
    ),
    decisions.some(({ reward }) => reward !== null) &&
      section(
        "Who got capacity",
        `Blue dots were taken and orange ones declined. Of each, up to ${MOST_POINTS} are shown.`,
        xyChart(`${words.reward} by order of arrival`, arrivals, { label: words.reward }, [dots(false), dots(true)]),
      ),
    section(
      "What is promised",
      `For any count from ${fixed(day.forecast.minRequests)} to ${fixed(day.forecast.maxRequests)}.`,
      bullets([
        ...describeGuarantee(day),
        `It assumes that early and late ${words.request}s are alike, and says nothing of any one day.`,
        isDesk && "A saving is the expected cost of posting the load, less the contract's rate.",
        isDesk && "A short day leaves trucks over. Give them to the loads that are still unbooked at the close.",
      ]),
    ),
    wideSection(
      `${words.capacity}s`,
      "The price is what one unit must now earn to be given out.",
      dataTable(
        `${words.capacity.toLowerCase()}s`,
        [
          { title: words.capacity, kind: "text" },
          ...["Capacity", "Left"].map((title) => ({
            title,
            decimals: day.capacity.every(({ amount, used }) => [amount, used].every(Number.isInteger)) ? 0 : 2,
          })),
          { title: "Used", kind: "bar" },
          { title: "Price", decimals: 2 },
        ],
        day.capacity.map(({ id, amount, used, price }) => [
          id,
          amount,
          amount - used,
          amount ? used / amount : null,
          price,
        ]),
      ),
    ),
    decisions.length > 0 &&
      wideSection(
        "Decisions",
        `For a declined ${words.request}, the figures are those of the option that came closest.`,
        dataTable(
          "decisions",
          [
            { title: "Arrival" },
            { title: noun, kind: "text" },
            { title: "Outcome", kind: "text" },
            { title: isDesk ? "Contract" : "Option", kind: "text" },
            { title: words.reward, decimals: 2 },
            { title: "Price", decimals: 2 },
          ],
          decisions
            .slice(0, MOST_ROWS)
            .map((one) => [
              one.position,
              one.requestId,
              OUTCOME_NAMES[one.outcome],
              one.optionId,
              one.reward,
              one.price,
            ]),
          decisions.length,
        ),
      ),
  );
}
