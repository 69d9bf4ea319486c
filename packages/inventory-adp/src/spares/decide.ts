import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { InputReader, Names, sum } from "@freightopt/foundation/internal";
import { Dispatch, exactSavings, type Move, savingOf } from "./dispatch.js";
import { checkSparesPolicy, type SparesPolicy } from "./policy.js";
import { STATE } from "./shapes.js";

export interface SparesState {
  /** The banks that are down. */
  readonly failed: readonly string[];
}

export interface SparesDecisions {
  /** `from` is the bank that keeps the spare, and `saving` is over leaving the spare there and the bank down. */
  readonly sent: readonly (Move & { readonly from: string; readonly to: string; readonly saving: number })[];
  readonly leftDown: readonly string[];
  readonly saving: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** The dispatch that saves most on these failures. It holds no spare back for later ones. */
export function decideSpares(policy: SparesPolicy, state: SparesState): SparesDecisions {
  const input = new InputReader();
  state = input.read("", state, STATE);
  checkSparesPolicy(policy);
  if (!Array.isArray(state?.failed))
    throw new InputError("failed", `got ${showValue(state?.failed)}, expected a list of banks`);
  const { banks, placement } = policy;
  const [check, names] = [new InputCheck(), new Names()];
  for (const [at, { bank }] of banks.entries())
    if (names.add(check, "policy.banks", bank) !== at)
      check.fail("policy.banks", `${showValue(bank)} comes twice; fit anew`);
  const failed = [...new Set(state.failed.map((bank) => names.find(check, "failed", bank, "the policy's banks")!))];
  check.finish();
  const savings = placement.map(({ moves }) =>
    moves.map((move, bank) => savingOf(move, banks[bank]!.congestionCost, policy)),
  );
  const dispatch = new Dispatch(exactSavings(savings), failed, [...placement.keys()]);
  const sent = failed.flatMap((bank, at) => {
    const spare = dispatch.sent[at]!;
    if (spare < 0) return [];
    const { bank: from, moves } = placement[spare]!;
    return [{ from, to: banks[bank]!.bank, ...moves[bank]!, saving: savings[spare]![bank]! }];
  });
  return {
    sent,
    leftDown: failed.filter((_, at) => dispatch.sent[at]! < 0).map((bank) => banks[bank]!.bank),
    saving: sum(sent.map(({ saving }) => saving)),
    warnings: input.warnings,
  };
}
