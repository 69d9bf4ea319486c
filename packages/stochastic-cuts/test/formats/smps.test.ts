import { expect, test } from "vitest";
import { parseSmps, solveProgram } from "../../src/index.js";
import { CORE, INDEP, stoch, TIME } from "./samples.js";

const SOURCES = { core: "a.cor", time: "a.tim", stoch: "a.sto" };
const read = (files, options) =>
  parseSmps({ core: CORE, time: TIME, stoch: INDEP, ...files }, { sources: SOURCES, ...options });
const costOf = async (files, options) => (await solveProgram(read(files, options).program)).objective;
const coin = (record, first, second) => [first, second].map((value) => ` ${record} ${value} LATER 0.5`).join("\n");
const withRange = (range) => CORE.replace("ENDATA", `RANGES\n SPAN DEMAND ${range}\nENDATA`);

test("the first stage keeps its names", async () => {
  expect((await solveProgram(read().program)).firstStage).toEqual([{ name: "BUY", value: 20 }]);
});

test.for([
  ["a multiplied demand", `INDEP DISCRETE MULTIPLY\n${coin("RHS DEMAND", 1, 3)}`, 30],
  ["an added demand with no period", "INDEP DISCRETE ADD\n RIGHT DEMAND 0 .9\n RIGHT DEMAND 1D1 .1", 13],
  ["a later cost", `INDEP\n${coin("RUSH COST", 0.2, 0.8)}`, 5],
  ["a first-stage cost that is known only later", `INDEP\n${coin("BUY COST", 0, 4)}`, 20],
  ["a first-stage row that is known only later", `INDEP\n${coin("RHS ROOM", 4, 100)}`, 22],
  ["a yield", `INDEP\n${coin("BUY DEMAND", 0.5, 1)}`, 17.5],
  ["a lower bound", "BLOCKS\n BL B LATER 1\n LO BND RUSH 2", 14],
  ["a fixed column", `INDEP\n${coin("FX BND RUSH", 2, 4)}`, 17],
  ["the objective's constant", `INDEP\n${coin("RHS COST", -2, -4)}`, 13],
  ["several sections", `INDEP\n${coin("RHS DEMAND", 10, 20)}\nBLOCKS\n BL B LATER 1\n RUSH COST 1.5`, 17.5],
  [
    "scenarios beside a distribution",
    `SCENARIOS\n SC A ROOT .5 NOW\n SC B 'ROOT' .5 NOW\n RHS DEMAND 20\nINDEP\n${coin("RUSH COST", 1, 2)}`,
    17.5,
  ],
  ["nothing", "INDEP DISCRETE", 10],
])("%s", async ([, body, cost]) => {
  expect(await costOf({ stoch: stoch(body) })).toBeCloseTo(cost, 9);
});

test("a ranged row moves at both ends, and its range can be random too", async () => {
  // At most 12 can be bought, and the rest of 20 is rushed half of the time.
  expect(await costOf({ core: withRange(2) })).toBeCloseTo(12 + 1.5 * 8, 9);
  const both = stoch(`INDEP\n${coin("RHS DEMAND", 10, 20)}\n${coin("SPAN DEMAND", 4, 9)}`);
  expect(await costOf({ core: withRange(2), stoch: both })).toBeCloseTo(14 + 1.5 * 6, 9);
});

test("uniform ends and normal variances become factors", () => {
  const body = "INDEP UNIFORM ADD\n RHS DEMAND 0 LATER 5\nINDEP NORMAL MULTIPLY\n RUSH COST 1 LATER 4\n RHS COST 0 1";
  expect(read({ core: withRange(2), stoch: stoch(body) }).program.nodes[1].factors.slice(0, 2)).toMatchObject([
    { kind: "uniform", parameters: [10, 15], shifts: Float64Array.of(0, 2) },
    { kind: "normal", parameters: [3, 6], targets: [{ kind: "cost" }] },
  ]);
});

test("a column is carried past a stage that does not use it, and its period says when a number is known", async () => {
  const files = {
    core: CORE.replace(" G  DEMAND", " G  LATE\n G  DEMAND").replace(
      "    RUSH ",
      "    TOPUP COST 1.2 DEMAND 1\n    TOPUP LATE 1\n    RUSH ",
    ),
    time: TIME.replace("    RUSH", "    TOPUP LATE SOON\n    RUSH"),
  };
  expect(await costOf(files)).toBeCloseTo(20, 9);
  const early = { ...files, stoch: INDEP.replaceAll("LATER", "SOON") };
  expect(await costOf(early)).toBeCloseTo(10 + 0.5 * 12, 9);
  expect(read(early).warnings).toEqual([expect.stringContaining("a.sto, line 3: DEMAND is known in SOON")]);
});

