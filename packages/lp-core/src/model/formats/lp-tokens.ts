type LpSection = "min" | "max" | "constraints" | "bounds" | "general" | "binary" | "semi" | "sos" | "end";

export interface LpToken {
  readonly kind: LpSection | "label" | "name" | "number" | "sign" | "comparison" | "other" | "end of file";
  readonly text: string;
  readonly line: number;
  /** Of a keyword: the blanks before it. */
  readonly indent?: number;
}

const SECTION_WORDS: Record<LpSection, string> = {
  min: "min(?:imi[sz]e|imum)?",
  max: "max(?:imi[sz]e|imum)?",
  constraints: String.raw`(?:subject\s+to|such\s+that)(?:\s*:)?|s\.t\.|st\.?`,
  bounds: "bounds?",
  general: "gen(?:erals?)?|int(?:egers?)?",
  binary: "bin(?:ary|aries)?",
  semi: "semi(?:s|-continuous)?",
  sos: "sos",
  end: "end",
};
const SECTIONS = Object.keys(SECTION_WORDS) as LpSection[];
/** A keyword opens its line. Before a colon, a comparison or `free` the same word is a name. */
const KEYWORD = new RegExp(
  String.raw`^\s*(?:(${Object.values(SECTION_WORDS).join(")|(")}))(?=\s|$)(?!\s*(?:[:<>=]|free\s*$))`,
  "i",
);
const OBJECTIVE_KEYWORDS = 2;

const NAME_START = String.raw`\p{L}!"#$%&()/,;?@_\x60'{}|~`;
const NAME_PART = String.raw`[${NAME_START}\p{N}\p{M}.\[\]]`;
const TOKEN_KINDS = ["label", "number", "name", "sign", "comparison", "other"] as const;
const TOKEN = new RegExp(
  [
    String.raw`(${NAME_PART}+)\s*:`,
    String.raw`((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)`,
    `([${NAME_START}]${NAME_PART}*)`,
    "([+-])",
    "([<>]=?|=[<>=]?)",
    String.raw`(\S)`,
  ].join("|"),
  "gu",
);

const matchedGroup = (match: RegExpMatchArray): number => match.findIndex((text, at) => at > 0 && text !== undefined);

/** The tokens of an LP file, then "end of file" for ever. */
export function* lpTokens(lines: readonly string[]): Generator<LpToken, never> {
  let hasObjective = false;
  for (const [at, whole] of lines.entries()) {
    const line = at + 1;
    let rest = whole.split("\\", 1)[0]!;
    const keyword = KEYWORD.exec(rest);
    if (keyword) {
      const section = matchedGroup(keyword) - 1;
      // After the objective has begun, `max + x` is a sum, and so is `bin + x`.
      const isName = hasObjective && (section < OBJECTIVE_KEYWORDS || isOperand(SECTIONS[section]!, rest, keyword[0]));
      if (!isName) {
        yield { kind: SECTIONS[section]!, text: keyword[0].trim(), line, indent: rest.search(/\S/) };
        rest = rest.slice(keyword[0].length);
        hasObjective = true;
      }
    }
    for (const match of rest.matchAll(TOKEN)) {
      const group = matchedGroup(match);
      yield { kind: TOKEN_KINDS[group - 1]!, text: match[group]!, line };
    }
  }
  for (;;) yield { kind: "end of file", text: "", line: lines.length };
}

/** Only constraints and bounds can begin with a sign. */
function isOperand(section: LpSection, line: string, keyword: string): boolean {
  return section !== "constraints" && section !== "bounds" && /^\s*[+-]/.test(line.slice(keyword.length));
}
