import type {
  CapacityStatus,
  Decision,
  Forecast,
  Guarantee,
  RationingAnswer,
  RationingReview,
} from "@freightopt/contract-assignment";
import { alignColumns, counted, fixed, money, percent } from "../shell/format.js";

/** The figures of a day so far. */
export interface RationedDay extends RationingReview {
  readonly forecast: Forecast;
  readonly requests: number;
  readonly taken: number;
  readonly reward: number;
  /** `limit` is what no algorithm can guarantee more than. */
  readonly guarantee: Guarantee & { readonly limit: number };
  readonly capacity: readonly CapacityStatus[];
}

const ANSWERS_LISTED = 10;

export const wordsFor = (isDesk: boolean): Record<"request" | "reward" | "capacity", string> =>
  isDesk
    ? { request: "load", reward: "Saving", capacity: "Contract" }
    : { request: "request", reward: "Reward", capacity: "Resource" };

export const OUTCOME_NAMES: Readonly<Record<Decision["outcome"], string>> = {
  taken: "taken",
  "below-price": "below the price",
  "no-capacity": "no capacity left",
  "no-option": "nothing serves it",
};

export const shareOfHindsight = ({ hindsight }: RationedDay, reward: number): string =>
  hindsight.bound > 0 ? percent(reward / hindsight.bound) : "–";

export const comparison = (day: RationedDay): [name: string, reward: number][] => [
  ["Rationed", day.reward],
  ["First come, first served", day.firstComeFirstServed],
  ["Paced for the fewest", day.lowGuess],
  ["Paced for the most", day.highGuess],
  [day.hindsight.status === "optimal" ? "Hindsight" : "Hindsight, at most", day.hindsight.bound],
];

export function describeProgress({ requests, taken, forecast }: RationedDay, isDesk: boolean): string {
  const range = `${fixed(forecast.minRequests)} to ${fixed(forecast.maxRequests)}`;
  return `Gave capacity to ${fixed(taken)} of ${counted(requests, wordsFor(isDesk).request)} so far; the forecast is ${range}.`;
}

/** Why the guarantee does not cover the day as it stands, if so. */
export function outsideForecast({ requests, forecast }: RationedDay): string | undefined {
  if (requests > forecast.maxRequests) return "More came than was forecast, so the guarantee does not cover this day.";
  if (requests < forecast.minRequests)
    return "The forecast's least count is not reached yet. Capacity is being kept for later, so the comparison is early.";
  return undefined;
}

export const provesNothing = ({ guarantee, hindsight }: RationedDay): boolean =>
  guarantee.allowance > guarantee.share * hindsight.bound;

export function describeGuarantee(day: RationedDay): string[] {
  const { share, limit, allowance, isProved } = day.guarantee;
  const verdict = provesNothing(day) ? ", so at this size the guarantee proves nothing" : "";
  return [
    `Guarantee: on average ${percent(share)} of hindsight, less an allowance. No method can promise over ${percent(limit)}.`,
    `The allowance, for learning the prices, is ${isProved ? "at most" : "estimated at"} ${money(allowance)}${verdict}.`,
  ];
}

/** A few answers are listed; for more, there is the file. */
export function describeAnswers(answers: readonly RationingAnswer[], isDesk: boolean): string[] {
  const fresh = answers.filter(({ repeat }) => !repeat);
  const listed = [answers, fresh].find(({ length }) => length <= ANSWERS_LISTED) ?? [];
  const rows = listed.map(({ requestId, optionId, outcome, repeat }) => [
    requestId,
    optionId === null ? `decline: ${OUTCOME_NAMES[outcome]}` : `take ${optionId}`,
    repeat ? "(as before)" : "",
  ]);
  const repeats = answers.length - fresh.length;
  const lines = alignColumns(rows, 3);
  if (repeats > 0)
    lines.push(`${counted(repeats, wordsFor(isDesk).request)} had an answer already, and used nothing more.`);
  return lines.length > 0 ? [...lines, ""] : [];
}

export function describeDay(day: RationedDay, isDesk: boolean): string[] {
  const rows = comparison(day).map(([name, reward]) => [name, money(reward), shareOfHindsight(day, reward)]);
  const outside = outsideForecast(day);
  return [
    describeProgress(day, isDesk),
    "",
    ...alignColumns([["Rule", wordsFor(isDesk).reward, "Of hindsight"], ...rows]),
    "",
    ...describeGuarantee(day),
    ...(outside ? [outside] : []),
  ];
}
