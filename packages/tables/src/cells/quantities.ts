import { InputCheck, type NumberRule, showValue } from "@freightopt/foundation";
import { type CellContext, type CellReader, Fault, Habit, unexpected } from "./context.js";
import { parseNumber, plainCharacters } from "./numbers.js";

/** Each way of writing a unit, in lower case, with the unit that it means. */
export type Units = ReadonlyMap<string, string>;

const units = (spellings: Record<string, string>): Units =>
  new Map(Object.entries(spellings).flatMap(([unit, words]) => words.split(" ").map((word) => [word, unit] as const)));

export const CURRENCIES = units({
  USD: "$ us$ usd dollars",
  CAD: "c$ ca$ cad",
  MXN: "mx$ mxn",
  EUR: "€ eur euros",
  GBP: "£ gbp",
});
export const PERCENT = units({ percent: "% percent pct" });
export const DISTANCE_UNITS = units({
  miles: "mi mile miles mileage",
  km: "km kms kilometer kilometers kilometre kilometres",
});
export const TIME_UNITS = units({
  hours: "h hr hrs hour hours",
  minutes: "min mins minute minutes",
  days: "d day days",
});

const KM_PER_MILE = 1.609344;

/** Words a broken `NumberRule` as the solvers do. */
class RuleCheck extends InputCheck {
  #message = "";

  override fail(_field: string, message: string): false {
    this.#message = message;
    return false;
  }

  apply(value: number | Fault, rule: NumberRule): number | Fault {
    return value instanceof Fault || this.number("", value, rule) ? value : new Fault(this.#message);
  }
}

/** Splits "925 mi" into digits and unit. A word that is not in `known` stays with the digits, and fails there. */
function splitUnit(text: string, known: Units): [digits: string, unit?: string] {
  const last = text.charCodeAt(text.length - 1);
  if (last >= 48 && last <= 57) return [text];
  const [, digits, word] = text.match(/^(.*\d) ?([^\d\s.]+)\.?$/) ?? [];
  const unit = word && known.get(word.toLowerCase());
  return unit ? [digits!, unit] : [text];
}

/** Splits "-$5", "$ (5.00)", "5.00-", "5 €" or "$5 USD" into signed digits and currency. */
function splitMoney(text: string): [digits: string, currency?: string] {
  const negative = text.match(/^([^\d(-]*)\(([^()-]+)\)([^\d]*)$/) ?? text.match(/^([^-]*\d)-$/);
  const [rest, after] = splitUnit(negative ? `-${negative.slice(1).join("")}`.trim() : text, CURRENCIES);
  const [, sign, word, digits] = rest.match(/^([+-]?) ?([^\d\s.,+-]+) ?(.+)$/) ?? [];
  const before = word && CURRENCIES.get(word.toLowerCase());
  if (!before) return [rest, after];
  // A spreadsheet's accounting format shows zero as "$ -".
  return [digits === "-" ? "0" : sign! + digits!, after ?? before];
}

export function numberReader(context: CellContext, rule: NumberRule): CellReader<number> {
  const check = new RuleCheck();
  const currencies = new Habit<string>();
  const readMoney = (text: string): number | Fault => {
    const [digits, currency] = splitMoney(plainCharacters(text));
    const value = parseNumber(digits, context);
    if (value === undefined) return unexpected(text, "a number such as 1250.50, with no words or units");
    return currency && !currencies.agrees(currency, text) ? currencies.clash(text, "in another currency") : value;
  };
  return (text) => check.apply(parseNumber(text, context) ?? readMoney(text), rule);
}

export function probabilityReader(context: CellContext): CellReader<number> {
  return (text) => {
    const [digits, unit = context.unit] = splitUnit(plainCharacters(text), PERCENT);
    const number = parseNumber(digits, context);
    if (number instanceof Fault) return number;
    // Dividing by 100 would make 0.07% differ from 0.0007 in the last bit.
    const value = unit && number ? Number((number / 100).toPrecision(15)) : number;
    if (value === undefined || value < 0 || value > 1) {
      return unexpected(text, "a probability from 0 to 1; write 85 percent as 0.85 or 85%");
    }
    if (unit && digits === text && value > 0 && value < 0.01) {
      context.warn("percent", () => `the header says percent, so ${showValue(text)} was read as ${text}%`);
    }
    return value;
  };
}

export function distanceReader(context: CellContext, rule: NumberRule): CellReader<number> {
  const check = new RuleCheck();
  return (text) => {
    const [digits, unit = context.unit ?? context.options.distanceUnit] = splitUnit(
      plainCharacters(text),
      DISTANCE_UNITS,
    );
    const value = parseNumber(digits, context) ?? unexpected(text, "a distance such as 925, 925 mi or 1490 km");
    if (value instanceof Fault) return value;
    if (!unit) context.warn("unit", () => "no unit is given, so it was read as miles; say --distance-unit miles or km");
    return check.apply(unit === "km" ? value / KM_PER_MILE : value, rule);
  };
}

export function durationReader(context: CellContext, rule: NumberRule): CellReader<number> {
  const check = new RuleCheck();
  return (cell) => {
    const text = plainCharacters(cell);
    const parts =
      text.match(/^(\d+):([0-5]\d)(?::([0-5]\d))?(?: ?h(?:rs?|ours)?)?$/i) ??
      text.match(/^(\d+) ?h(?:rs?|ours?)? ?([0-5]?\d) ?(?:m|mins?|minutes?)?$/i);
    if (parts) return check.apply(Number(parts[1]) + Number(parts[2]) / 60 + Number(parts[3] ?? 0) / 3600, rule);
    const [digits, unit = context.unit] = splitUnit(text, TIME_UNITS);
    const value = parseNumber(digits, context) ?? unexpected(cell, "hours such as 5.5 or 5:30");
    if (value instanceof Fault) return value;
    return check.apply(unit === "minutes" ? value / 60 : unit === "days" ? value * 24 : value, rule);
  };
}
