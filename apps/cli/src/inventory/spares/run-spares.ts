import { type Estimate, InputError } from "@freightopt/foundation";
import {
  decideSpares,
  evaluateSpares,
  fitSpares,
  type SparesDecisions,
  type SparesPolicy,
  type SparesProblem,
} from "@freightopt/inventory-adp";
import type { Tile } from "../../report/parts/page.js";
import { sparesSections } from "../../report/spares-sections.js";
import { listSome } from "../../shell/describe.js";
import { counted, fixed, money, moneyInterval } from "../../shell/format.js";
import { flagName } from "../../shell/locate.js";
import { tableOf, tidy } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { type Decided, runModel } from "../run-model.js";
import type { SparesFlags } from "./command.js";
import { readGrid, SETTING_NAMES } from "./read-grid.js";

const tile = (label: string, value: Estimate, note: string): Tile => ({
  label,
  figure: money(value.mean),
  note: value.standardError > 0 ? `${note}; 95% interval ${moneyInterval(value)}` : note,
});

function cautionsOf(
  { banks, units = [], sharing = true, spares }: SparesProblem,
  { placement, banks: fitted, counts }: SparesPolicy,
): string[] {
  const unseen = [...banks, ...units].filter(({ pastFailures }) => pastFailures === 0).length;
  const unreached = fitted.filter((_, bank) => placement.every(({ moves }) => !moves[bank]));
  const [own, last] = counts.slice(-2);
  const isCapped =
    spares === undefined && own?.spares === placement.length && last !== undefined && last.cost.mean < own.cost.mean;
  return [
    ...(isCapped ? ["One more spare would still pay. Raise --max-spares, or check --purchase-price."] : []),
    ...(unseen > 0
      ? [`No past failure counts as no risk, for ${counted(unseen, "row")}. Pool the records of like equipment.`]
      : []),
    ...(sharing && placement.length > 0 && unreached.length > 0
      ? [`No spare can reach ${counted(unreached.length, "bank")}, such as ${unreached[0]!.bank}. Check the transfers.`]
      : []),
  ];
}

function describe(policy: SparesPolicy, decisions: SparesDecisions): Decided {
  const { banks, counts, horizonDays, purchasePrice } = policy;
  const { cost, transferCost, worthOfOneMore } = counts.find(({ spares }) => spares === policy.placement.length)!;
  const { sent, leftDown, saving } = decisions;
  const failures = sent.length + leftDown.length;
  const placement = policy.placement.map(({ bank, substation }) => ({ bank, substation }));
  const rows = placement.map((own) => ({ ...own, move: sent.find(({ from }) => from === own.bank) }));
  const figures: Tile[] = [
    {
      label: "Spares",
      figure: fixed(placement.length),
      note: `at ${counted(new Set(placement.map(({ substation }) => substation)).size, "substation")}`,
      isGood: true,
    },
    tile("Expected cost", cost, "against having no spares, so below 0 they pay"),
    tile("Of which transfers", transferCost, "transport, and congestion on the way"),
    ...(worthOfOneMore
      ? [tile("One more would save", worthOfOneMore, `before its price of ${money(purchasePrice)}`)]
      : []),
    ...(failures > 0
      ? [
          {
            label: "Today's dispatch saves",
            figure: money(saving),
            note: `by serving ${fixed(sent.length)} of ${counted(failures, "failure")}`,
          },
        ]
      : []),
  ];
  return {
    lead: `${counted(banks.length, "bank")}, over ${counted(horizonDays, "day")}.${leftDown.length > 0 ? ` Left down: ${leftDown.join(", ")}.` : ""}`,
    figures,
    lines:
      rows.length === 0
        ? []
        : listSome([
            ["Spare at", "Substation", "Today"],
            ...rows.map(({ bank, substation, move }) => [bank, substation, move ? `send to ${move.to}` : "keep"]),
          ]),
    json: { placement, expectedCost: cost, transferCost, worthOfOneMore, counts, dispatch: decisions },
    tables: {
      "decisions.csv": tableOf(rows, {
        bank: (own) => own.bank,
        substation: (own) => own.substation,
        send_to: ({ move }) => move?.to ?? null,
        transfer_days: ({ move }) => (move ? tidy(move.transferDays) : null),
        transport_cost: ({ move }) => (move ? tidy(move.transportCost) : null),
        saving: ({ move }) => (move ? tidy(move.saving) : null),
      }),
      "values.csv": tableOf(counts, {
        spares: (own) => own.spares,
        expected_cost: (own) => tidy(own.cost.mean),
        cost_standard_error: (own) => tidy(own.cost.standardError),
        transfer_cost: (own) => tidy(own.transferCost.mean),
        value_of_one_more: ({ worthOfOneMore: worth }) => worth && tidy(worth.mean),
        value_standard_error: ({ worthOfOneMore: worth }) => worth && tidy(worth.standardError),
        banks: (own) => own.banks.join("; "),
      }),
    },
    sections: sparesSections(policy, decisions),
  };
}

export async function runSpares(path: string, flags: SparesFlags, context: CommandContext): Promise<Answer> {
  const { method, iterations, swaps, failed = [] } = flags;
  const idle = [...SETTING_NAMES, "method" as const, "iterations" as const].find((name) => flags[name] !== undefined);
  if (flags.policy !== undefined && idle)
    throw new InputError(flagName(idle), "cannot change a saved policy; drop it, or fit anew without --policy");
  const { problem, digest, locate } = await readGrid(path, flags, context);
  return runModel(
    {
      title: "Where to keep spares",
      digest,
      locate,
      fit: (options) => fitSpares(problem, { ...options, method, iterations, swaps }),
      decide: (policy, fitted) => ({
        ...describe(policy, decideSpares(policy, { failed })),
        cautions: [
          ...cautionsOf(problem, policy),
          ...(fitted && fitted.stoppedBy !== "completed" && problem.spares === undefined
            ? [
                `No count above ${fixed(policy.counts.at(-1)!.spares)} was tried, and a bound holds only for the count that is placed.`,
              ]
            : []),
        ],
      }),
      evaluate: (policy, options) => evaluateSpares(problem, policy, options),
    },
    flags,
    context,
  );
}
