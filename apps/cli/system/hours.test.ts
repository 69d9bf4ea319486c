import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answer, freightopt, refusal, scratch } from "./harness.js";

const HEADER = "trip_id,earliest,latest,drive_hours,service_hours";
const table = (...lines) => scratch({ "stops.csv": `${lines.join("\n")}\n` });
const check = (cwd, ...flags) => answer(cwd, "hours", "check", "stops.csv", ...flags);
const refused = (cwd, ...flags) => refusal(cwd, "hours", "check", "stops.csv", ...flags);
const verdicts = (cwd, ...flags) => check(cwd, ...flags).trips.map(({ feasible, rule }) => feasible || rule);

test("the two rule sets disagree where they should", () => {
  const cwd = table(HEADER, "wait,0,3,3,", "wait,7,7,5,", "wait,18,21,,", "long,0,0,9,", "long,9,9,,");
  expect(verdicts(cwd, "--rules", "paper")).toEqual(["duty-limit", true]);
  expect(verdicts(cwd, "--rules", "fmcsa")).toEqual([true, "break"]);
  expect(verdicts(cwd, "--rules", "paper", "--max-duty", "15", "--max-driving", "8")).toEqual([true, "driving-limit"]);
});

test("the manual's example prints what the manual shows", () => {
  const manual = readFileSync(new URL("../../../docs/hours.md", import.meta.url), "utf8");
  const block = (kind) => manual.match(new RegExp(`\`\`\`${kind}\n([^\`]*)`))[1];
  const cwd = scratch({ "stops.csv": block("csv") });
  expect(freightopt(cwd, ...block("sh").trim().split(" ").slice(1)).stdout).toBe(block("text"));
});

test("--out writes verdicts and timelines, with users' text kept as text", () => {
  const cwd = table(`${HEADER},stop`, "=A1,0,0,12,1,Reno", "=A1,0,40,,0.5,Boise", "B,0,0,12,,Reno", "B,20,20,,,Boise");
  expect(check(cwd).trips[1]).toEqual({
    tripId: "B",
    feasible: false,
    stop: 2,
    stopId: "Boise",
    rule: "driving-limit",
    lateHours: 2,
  });
  expect(existsSync(join(cwd, "freightopt-out"))).toBe(false);
  const { files } = check(cwd, "--out", "out");
  const lines = (path) => readFileSync(join(cwd, path), "utf8").trim().split("\n").slice(1);
  expect(lines(files.trips)).toEqual(["'=A1,fmcsa,yes,23.5,no,,,,", "B,fmcsa,no,,,2,Boise,driving-limit,2"]);
  expect(lines(files.timeline)).toEqual([
    "'=A1,service,0,1,1,1,Reno",
    "'=A1,drive,1,9,8,2,Boise",
    "'=A1,rest,9,19,10,2,Boise",
    "'=A1,drive,19,23,4,2,Boise",
    "'=A1,service,23,23.5,0.5,2,Boise",
  ]);
});

test("a tired driver comes from flags, and a trip's own cells override them", () => {
  const cwd = table(`${HEADER},driving_used,since_break`, "A,0,0,5,,,", "A,0,5,,,,", "B,0,0,5,,0,0", "B,0,5,,,,");
  expect(verdicts(cwd)).toEqual([true, true]);
  expect(verdicts(cwd, "--driving-used", "7")).toEqual(["driving-limit", true]);
  expect(verdicts(cwd, "--driving-used", "4")).toEqual(["break", true]);
  expect(verdicts(cwd, "--driving-used", "4", "--since-break", "3")).toEqual([true, true]);
  expect(verdicts(cwd, "--duty-used", "10")).toEqual(["duty-limit", "duty-limit"]);
  expect(verdicts(cwd, "--cycle-used", "56")).toEqual([true, true]);
  expect(verdicts(cwd, "--cycle-used", "56", "--cycle", "60/7")).toEqual(["cycle", "cycle"]);
});

