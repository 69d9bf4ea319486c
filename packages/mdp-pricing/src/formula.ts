import { InputError, showValue } from "@freightopt/foundation";
import type { ConstantNode, FunctionNode, MathNode, OperatorNode, SymbolNode } from "mathjs";

const MAX_LENGTH = 1000;
const CONSTANTS = ["e", "pi"];
/** Each takes constant time, whatever its argument. */
const FUNCTIONS = "abs atan ceil erf exp expm1 floor log log10 log1p log2 max min pow round sqrt tanh".split(" ");
const OPERATORS = "+ - * / ^ % mod < <= > >= == != and or not".split(" ");
/** Nodes that only hold others: brackets, `a ? b : c` and `a < b < c`. */
const HOLDERS = ["ParenthesisNode", "ConditionalNode", "RelationalNode"];
const ARITHMETIC = `use only numbers, + - * / ^, comparisons, "a ? b : c" and the functions ${FUNCTIONS.join(", ")}`;

export const RESERVED_NAMES: readonly string[] = ["price", ...FUNCTIONS];

export function refuseFormula(message: string): never {
  throw new InputError("formula", message);
}

function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function checkArithmetic(node: MathNode, names: readonly string[]): void {
  if (node.type === "SymbolNode") {
    const { name } = node as SymbolNode;
    if (!names.includes(name)) refuseFormula(`${showValue(name)} is unknown; the names are ${names.join(", ")}`);
  } else if (node.type === "FunctionNode") {
    const { fn, args } = node as FunctionNode;
    if (fn.type !== "SymbolNode" || !FUNCTIONS.includes(fn.name)) {
      refuseFormula(`the function ${showValue(fn.toString())} is not allowed; ${ARITHMETIC}`);
    }
    for (const argument of args) checkArithmetic(argument, names);
  } else if (
    HOLDERS.includes(node.type) ||
    (node.type === "ConstantNode" && typeof (node as ConstantNode).value === "number") ||
    (node.type === "OperatorNode" && OPERATORS.includes((node as OperatorNode).op))
  ) {
    node.forEach((child) => {
      checkArithmetic(child, names);
    });
  } else refuseFormula(`${showValue(node.toString())} is not arithmetic; ${ARITHMETIC}`);
}

/** Turns a formula in `price` into a function. Nothing runs before every node of it is known to be arithmetic. */
export async function compileFormula(
  formula: string,
  variables: Readonly<Record<string, number>>,
): Promise<(price: number) => number> {
  if (typeof formula !== "string" || formula.trim() === "") {
    refuseFormula(`got ${showValue(formula)}, expected a formula in price, such as "min(1, price / 2000)"`);
  }
  if (formula.length > MAX_LENGTH) {
    refuseFormula(`has ${formula.length} characters, and the limit is ${MAX_LENGTH}; give the curve as points`);
  }
  const { parse } = await import("mathjs/number");
  let tree: MathNode;
  try {
    tree = parse(formula.trim().replace(/\s/g, " "));
  } catch (error) {
    refuseFormula(`cannot read ${showValue(formula)}: ${reason(error)}`);
  }
  checkArithmetic(tree, ["price", ...Object.keys(variables), ...CONSTANTS]);
  const compiled = tree.compile();
  const scope = new Map(Object.entries(variables));
  return (price) => {
    try {
      return Number(compiled.evaluate(scope.set("price", price)));
    } catch (error) {
      refuseFormula(`fails at price ${price}: ${reason(error)}`);
    }
  };
}
