import { InputError } from "@freightopt/foundation";
import type { RuleName, Rules } from "@freightopt/hours-of-service";
import { flagName } from "../shell/locate.js";
import type { HoursFlags } from "./command.js";
import { toMinutes } from "./time-scale.js";

const OWN_FLAGS = {
  fmcsa: ["cycle", "sleeperSplit", "sinceBreak", "cycleUsed", "dutyByDay", "dayStart"],
  paper: ["maxDriving", "maxDuty", "minDuty", "minRest", "maxRest"],
} as const;

export function rulesOf(flags: HoursFlags): Rules {
  const other = flags.rules === "paper" ? "fmcsa" : "paper";
  const stray = OWN_FLAGS[other].find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(flagName(stray), `applies only with --rules ${other}; leave it out, or use those`);
  if (flags.rules === "fmcsa") {
    return { name: "fmcsa", cycle: flags.cycle ?? "70/8", sleeperSplit: flags.sleeperSplit ?? false };
  }
  const { maxDriving = 11, maxDuty = 14, minDuty = 0, minRest = 10, maxRest = minRest } = flags;
  const atMost = (flag: string, hours: number, limitFlag: string, limit: number): void => {
    if (hours > limit) throw new InputError(flag, `is ${hours}, but ${limitFlag} is only ${limit}; change one of them`);
  };
  atMost("--max-driving", maxDriving, "--max-duty", maxDuty);
  atMost("--min-duty", minDuty, "--max-duty", maxDuty);
  atMost("--min-rest", minRest, "--max-rest", maxRest);
  return {
    name: "paper",
    maxDrivingMinutes: toMinutes(maxDriving),
    maxDutyMinutes: toMinutes(maxDuty),
    minDutyMinutes: toMinutes(minDuty),
    minRestMinutes: toMinutes(minRest),
    maxRestMinutes: toMinutes(maxRest),
  };
}

const hours = (minutes = 0): number => Number((minutes / 60).toFixed(2));

export function describeRules(rules: Rules): string {
  if (rules.name === "fmcsa") {
    const split = rules.sleeperSplit ? "with" : "without";
    return `the US rules for property carriers (${rules.cycle} cycle, ${split} the sleeper split)`;
  }
  const rest = [...new Set([hours(rules.minRestMinutes), hours(rules.maxRestMinutes)])].join(" to ");
  const duty = `${rules.minDutyMinutes ? `${hours(rules.minDutyMinutes)} to ` : ""}${hours(rules.maxDutyMinutes)}`;
  return `the paper's rules (${hours(rules.maxDrivingMinutes)} h of driving, ${duty} h of duty, ${rest} h of rest)`;
}

export function describeRule(rule: RuleName, rules: Rules): string {
  const paper = rules.name === "paper" ? rules : undefined;
  const names: Record<RuleName, string> = {
    window: "the windows and travel times alone",
    "driving-limit": `the ${paper ? hours(paper.maxDrivingMinutes) : 11}-hour driving limit`,
    "duty-limit": paper ? `the ${hours(paper.maxDutyMinutes)}-hour duty limit` : "the 14-hour driving window",
    "minimum-duty": "the minimum duty between rests",
    break: "the 30-minute break",
    cycle: `the ${rules.name === "fmcsa" && rules.cycle === "60/7" ? 60 : 70}-hour cycle`,
  };
  return names[rule];
}