test("probabilities are used as written, or normalised", async () => {
  const files = { stoch: stoch("SCENARIOS\n SC A ROOT 0.25 LATER\n RUSH COST 1") };
  expect(read(files).warnings).toEqual([
    expect.stringContaining("line 3: the probabilities of the scenarios sum to 0.25"),
  ]);
  expect(await costOf(files)).toBeCloseTo(2.5, 9);
  expect(await costOf(files, { normalise: true })).toBeCloseTo(10, 9);
});

test.for([
  ["names with spaces", (text) => text.replaceAll("DEMAND", "TO USE").replaceAll("LATER", "DAY 2")],
  [
    "tabs, a byte-order mark and Windows line ends",
    (text) => `\ufeff${text.replace(/ +/g, "\t").replaceAll("\n", "\r\n")}`,
  ],
  ["comments and indented headings", (text) => `* note\n# note\n${text.replace(/^(ENDATA|PERIODS)/gm, " $1")}`],
  ["a right-hand side without a name", (text) => text.replaceAll("LIMITS", "      ")],
  ["a set's name after RHS, and a repeated value", (text) => text.replace("RHS\n", "RHS LIMITS\n LIMITS ROOM 100\n")],
  ["a period's name with a space, in the free layout", (text) => text.replace(/ +/g, " ").replace(/LATER/g, "Week 2")],
  ["a comment after a star", (text) => text.replace(/(DEMAND|LATER|0\.5)$/gm, "$1 *see the note")],
  ["the objective as the first row", (text) => text.replace("BUY       ROOM", "BUY       COST")],
])("reads %s", async ([, change]) => {
  expect(await costOf({ core: change(CORE), time: change(TIME), stoch: change(INDEP) })).toBeCloseTo(20, 9);
});

test.for(["time", "stoch"])("a %s file that is whole but for ENDATA is read, with a warning", async (part) => {
  const files = { [part]: { time: TIME, stoch: INDEP }[part].replace("ENDATA", "") };
  expect(read(files).warnings).toEqual([expect.stringContaining("line 4: the file ends without ENDATA")]);
  expect(await costOf(files)).toBeCloseTo(20, 9);
});

test.for([
  [{ core: CORE.replace("100", "1O0") }, 'a.cor, line 11: got "1O0", expected a number'],
  [
    { core: CORE.replace("ENDATA", "QUADOBJ\n BUY BUY 1\nENDATA") },
    "a.cor, line 13: quadratic terms are not supported",
  ],
  [{ time: TIME.replace("RUSH", "RASH") }, 'a.tim, line 4: got "RASH", expected a column of the core file'],
  [
    { core: CORE.replace("3              DEMAND", "3 ROOM") },
    'a.tim, line 4: the row "ROOM" of NOW uses the column "RUSH"',
  ],
  [{ time: INDEP }, "a.tim, line 1: got"],
  [{ stoch: INDEP.replace("LIMITS", "BYU") }, 'a.sto, line 3: got "BYU", expected a column of the core file, LIMITS'],
  [{ stoch: INDEP.replace("0.5", "50") }, 'a.sto, line 3: got "50", expected a probability from 0 to 1'],
  [{ stoch: INDEP.split("\n").slice(0, 3).join("\n") }, "a.sto, line 3: the file ends without ENDATA and the probab"],
  [{ time: TIME.split("\n").slice(0, 3).join("\n") }, "a.tim, line 3: the file ends without ENDATA and has fewer"],
  [{ stoch: stoch("CHANCE\n G C DEMAND 0.9") }, "a.sto, line 2: chance constraints are not supported"],
  [{ stoch: stoch("INDEP GAMMA") }, 'a.sto, line 2: INDEP "GAMMA" is not supported; expected DISCRETE or'],
  [{ stoch: stoch("SCENARIOS\n SC A B 1 LATER") }, 'a.sto, line 3: got "B", expected ROOT or an earlier scenario'],
  [{ stoch: stoch("BLOCKS\n RHS DEMAND 1") }, "expected a BL line before the first value"],
  [{ stoch: stoch(`INDEP\n${coin("UP BND BUY", 1, 2)}`) }, "line 3: upper bound of BUY belongs to NOW"],
  [{ stoch: INDEP.replace("ENDATA", "BLOCKS\n BL B LATER 1\n RHS DEMAND 1\nENDATA") }, "line 6: DEMAND is already set"],
  [{ stoch: undefined }, "stoch: got nothing, expected the text of the stoch file"],
])("refuses a faulty file (%#)", ([files, message]) => {
  expect(() => read(files)).toThrow(message);
});
