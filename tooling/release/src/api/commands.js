import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../workspace.js";

const PROGRAM = pathToFileURL(join(ROOT, "apps/cli/dist/program.js"));

/** The program parses its arguments as it loads, so it is caught at that call. This works once in a process. */
async function loadProgram() {
  const { Command } = createRequire(PROGRAM)("commander");
  let program;
  Command.prototype.parseAsync = function () {
    program = this;
  };
  await import(PROGRAM.href);
  return program;
}

const termsOf = ({ argChoices, defaultValue, mandatory, envVar }) => [
  ...(argChoices ? [`one of ${argChoices.join(" | ")}`] : []),
  ...(defaultValue === undefined ? [] : [`default ${JSON.stringify(defaultValue)}`]),
  ...(mandatory ? ["required"] : []),
  ...(envVar ? [`or $${envVar}`] : []),
];

const lineOf = (label, parameter) => `  ${[label, ...termsOf(parameter)].join("; ")}`;

function labelOf(argument) {
  const name = argument.name() + (argument.variadic ? "..." : "");
  return argument.required ? `<${name}>` : `[${name}]`;
}

function linesOf(command, parents = []) {
  const path = [...parents, [command.name(), ...command.aliases()].join("|")];
  return [
    path.join(" "),
    ...command.registeredArguments.map((argument) => lineOf(labelOf(argument), argument)),
    ...command.options.map((option) => lineOf(option.flags, option)).sort(),
    ...command.commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1)).flatMap((child) => linesOf(child, path)),
  ];
}

/** Every command, with its arguments and flags, their choices and their defaults. */
export const listCommands = async () => `${linesOf(await loadProgram()).join("\n")}\n`;
