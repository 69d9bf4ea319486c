import { type Job, Run, runTasks } from "@freightopt/foundation";
import type { Command } from "commander";
import { addPlaceFlags, type PlaceFlags, withExecutor } from "../executors.js";
import { announce, markdownTable, wholeNumber } from "../output.js";
import { type Finding, isMissed } from "./finding.js";
import { findingTable } from "./finding-table.js";
import { PAPERS, paperNamed } from "./papers.js";

interface Flags extends PlaceFlags {
  readonly quick?: boolean;
  readonly seed: number;
  readonly seeds: number;
  readonly json?: boolean;
}

interface Trial {
  readonly paper: string;
  readonly seed: number;
}

interface Outcome extends Trial {
  readonly findings: readonly Finding[];
  /** Why it could not run, such as for lack of the public data. One paper's failure does not lose the others. */
  readonly error?: string;
}

export const paperJob: Job<{ readonly quick: boolean }, Trial, Outcome> = {
  name: "benchmark/paper",
  prepare:
    ({ quick }) =>
    ({ paper, seed }) =>
      withExecutor({ threads: 1 }, (executor) => paperNamed(paper).reproduce({ quick, seed, executor })).then(
        (findings) => ({ paper, seed, findings }),
        (error: Error) => ({ paper, seed, findings: [], error: error.message }),
      ),
};

function scoreOf({ findings, error }: Outcome): string {
  const targets = findings.filter(({ target }) => target);
  return error ?? `${targets.length - targets.filter(isMissed).length} of ${targets.length}`;
}

function describe(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map((outcome) => [outcome.paper, `${outcome.seed}`, scoreOf(outcome)]);
  const missed = outcomes.flatMap(({ paper, seed, findings }) =>
    findings.filter(isMissed).map((finding) => ({ ...finding, name: `${paper}, seed ${seed}: ${finding.name}` })),
  );
  const table = markdownTable(["Paper", "Seed", "Targets met"], rows);
  return missed.length > 0 ? `${table}\n\n${findingTable(missed)}` : table;
}

async function sweep(names: readonly string[], { quick = false, seed, seeds, json, ...place }: Flags): Promise<void> {
  for (const name of names) paperNamed(name);
  const trials = (names.length > 0 ? names : [...PAPERS.keys()]).flatMap((paper) =>
    Array.from({ length: seeds }, (_, at) => ({ paper, seed: seed + at })),
  );
  const finished: (Outcome | undefined)[] = [];
  await withExecutor(place, (executor) => {
    const play = executor.open(paperJob, { quick });
    const playTrial = async (at: number, run: Run): Promise<void> => {
      const outcome = await play(trials[at]!, run);
      finished[at] = outcome;
      announce(`finished ${outcome.paper}, seed ${outcome.seed}: ${scoreOf(outcome)}`);
    };
    const all = runTasks(playTrial, [...trials.keys()], {
      run: new Run(),
      concurrency: executor.concurrency,
    });
    // A paper cannot be cut short, so Ctrl-C gives those that are finished. The listener stays, since pnpm repeats the signal.
    return Promise.race([all, new Promise((stop) => process.on("SIGINT", stop))]);
  });
  const outcomes = finished.filter((outcome) => outcome !== undefined);
  const isMet =
    outcomes.length === trials.length && !outcomes.some(({ findings, error }) => error || findings.some(isMissed));
  console.log(json ? JSON.stringify({ quick, isMet, outcomes }) : describe(outcomes));
  if (!isMet) process.exitCode = 1;
}

export function addSweepCommand(program: Command): void {
  addPlaceFlags(program.command("sweep"))
    .description("reproduce many papers and seeds side by side, and list the missed targets; exits 1 if there is one")
    .argument("[papers...]", "their short names (default: all)")
    .option("--quick", "fewer repetitions, to finish each within a minute")
    .option("--seed <n>", "the first seed", wholeNumber(0), 1)
    .option("--seeds <n>", "how many for each paper", wholeNumber(1), 1)
    .option("--json", "print one JSON object, with every figure")
    .addHelpText("after", "\nExample:\n  pnpm bench sweep cave cupps --seeds 5 --quick")
    .action(sweep);
}
