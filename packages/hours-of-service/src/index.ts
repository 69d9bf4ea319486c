export { auditTimeline } from "./audit/audit-timeline.js";
export type { Violation } from "./audit/violation.js";
export { scheduleTrip, tripChecker } from "./schedule-trip.js";
export type {
  Activity,
  Driver,
  FmcsaRules,
  IllegalTrip,
  LegalTrip,
  PaperRules,
  RuleName,
  Rules,
  Segment,
  Stop,
  Trip,
  TripResult,
} from "./trip.js";
