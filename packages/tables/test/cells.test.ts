import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { column } from "../src/index.js";
import { read, readCells, refusal } from "./files.js";

const utc = (iso) => ({ hours: Date.parse(`${iso}Z`) / 3_600_000, kind: "instant" });
const kinds = { ...column, choice: () => column.choice(["lane", "round_trip"], { synonyms: { rt: "round_trip" } }) };

test.each([
  ["number", 1250.5, ["$1,250.50", "1.250,50 €", "1 250,5", "1'250.5", "USD 1250.5", "1.2505E+03", "１２５０．５"]],
  ["number", -5, ["-$5", "$-5", "($5.00)", "$ (5.00)", "(5)", "5.00-", "−5"]],
  ["number", 1_250_000, ["1,250,000", "1.250.000", "12,50,000"]],
  ["number", 0, ["$ -", "-0", "0,000"]],
  ["probability", 0.857, ["0.857", "85.7%", "85,7 %", ".857"]],
  ["boolean", true, ["TRUE", "Yes", "y", "1", "1.0"]],
  ["boolean", false, ["False", "NO", "0"]],
  ["choice", "round_trip", ["Round Trip", "ROUND-TRIP.", "roundtrip", "RT"]],
  ["distance", 1, ["1", "1 mi", "1.609344km", "1 Mile"]],
  ["duration", 5.5, ["5.5", "5,5", "5:30", "05:30:00", "5h 30m", "330 min", "5.5 hrs"]],
  ["id", "00123", ["00123", " 00123 ", '="00123"']],
  ["text", "NA", ["NA"]],
  ["time", { hours: 30.5, kind: "hours" }, ["30.5", "30,5", "30:30", "30.5 h"]],
  ["time", { hours: 18.5, kind: "clock" }, ["18:30", "6:30 PM", "6:30:00p.m."]],
  ["time", { hours: 0, kind: "clock" }, ["12 AM", "00:00"]],
  ["time", utc("2024-03-25T00:00"), ["2024-03-25", "2024/3/25", "20240325", "3/25/24", "25.03.2024", "45376"]],
  ["time", utc("2024-03-25T00:00"), ["25-Mar-24", "March 25th, 2024", "Mon, 25 Mar 2024", "25. 3. 2024"]],
  ["time", utc("2024-03-25T18:20"), ["2024-03-25T18:20:00.000Z", "3/25/2024 6:20 PM", "45376.76389", "45376,76389"]],
  ["time", utc("2024-03-25T18:20"), ["2024-03-25 13:20-05:00", "3/25/2024 1:20 pm CDT", "Mar 25, 2024, 13:20 CT"]],
  ["time", utc("2024-03-25T18:20"), ["2024-03-25 13:20 America/Chicago", "2024-03-25 23:50 +0530"]],
])("%s cells give %j", async (kind, value, cells) => {
  for (const cell of cells) expect(await readCells([cell], kinds[kind]()), cell).toEqual([value]);
});

test.each([
  ["number", ["NaN", "inf", "1e999", "0x10", "about 5", "5%", "5k", "1,2,3", "12 5", "$", "--5", "#DIV/0!", "", "N/A"]],
  ["probability", ["85", "101%", "-0.1"]],
  ["boolean", ["maybe", "2", "-1", "10"]],
  ["choice", ["tour"]],
  ["distance", ["-1", "5 ft"]],
  ["duration", ["5:75", "-2"]],
  ["id", ["1.23457E+11", "NULL", "#REF!"]],
  ["time", ["2023-02-29", "13/13/2024", "3/25", "24-03-04", "0630", "13:00 PM", "1711390800", "1 Foo 2024"]],
  ["time", ["2024-03-25 25:00", "2024-03-25 06:00 BST", "1/0/1900"]],
])("bad %s cells are refused in place", async (kind, cells) => {
  for (const cell of cells) {
    expect((await refusal(readCells([cell], kinds[kind]()))).issues[0].place).toBe('loads.csv, row 2, column "value"');
  }
});

test("optional cells may be blank in many ways", async () => {
  const cells = ["", "NULL", "n/a", "#N/A", "NaN", "-", "\\N"];
  expect(await readCells(cells, column.number({ optional: true }))).toEqual(cells.map(() => undefined));
});

test("an id that was exported as a decimal is kept, and told", async () => {
  const table = await read("a\n12.0\n13.0\n", { a: column.id() });
  expect(table.rows).toEqual([{ a: "12.0" }, { a: "13.0" }]);
  expect(table.warnings).toEqual([expect.stringContaining('will not match "12"')]);
});

test("ranges are checked", async () => {
  const error = await refusal(readCells(["0", "1.5", "2.0", "9"], column.number({ above: 0, max: 8, whole: true })));
  expect(error.issueCount).toBe(3);
  expect(error.message).toContain("got 1.5, expected a whole number above 0 and up to 8");
});

