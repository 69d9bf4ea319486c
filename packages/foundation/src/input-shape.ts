import { distance } from "fastest-levenshtein";
import type { RunOptions } from "./run.js";

type FieldOf<Type> = Type extends unknown ? keyof Type & string : never;

/** `true`: a value that is not looked into. `keeps-null`: one for which `null` means something. */
type FieldRule = true | "keeps-null" | InputShape;

/** The fields of an input object. The shape of a field also serves for each item, if the field holds a list. */
export interface InputShape {
  readonly fields: ReadonlyMap<string, FieldRule>;
  readonly meant: ReadonlyMap<string, string>;
  readonly aliases: ReadonlyMap<string, string>;
}

interface OtherNames<Field> {
  /** Names that callers may mistake for a field, though they are spelt otherwise. They draw a warning. */
  readonly meant?: Readonly<Record<string, Field>>;
  /** Names that work as the field does. */
  readonly aliases?: Readonly<Record<string, Field>>;
}

/** The compiler sees to it that every field of `Type`, or of any member of a union, is listed. */
export const shapeOf = <Type>(
  fields: Record<FieldOf<Type>, FieldRule>,
  { meant = {}, aliases = {} }: OtherNames<FieldOf<Type>> = {},
): InputShape => ({
  fields: new Map(Object.entries(fields)),
  meant: new Map(Object.entries(meant)),
  aliases: new Map(Object.entries(aliases)),
});

/** To spread into the shape of a solver's options. */
export const RUN_FIELDS = { signal: true, onProgress: true, seed: true, timeLimitSeconds: true } as const;

export const RUN_OPTIONS = shapeOf<RunOptions>(RUN_FIELDS);

export interface Warned {
  /** Names in the input that were ignored, though they look like slips for fields of ours. */
  readonly warnings: readonly string[];
}

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The field that an unknown name seems to be a slip for. A first letter is seldom mistyped, and tells `date` from `rate`. */
function nearestField(name: string, { fields, meant }: InputShape): string | undefined {
  if (meant.has(name)) return meant.get(name);
  const typed = bare(name);
  let [nearest, least] = [undefined as string | undefined, Infinity];
  for (const field of fields.keys()) {
    const known = bare(field);
    // A unit that is left off, as in `timeLimit`, counts as one slip.
    const slips = typed === known.replace(/(seconds|hours)$/, "") && typed !== known ? 1 : distance(typed, known);
    const allowed = known.length >= 7 ? 2 : known.length >= 4 ? 1 : 0;
    if (typed[0] === known[0] && slips <= allowed && slips < least) [nearest, least] = [field, slips];
  }
  return nearest;
}

interface NearMiss {
  readonly field: string | undefined;
  place?: string;
  count: number;
}

/**
 * Reads a caller's objects by their shapes. `null` counts as absent, an alias as its field, and a name that is nearly a
 * field draws a warning. Any other name is the caller's own, and is left alone.
 */
export class InputReader {
  readonly #misses = new Map<InputShape, Map<string, NearMiss>>();

  /** One sentence for each name that was ignored, however many items have it. */
  get warnings(): string[] {
    return [...this.#misses.values()]
      .flatMap((byName) => [...byName.values()])
      .filter(({ count }) => count > 0)
      .map(
        ({ field, place, count }) =>
          `${place} is ignored${count > 1 ? `, as in ${count - 1} more` : ""}; did you mean ${field}?`,
      );
  }

  /** `value` itself if nothing had to change, and otherwise a copy. What is no object is left for the checks to refuse. */
  read<Value>(place: string, value: Value, shape: InputShape): Value {
    return this.#read(() => place, value, shape) as Value;
  }

  /** The same for options, which may be absent altogether. */
  options<Options extends object>(options: Options | null | undefined, shape: InputShape): Options {
    return this.read("options", options ?? ({} as Options), shape);
  }

  #read(place: () => string, value: unknown, shape: InputShape): unknown {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (!Array.isArray(value)) return this.#readObject(place, value as Record<string, unknown>, shape);
    let [items, at] = [value, 0];
    const placeOfItem = (): string => `${place()}[${at}]`;
    for (; at < value.length; at++) {
      const item = this.#read(placeOfItem, value[at], shape);
      if (Object.is(item, value[at])) continue;
      if (items === value) items = [...value];
      items[at] = item;
    }
    return items;
  }

  #readObject(place: () => string, value: Record<string, unknown>, shape: InputShape): unknown {
    let read = value;
    for (const name in value) {
      const given = value[name];
      const rule = shape.fields.get(name);
      if (rule === true && given !== null) continue;
      const placeOfField = (): string => [place(), name].filter(Boolean).join(".");
      const field = shape.aliases.get(name) ?? name;
      let kept = given;
      if (field !== name) kept = value[field] ?? given ?? undefined;
      else if (rule === undefined) this.#note(placeOfField, name, value, shape);
      else if (given === null) kept = rule === "keeps-null" ? null : undefined;
      else if (typeof rule === "object") kept = this.#read(placeOfField, given, rule);
      if (Object.is(kept, read[field]) || (given === null && field === name && read[field] !== null)) continue;
      if (read === value) read = Object.assign(Object.create(Object.getPrototypeOf(value)), value);
      if (kept === undefined) delete read[field];
      else read[field] = kept;
    }
    return read;
  }

  #note(place: () => string, name: string, value: Record<string, unknown>, shape: InputShape): void {
    const byName = this.#misses.get(shape) ?? this.#misses.set(shape, new Map()).get(shape)!;
    const miss = byName.get(name) ?? byName.set(name, { field: nearestField(name, shape), count: 0 }).get(name)!;
    const isSlip = miss.field !== undefined && (value[name] ?? null) !== null && (value[miss.field] ?? null) === null;
    if (isSlip && miss.count++ === 0) miss.place = place();
  }
}
