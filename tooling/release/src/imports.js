import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseSync, Visitor } from "oxc-parser";
import { readText } from "./workspace.js";

/** Every module that a text names in an import or a re-export: static, dynamic or of types alone. */
export function specifiersIn(file, text) {
  const specifiers = [];
  const note = ({ source }) => typeof source?.value === "string" && specifiers.push(source.value);
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    ExportNamedDeclaration: note,
    ExportAllDeclaration: note,
    TSImportType: note,
  }).visit(parseSync(file, text).program);
  return specifiers;
}

/** The imports of the code under a folder, tests aside. */
export const importsUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /(?<!\.test)\.[jt]s$/.test(file))
    .flatMap((file) => specifiersIn(file, readText(folder, file)).map((from) => ({ file: join(folder, file), from })));

export const isPath = (specifier) => /^[./]/.test(specifier);

/** `@scope/name` of `@scope/name/entry`. */
export const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
