import { InputError } from "./errors.js";
import { type InputCheck, showValue } from "./input-check.js";
import { nameKey } from "./names.js";

const SHOWN = 8;

/** Numbers names in the order in which they first come, whatever their case and spacing. */
export class Names {
  readonly list: string[] = [];
  readonly #numberOf = new Map<string, number>();
  readonly #exact = new Map<string, number>();

  get(name: string): number | undefined {
    const known = this.#exact.get(name) ?? this.#numberOf.get(nameKey(name));
    if (known !== undefined) this.#exact.set(name, known);
    return known;
  }

  /** Undefined, with a fault recorded, if the name is no text. */
  add(check: InputCheck, field: string, name: string): number | undefined {
    if (!isName(check, field, name)) return undefined;
    if (this.get(name) === undefined) this.#numberOf.set(nameKey(name), this.list.push(name) - 1);
    return this.get(name);
  }

  /** Undefined, with a fault recorded, unless the name is known. `source` says where it should have been. */
  find(check: InputCheck, field: string, name: string, source: string): number | undefined {
    if (!isName(check, field, name)) return undefined;
    const found = this.get(name);
    const some = `${this.list.slice(0, SHOWN).join(", ")}${this.list.length > SHOWN ? " and more" : ""}`;
    if (found === undefined)
      check.fail(field, `${showValue(name)} is not in ${source} (${some}); mend it, or add it there`);
    return found;
  }
}

export function isName(check: InputCheck, field: string, name: unknown): boolean {
  return (
    (typeof name === "string" && name.trim() !== "") ||
    check.fail(field, `got ${showValue(name)}, expected a name as text`)
  );
}

/** Throws unless a field of a problem is a list of objects. */
export function checkList(name: string, list: unknown, isOptional = false): void {
  if (list === undefined && isOptional) return;
  if (!Array.isArray(list) || !list.every((item) => typeof item === "object" && item !== null))
    throw new InputError(name, `got ${showValue(list)}, expected a list of objects`);
}