test("numbers read as Intl writes them", async () => {
  const amounts = fc.array(fc.integer({ min: -1e11, max: 1e11 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(amounts, fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"), async (cents, locale) => {
      const values = cents.map((amount) => amount / 100);
      const { format } = new Intl.NumberFormat(locale, { style: "currency", currency: "EUR" });
      expect(await readCells(values.map(format), column.number())).toEqual(values);
    }),
  );
});

test("local times read as Intl writes them, all year", async () => {
  for (const timeZone of ["America/Chicago", "Australia/Lord_Howe", "Asia/Kolkata"]) {
    const hours = Array.from({ length: 1250 }, (_, at) => utc("2024-01-01T00:00").hours + 7 * at);
    const { format } = new Intl.DateTimeFormat("en-US", { timeZone, dateStyle: "short", timeStyle: "short" });
    const cells = hours.map((hour) => format(hour * 3_600_000));
    expect((await readCells(cells, column.time(), { timeZone })).map((time) => time.hours)).toEqual(hours);
  }
});

describe("what can be read in two ways", () => {
  const pair = { a: column.number(), b: column.number() };

  test("follows its column, however far down the evidence is", async () => {
    const doubtful = Array(5000).fill("1,250");
    expect(await readCells([...doubtful, "980.50"], column.number())).toEqual([...doubtful.map(() => 1250), 980.5]);
    expect((await readCells([...doubtful, "980,50"], column.number()))[0]).toBe(1.25);
    expect((await readCells(["3/4/2024", "3/25/2024"], column.time()))[0]).toEqual(utc("2024-03-04T00:00"));
    expect((await readCells(["3/4/2024", "25/3/2024"], column.time()))[0]).toEqual(utc("2024-04-03T00:00"));
  });

  test("else follows the option, else the other columns", async () => {
    expect((await read("a;b\n1.250;0,5\n", pair)).rows).toEqual([{ a: 1250, b: 0.5 }]);
    const table = await read("a;b\n1.250;0,5\n", pair, { decimalMark: "." });
    expect(table.rows).toEqual([{ a: 1.25, b: 0.5 }]);
    expect(table.warnings).toEqual([expect.stringMatching(/column "b".*--decimal-mark/)]);
    expect((await read("a,b\n3/4/2024,13/4/2024\n", { a: column.time() })).rows[0].a).toEqual(utc("2024-04-03T00:00"));
  });

  test("is assumed aloud between commas, and otherwise refused once", async () => {
    const table = await read('a,b\n"1,250",1\n', pair);
    expect(table.rows).toEqual([{ a: 1250, b: 1 }]);
    expect(table.warnings).toEqual([expect.stringContaining("--decimal-mark")]);
    const error = await refusal(readCells(["1,250", "2,500"], column.number()));
    expect(error.issues).toMatchObject([{ message: expect.stringContaining("1250 (--decimal-mark .) or 1.25") }]);
    await expect(readCells(["3/4/2024"], column.time())).rejects.toThrow(/--date-order mdy/);
  });

  test.each([
    ["number", ["1.5", "2,5"], /another decimal mark/],
    ["number", ["$5", "€5"], /another currency/],
    ["time", ["3/25/2024", "25/3/2024"], /other way round/],
    ["time", ["2024-03-25", "06:30"], /only one of the two has a date/],
    ["time", ["2024-03-25 06:00Z", "2024-03-25 06:00"], /--time-zone/],
  ])("%s cells %j cannot share a column", async (kind, cells, cause) => {
    await expect(readCells(cells, column[kind]())).rejects.toThrow(cause);
  });

  test("a repeated or skipped hour is told", async () => {
    const text = "a,b\n2024-11-03 01:30,2024-03-10 02:30\n";
    const table = await read(text, { a: column.time(), b: column.time() }, { timeZone: "America/Chicago" });
    expect(table.rows).toEqual([{ a: utc("2024-11-03T06:30"), b: utc("2024-03-10T08:30") }]);
    expect(table.warnings).toHaveLength(2);
  });

  test("a distance without a unit takes the option, or is told to be miles", async () => {
    expect(await readCells(["1.609344", "2 mi"], column.distance(), { distanceUnit: "km" })).toEqual([1, 2]);
    expect((await read("a\n5\n", { a: column.distance() })).warnings[0]).toContain("--distance-unit");
  });
});

test("bad options are refused by their flags", async () => {
  const options = { timeZone: "Mars/Base", dateOrder: "ymd", decimalMark: ";", distanceUnit: "ft" };
  expect((await refusal(readCells([], column.text(), options))).issueCount).toBe(4);
});