test("past hours come back when the carrier's day starts, in its time zone", () => {
  const cwd = table("earliest,latest,drive_hours", "2025-03-03 20:00,,2", ",,0");
  const flags = ["--duty-by-day", "0 10 10 10 10 10 10 10", "--time-zone", "America/Chicago"];
  expect(check(cwd, ...flags).trips[0].finish).toBe("2025-03-04 02:00-06:00");
  expect(check(cwd, ...flags, "--day-start", "4").trips[0].finish).toBe("2025-03-04 06:00-06:00");
});

test("a sleeper split saves a trip, and one left open is pointed out", () => {
  const cwd = table(HEADER, "A,0,0,5,", "A,5,5,0,", "A,13,13,5,", "A,18,18,,");
  expect(verdicts(cwd)).toEqual(["duty-limit"]);
  expect(check(cwd, "--sleeper-split").trips[0]).toMatchObject({ feasible: true, owesSplitRest: true });
  expect(freightopt(cwd, "hours", "check", "stops.csv", "--sleeper-split").stdout).toContain("must complete");
});

test("stops follow their sequence, and likely slips get a warning", () => {
  const { trips, warnings } = check(table("Seq,Earliest,Latest,Drive (min)", "2,05:00,06:00,30", "1,22:00,23:00,90"));
  expect(trips[0]).toMatchObject({ tripId: "1", stop: 2, rule: "window", lateHours: 17.5 });
  expect(warnings).toEqual([expect.stringContaining("after a trip's last stop"), expect.stringContaining("30:00")]);
});

test("a time limit leaves trips unchecked, and says so", () => {
  expect(check(table(HEADER, "A,0,1,,"), "--time-limit", "0", "--out", "out")).toMatchObject({
    stoppedBy: "time-limit",
    trips: [{ tripId: "A", feasible: null }],
  });
});

test.each([
  [[HEADER, "A,5,4,1,", "A,6,9,,"], [], /row 2, column "latest".*closes 60 minutes before it opens/],
  [[HEADER, "A,0,4,,", "A,6,9,,"], [], /row 2, column "drive_hours".*is blank/],
  [[HEADER, "A,0,4,-1,", "A,6,9,,"], [], /row 2, column "drive_hours".*-1/],
  [[HEADER, "A,0,4,1,", ",6,9,,"], [], /row 3, column "trip_id".*is blank/],
  [[HEADER, "A,2025-03-03 08:00,4,,"], [], /no date/],
  [[HEADER, "A,,2025-03-03 08:00,,"], [], /has no start/],
  [["earliest,latest", "0,4"], [], /--column drive_hours=/],
  [[HEADER], [], /stops\.csv/],
  [[`${HEADER},duty_used`, "A,0,4,1,,2", "A,6,9,,,3"], [], /row 3, column "duty_used".*differs/],
  [[HEADER, "A,0,4,,"], ["--driving-used", "5", "--duty-used", "4"], /--duty-used.*less than/],
  [[HEADER, "A,0,4,,"], ["--duty-by-day", "4,11,9"], /--duty-by-day.*such as/],
  [[HEADER, "A,0,4,,"], ["--rules", "paper", "--sleeper-split"], /--sleeper-split.*only with --rules fmcsa/],
  [[HEADER, "A,0,4,,"], ["--rules", "paper", "--max-rest", "9"], /--min-rest.*--max-rest/],
])("bad input is refused: %j %j", (lines, flags, message) => {
  expect(refused(table(...lines), ...flags)).toMatch(message);
});

test("a time limit ends one long trip too", () => {
  const stops = Array.from(
    { length: 3000 },
    (_, at) => `T,${at ? "" : 0},,${3 + ((at * 37) % 101) / 20},${(at % 3) / 2}`,
  );
  const { stoppedBy, trips } = check(table(HEADER, ...stops), "--sleeper-split", "--time-limit", "0.5");
  expect([stoppedBy, trips]).toEqual(["time-limit", [{ tripId: "T", feasible: null }]]);
});
