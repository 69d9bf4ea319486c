import { FMCSA_TIMING, type FmcsaLimits, fmcsaLimits } from "./fmcsa/limits.js";
import { searchFmcsa } from "./fmcsa/search.js";
import type { Outcome } from "./labels.js";
import type { Timing } from "./lay-out.js";
import { isLegalForward, searchForward } from "./paper/forward-search.js";
import { type PaperLimits, paperLimits } from "./paper/limits.js";
import type { Driver, RuleName, Rules, Stop } from "./trip.js";

type Search = (stops: readonly Stop[]) => Outcome;

export interface RuleBook {
  readonly search: Search;
  readonly isLegal: (stops: readonly Stop[]) => boolean;
  readonly timing: Timing;
  /** Each rule with a search under it and those before it. The last is the whole rule set. */
  readonly ladder: readonly (readonly [RuleName, Search])[];
}

function paperBook(limits: PaperLimits, driver: Driver): RuleBook {
  const under =
    (changes: Partial<PaperLimits>): Search =>
    (stops) =>
      searchForward(stops, driver, { ...limits, ...changes });
  const search: Search = (stops) => searchForward(stops, driver, limits);
  return {
    search,
    isLegal: (stops) => isLegalForward(stops, driver, limits),
    timing: limits,
    ladder: [
      ["window", under({ minDuty: 0, maxDuty: Infinity, maxDriving: Infinity })],
      ["driving-limit", under({ minDuty: 0, maxDuty: Infinity })],
      ["duty-limit", under({ minDuty: 0 })],
      ["minimum-duty", search],
    ],
  };
}

function fmcsaBook(limits: FmcsaLimits, driver: Driver): RuleBook {
  const under =
    (changes: Partial<FmcsaLimits>): Search =>
    (stops) =>
      searchFmcsa(stops, driver, { ...limits, ...changes });
  const search: Search = (stops) => searchFmcsa(stops, driver, limits);
  const noBreak = { cycleMinutes: Infinity, drivingBeforeBreak: Infinity };
  return {
    search,
    isLegal: (stops) => typeof search(stops) !== "number",
    timing: FMCSA_TIMING,
    ladder: [
      ["window", under({ ...noBreak, drivingWindow: Infinity, maxDriving: Infinity, sleeperSplit: false })],
      ["driving-limit", under({ ...noBreak, drivingWindow: Infinity })],
      ["duty-limit", under(noBreak)],
      ["break", under({ cycleMinutes: Infinity })],
      ["cycle", search],
    ],
  };
}

export const ruleBook = (rules: Rules, driver: Driver, onStep?: () => void): RuleBook =>
  rules.name === "paper"
    ? paperBook({ ...paperLimits(rules), onStep }, driver)
    : fmcsaBook({ ...fmcsaLimits(rules), onStep }, driver);
