import { showValue } from "@freightopt/foundation";
import { fixedFields, LineReader, splitLines, withoutComment } from "@freightopt/lp-core/internal";
import type { Core } from "./core.js";

export interface Line {
  readonly text: string;
  /** The first word in capitals, if it opens a section. */
  readonly heading: string | undefined;
  readonly fields: readonly string[];
}

/** What the time and stoch files share: headings, records that name the core's rows and columns, and ENDATA. */
export class SectionReader extends LineReader {
  /** Known once the file is read. */
  lacksEnd = false;
  protected readonly core: Core;

  constructor(source: string, core: Core) {
    super(source);
    this.core = core;
  }

  protected *lines(whole: string, headings: readonly string[], isFixed: boolean): Generator<Line> {
    for (const text of splitLines(whole)) {
      this.line++;
      const words = text.trim().split(/\s+/);
      if (words[0] === "" || words[0] === "*" || text[0] === "*" || text[0] === "#") continue;
      const word = words[0]!.toUpperCase();
      const isRecord = words.length > 1 && /^\s/.test(text) && this.#isName(words[0]!);
      if (/^END?DATA$|^ENDATA$/.test(word) && !isRecord) return;
      if (headings.includes(word) && !isRecord) {
        yield { text, heading: word, fields: words.slice(1) };
        continue;
      }
      const fields = (isFixed && fixedFields(text)) || words;
      yield { text, heading: undefined, fields: withoutComment(fields, (field) => this.#isName(field)) };
    }
    this.lacksEnd = true;
    this.warn("end", "the file ends without ENDATA, and is read as it is; check that it was not cut short");
  }

  #isName(name: string): boolean {
    return (this.core.columnNames.find(name) ?? this.core.rowNames.find(name)) !== undefined;
  }

  protected expected(fields: readonly string[], expectation: string): never {
    this.fail(`got ${showValue(fields.join(" "))}, expected ${expectation}`);
  }

  protected column(name: string): number {
    return this.core.columnNames.find(name) ?? this.expected([name], "a column of the core file");
  }

  protected row(name: string): number {
    return this.core.rowNames.find(name) ?? this.expected([name], "a row of the core file");
  }

  /** Refuses a file without ENDATA in which something else seems to be missing too. */
  failIfCutShort(sign: string): void {
    if (this.lacksEnd) this.fail(`the file ends without ENDATA and ${sign}, so it may have been cut short`);
  }

  /** For a fault that shows only once the whole file is read. */
  failAt(line: number, message: string): never {
    this.line = line;
    this.fail(message);
  }

  warnAt(line: number, kind: string, message: string | undefined): void {
    this.line = line;
    if (message) this.warn(kind, message);
  }
}
