export { type Backtest, type BacktestOptions, backtest } from "./backtest/backtest.js";
export type { PolicyResult } from "./backtest/play-days.js";
export { type PlayedPlan, type PlayPlanOptions, playPlan } from "./backtest/play-plan.js";
export type { TrueMarket } from "./backtest/true-market.js";
export type { DayChanges } from "./day-changes.js";
export { jobs } from "./jobs.js";
export { type BelievedLevel, believedLevels } from "./levels/lanes.js";
export { type Desk, type DeskOptions, type LoadPrice, loadDesk, openDesk, type PostingChange } from "./live/desk.js";
export type { DeskEvent } from "./live/events.js";
export type {
  BookingLimit,
  ContractOutlook,
  Method,
  Plan,
  PlanOptions,
  PlanSummary,
  PostedPlan,
  Sensitivity,
} from "./plan.js";
export { loadPlan, type SavedPlan, savePlan, summaryOf } from "./plan-file.js";
export { planPrices } from "./plan-prices.js";
export type { DeskLoad, DeskProblem, LaneLevel, LevelSpread, MarketLevel, MarketShock } from "./problem.js";
export { type RepriceOptions, reprice } from "./reprice.js";
