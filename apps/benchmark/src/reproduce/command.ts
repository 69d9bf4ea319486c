import type { Command } from "commander";
import { addPlaceFlags, type PlaceFlags, withExecutor } from "../executors.js";
import { wholeNumber } from "../output.js";
import { isMissed } from "./finding.js";
import { findingTable } from "./finding-table.js";
import { PAPERS, paperNamed } from "./papers.js";

interface Flags extends PlaceFlags {
  readonly list?: boolean;
  readonly quick?: boolean;
  readonly seed: number;
  readonly json?: boolean;
}

async function reproduce(
  name: string | undefined,
  { list, quick = false, seed, json, ...place }: Flags,
): Promise<void> {
  if (list) {
    const papers = [...PAPERS].map(([shortName, { citation }]) => ({ name: shortName, citation }));
    console.log(
      json ? JSON.stringify({ papers }) : papers.map((paper) => `${paper.name}  ${paper.citation}`).join("\n"),
    );
    return;
  }
  const paper = paperNamed(name);
  const findings = await withExecutor(place, (executor) => paper.reproduce({ quick, seed, executor }));
  const isMet = !findings.some(isMissed);
  const table = findingTable(findings);
  console.log(json ? JSON.stringify({ paper: name, quick, seed, isMet, findings }) : `${paper.citation}\n\n${table}`);
  if (!isMet) process.exitCode = 1;
}

export function addReproduceCommand(program: Command): void {
  addPlaceFlags(program.command("reproduce"))
    .description("print a paper's figures beside ours; exits 1 if a target is missed")
    .argument("[paper]", "its short name")
    .option("--list", "show the short names")
    .option("--quick", "fewer repetitions, to finish within a minute")
    .option("--seed <n>", "seed of the random numbers", wholeNumber(0), 1)
    .option("--json", "print one JSON object")
    .addHelpText("after", "\nExample:\n  pnpm bench reproduce spot-contract-coordination --quick")
    .action(reproduce);
}
