import { InputError, type InputIssue } from "./errors.js";

/** The numbers that a field allows. Only finite numbers ever pass. */
export interface NumberRule {
  readonly min?: number;
  /** An exclusive minimum. */
  readonly above?: number;
  readonly max?: number;
  readonly whole?: boolean;
  /** Lets `undefined` pass. */
  readonly optional?: boolean;
  /** A remedy to append, such as "write 85% as 0.85". */
  readonly hint?: string;
}

const ISSUES_KEPT = 1000;

function obeys(value: unknown, { min, above, max, whole }: NumberRule): boolean {
  if (typeof value !== "number" || !Number.isFinite(value)) return false;
  if (whole && !Number.isInteger(value)) return false;
  return value >= (min ?? -Infinity) && value > (above ?? -Infinity) && value <= (max ?? Infinity);
}

function expectation({ min, above, max, whole }: NumberRule): string {
  const noun = whole ? "a whole number" : "a number";
  if (min !== undefined && max !== undefined) return `${noun} from ${min} to ${max}`;
  const limits = [
    min === undefined ? "" : `of ${min} or more`,
    above === undefined ? "" : `above ${above}`,
    max === undefined ? "" : `up to ${max}`,
  ].filter(Boolean);
  return `${noun} ${limits.join(" and ")}`.trim();
}

/** A value as an error message should quote it. */
export function showValue(value: unknown): string {
  if (value === undefined || value === null) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
}

/**
 * Collects every fault in an input, so that the user can mend them in one go.
 * A place is only put into words when there is a fault, which keeps a million rows cheap to check.
 */
export class InputCheck {
  readonly #issues: InputIssue[] = [];
  #count = 0;
  #list = "";
  #index: number | undefined;

  /** Later fields belong to `list[index]`, to `list` without an index, or to nothing when `list` is empty. */
  within(list: string, index?: number): this {
    this.#list = list;
    this.#index = index;
    return this;
  }

  fail(field: string, message: string): false {
    if (this.#count++ < ISSUES_KEPT) {
      const owner = this.#index === undefined ? this.#list : `${this.#list}[${this.#index}]`;
      this.#issues.push({ place: [owner, field].filter(Boolean).join("."), message });
    }
    return false;
  }

  /** Whether `value` obeys `rule`; records a fault if not. */
  number(field: string, value: unknown, rule: NumberRule = {}): boolean {
    if ((value === undefined && rule.optional) || obeys(value, rule)) return true;
    return this.fail(
      field,
      `got ${showValue(value)}, expected ${expectation(rule)}${rule.hint ? `; ${rule.hint}` : ""}`,
    );
  }

  /** Whether `value` is one of `choices`; records a fault if not. */
  oneOf(field: string, value: unknown, choices: readonly string[]): boolean {
    if (choices.includes(value as string)) return true;
    return this.fail(field, `got ${showValue(value)}, expected one of ${choices.join(", ")}`);
  }

  /** Throws one `InputError` with all the faults so far, if there are any. */
  finish(): void {
    if (this.#count > 0) throw new InputError(this.#issues, this.#count);
  }
}
