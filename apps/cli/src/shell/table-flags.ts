import type { ReadOptions } from "@freightopt/tables";
import { type Command, InvalidArgumentError, Option } from "commander";

/** The flags that settle what a table leaves open. */
export interface TableFlags extends Omit<ReadOptions, "rename" | "signal"> {
  readonly column?: Readonly<Record<string, string>>;
}

function addRename(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, ours, theirs] = /^\s*([^=]+?)\s*=\s*(.+)$/s.exec(text) ?? [];
  if (!ours || !theirs) throw new InvalidArgumentError('Expected ours=theirs, such as load_id="Order No".');
  return { ...earlier, [ours.toLowerCase()]: theirs };
}

export function addTableFlags(command: Command): Command {
  const options = [
    new Option("--column <ours=theirs>", "read our column from your header; repeatable").argParser(addRename),
    new Option("--encoding <name>", "of files that do not mark theirs, such as windows-1250"),
    new Option("--decimal-mark <mark>", "where 1,250 could be read in two ways").choices([".", ","]),
    new Option("--date-order <order>", "where 3/4/2025 could be read in two ways").choices(["mdy", "dmy"]),
    new Option("--time-zone <zone>", "of dates that name none, such as America/Chicago"),
    new Option("--distance-unit <unit>", "of distances that name none").choices(["miles", "km"]),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading tables:"));
  return command;
}
