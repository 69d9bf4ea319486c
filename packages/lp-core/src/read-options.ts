import { InputReader, type InputShape } from "@freightopt/foundation/internal";

/** Whether options need no reading, which would take as long as a small warm solve. */
function arePlain(options: object, shape: InputShape): boolean {
  for (const name in options)
    if (!shape.fields.has(name) || (options as Record<string, unknown>)[name] === null) return false;
  return true;
}

/** The options of one solve. Their near misses are added to `warnings`. */
export function readOptions<Options extends object>(
  given: Options | undefined,
  shape: InputShape,
  warnings: string[],
): Options {
  if (!given || arePlain(given, shape)) return given ?? ({} as Options);
  const reader = new InputReader();
  const options = reader.options(given, shape);
  warnings.push(...reader.warnings);
  return options;
}

/** Puts the warnings into a result that was made for this solve. */
export function withWarnings<Result extends object>(
  result: Result,
  warnings: string[],
): Result & { warnings: string[] } {
  const own = result as Result & { warnings: string[] };
  own.warnings = warnings;
  return own;
}
