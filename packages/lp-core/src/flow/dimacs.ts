import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { type FlowProblem, isAmount, MAX_COUNT, MAX_MAGNITUDE } from "./problem.js";

const PROBLEM_LINE = "p min NODES ARCS";
const NODE_LINE = "n NODE SUPPLY";
const ARC_LINE = "a FROM TO LOWER CAPACITY COST";
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NO_LIMIT = /^\+?inf(inity)?$/i;

/** Without this, a slip on the problem line would make a file of a few bytes claim gigabytes. */
const MAX_UNUSED_NODES = 1_000_000;

class DimacsReader {
  readonly #check = new InputCheck();
  readonly #supplies = new Map<number, { amount: number; line: number }>();
  readonly #tail: number[] = [];
  readonly #head: number[] = [];
  readonly #lower: number[] = [];
  readonly #capacity: number[] = [];
  readonly #cost: number[] = [];
  #line = 0;
  #problemLine = 0;
  #nodeCount = 0;
  #promisedArcs = 0;
  #arcLines = 0;

  readLine(text: string): void {
    this.#line++;
    const content = text.trim();
    if (content === "" || content[0] === "c" || content[0] === "C") return;
    const fields = content.split(/\s+/);
    const kind = fields[0]!.toLowerCase();
    if (this.#problemLine === 0) this.#readProblem(fields, content);
    else if (kind === "a") this.#readArc(fields, content);
    else if (kind === "n") this.#readSupply(fields, content);
    else if (kind === "p")
      this.#fail(`got a second problem line, after line ${this.#problemLine}; keep one problem in a file`);
    else this.#fail(`got ${showValue(content)}, expected "${NODE_LINE}" or "${ARC_LINE}"; start a comment with "c"`);
  }

  finish(): FlowProblem {
    if (this.#problemLine === 0) {
      throw new InputError("line 1", `got no problem line, expected "${PROBLEM_LINE}" and then the nodes and arcs`);
    }
    this.#line = this.#problemLine;
    if (this.#arcLines !== this.#promisedArcs) {
      this.#fail(
        `ARCS is ${this.#promisedArcs}, but the file has ${this.#arcLines}; correct the count, or check that the file is whole`,
      );
    }
    const usable = 2 * this.#arcLines + this.#supplies.size;
    if (this.#nodeCount > usable + MAX_UNUSED_NODES) {
      this.#fail(
        `NODES is ${this.#nodeCount}, but the file uses at most ${usable}; number the nodes from 1 without gaps`,
      );
    }
    this.#check.finish();
    const supply = new Float64Array(this.#nodeCount);
    for (const [node, { amount }] of this.#supplies) supply[node] = amount;
    return {
      nodeCount: this.#nodeCount,
      supply,
      tail: new Int32Array(this.#tail),
      head: new Int32Array(this.#head),
      lower: new Float64Array(this.#lower),
      capacity: new Float64Array(this.#capacity),
      cost: new Float64Array(this.#cost),
    };
  }

  /** Nothing else can be judged without this line, so a fault here ends the reading. */
  #readProblem(fields: readonly string[], content: string): void {
    const [kind, type] = fields.map((field) => field.toLowerCase());
    if (content.includes("\0")) {
      this.#fail("got NUL characters, expected plain text; save the file as UTF-8, and unpack it if it is compressed");
    } else if (kind !== "p" || fields.length !== 4) {
      this.#fail(`got ${showValue(content)}, expected "${PROBLEM_LINE}" before all else; start a comment with "c"`);
    } else if (type !== "min") {
      this.#fail(`got problem type ${showValue(fields[1])}, expected "min"; only min-cost flow files can be read`);
    } else {
      this.#nodeCount = this.#whole("NODES", fields[2]!, 0, MAX_COUNT, "give the number of nodes");
      this.#promisedArcs = this.#whole("ARCS", fields[3]!, 0, MAX_COUNT, "give the number of arc lines");
    }
    this.#check.finish();
    this.#problemLine = this.#line;
  }

  #readSupply(fields: readonly string[], content: string): void {
    if (!this.#hasFields(fields, 3, content, NODE_LINE)) return;
    const node = this.#node("NODE", fields[1]!);
    const amount = this.#amount("SUPPLY", fields[2]!);
    const earlier = this.#supplies.get(node);
    if (earlier)
      this.#fail(`node ${node + 1} already has a supply on line ${earlier.line}; give its total on one line`);
    else if (node >= 0) this.#supplies.set(node, { amount, line: this.#line });
  }

  #readArc(fields: readonly string[], content: string): void {
    this.#arcLines++;
    if (!this.#hasFields(fields, 6, content, ARC_LINE)) return;
    this.#tail.push(this.#node("FROM", fields[1]!));
    this.#head.push(this.#node("TO", fields[2]!));
    const lower = this.#amount("LOWER", fields[3]!);
    const capacity = NO_LIMIT.test(fields[4]!) ? Infinity : this.#amount("CAPACITY", fields[4]!);
    if (capacity < lower) {
      this.#fail(`CAPACITY is ${fields[4]}, below LOWER (${fields[3]}); raise it, or write inf for no limit`);
    }
    this.#lower.push(lower);
    this.#capacity.push(capacity);
    this.#cost.push(this.#amount("COST", fields[5]!));
  }

  #hasFields(fields: readonly string[], count: number, content: string, form: string): boolean {
    return (
      fields.length === count ||
      this.#fail(`got ${showValue(content)}, expected the ${count} fields "${form}" with spaces between them`)
    );
  }

  #node(name: string, field: string): number {
    return this.#whole(name, field, 1, this.#nodeCount, "nodes are numbered from 1 to NODES of the problem line") - 1;
  }

  /** NaN after a fault, as is `#amount`. */
  #whole(name: string, field: string, min: number, max: number, remedy: string): number {
    const value = DECIMAL.test(field) ? Number(field) : Number.NaN;
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    this.#fail(`${name} is ${showValue(field)}, expected a whole number from ${min} to ${max}; ${remedy}`);
    return Number.NaN;
  }

  #amount(name: string, field: string): number {
    const isDecimal = DECIMAL.test(field);
    const value = Number(field);
    if (isDecimal && isAmount(value)) return value;
    const expected = isDecimal
      ? `at most ${MAX_MAGNITUDE} in size; use larger units, or inf for a capacity with no limit`
      : "such as -1234.5; use a decimal point, and no units or thousands separators";
    this.#fail(`${name} is ${showValue(field)}, expected a number ${expected}`);
    return Number.NaN;
  }

  #fail(message: string): false {
    return this.#check.fail(`line ${this.#line}`, message);
  }
}

/**
 * Reads a min-cost flow problem in the DIMACS format. The file's node 1 becomes node 0, and arcs keep their order.
 * Beyond the standard, numbers may be fractional and a capacity may be `inf`.
 * Throws an `InputError` whose places are `line N`.
 */
export function parseDimacs(text: string): FlowProblem {
  if (typeof text !== "string") {
    throw new InputError("text", `got ${showValue(text)}, expected the file's content as a string; decode it first`);
  }
  const reader = new DimacsReader();
  for (const line of text.split(/\r\n?|\n/)) reader.readLine(line);
  return reader.finish();
}
