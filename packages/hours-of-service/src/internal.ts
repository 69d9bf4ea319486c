// For the benchmark and the command. Not part of the public interface: it may change in any release.
export { compareWithOracle, FAMILY_NAMES, type Family } from "./checks/comparisons.js";
export { type KnownAnswer, listingTraps, paperTraces, usBoundaries } from "./checks/known-answers.js";
export { randomStops } from "./checks/random-trips.js";
export { followHabit, HABITS } from "./paper/habits.js";
export { paperLimits } from "./paper/limits.js";
export { Smartrip } from "./paper/smartrip.js";
export { scheduleWatched } from "./schedule-trip.js";
