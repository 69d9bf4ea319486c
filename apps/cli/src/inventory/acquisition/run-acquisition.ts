import { InputError } from "@freightopt/foundation";
import {
  type AcquisitionFit,
  type AcquisitionPolicy,
  type AcquisitionState,
  decideAcquisition,
  evaluateAcquisition,
  fitAcquisition,
} from "@freightopt/inventory-adp";
import { acquisitionSections } from "../../report/acquisition-sections.js";
import { fixed, money } from "../../shell/format.js";
import { tableOf, tidy } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { type Decided, runModel } from "../run-model.js";
import type { AcquisitionFlags } from "./command.js";
import { readSeason } from "./read-season.js";

function describe(policy: AcquisitionPolicy, state: Required<AcquisitionState>, fitted?: AcquisitionFit): Decided {
  const decision = decideAcquisition(policy, state);
  const { quantity, cost, buyUpTo, isPriceCovered, marginalValues } = decision;
  const { period, price, holdings } = state;
  const { prices, periods, method } = policy;
  const levels = periods.flatMap((own, at) =>
    own.buyUpTo.map((level, position) => ({ period: at + 1, price: prices[position]!, level })),
  );
  const held = holdings + quantity;
  return {
    lead: `Period ${period} of ${periods.length}, at a price of ${money(price)}, with ${fixed(holdings)} booked so far.`,
    figures: [
      { label: "Book now", figure: fixed(quantity), note: `for ${money(cost)}, to hold ${fixed(held)}`, isGood: true },
      {
        label: "Worth holding",
        figure: fixed(buyUpTo),
        note:
          buyUpTo > held ? "at this price, but for today's limit" : "at this price, given the chances to book later",
      },
    ],
    cautions: isPriceCovered
      ? []
      : [
          `The policy knows prices from ${money(prices[0]!)} to ${money(prices.at(-1)!)}, so at ${money(price)} its advice is a guess.`,
        ],
    lines: [],
    json: { ...state, ...decision, method, bound: fitted?.bound ?? null },
    tables: {
      "decisions.csv": tableOf([decision], {
        period: () => period,
        price: () => price,
        holdings: () => holdings,
        quantity: () => quantity,
        cost: () => tidy(cost),
        buy_up_to: () => buyUpTo,
      }),
      "levels.csv": tableOf(levels, {
        period: (own) => own.period,
        price: (own) => own.price,
        buy_up_to: (own) => own.level,
      }),
      "values.csv": tableOf(marginalValues, { unit: (own) => own.unit, value: (own) => own.value }),
    },
    sections: acquisitionSections(policy, state, decision),
  };
}

export async function runAcquisition(
  path: string | undefined,
  flags: AcquisitionFlags,
  context: CommandContext,
): Promise<Answer> {
  if (path === undefined && flags.policy === undefined)
    throw new InputError("tables", "are missing; name their folder or workbook, or give --policy");
  const read = path === undefined ? undefined : await readSeason(path, flags, context);
  const { method, iterations, risesWithPrice, period = 1, holdings = 0 } = flags;
  const prices = read?.problem.prices;
  const price = flags.price ?? (period === 1 && prices && "start" in prices ? (prices.start as number) : undefined);
  if (price === undefined) throw new InputError("--price", "is missing; give today's price of one unit");
  if (iterations !== undefined && (method ?? "exact") === "exact")
    context.warn("--iterations was ignored, since the exact method samples nothing");
  return runModel<AcquisitionFit>(
    {
      title: "How much to book now",
      digest: read?.digest,
      locate: read?.locate ?? ((place) => `--${place}`),
      fit: (options) => fitAcquisition(read!.problem, { ...options, method, iterations, risesWithPrice }),
      decide: (policy, fitted) => describe(policy, { period, price, holdings }, fitted),
      async evaluate(policy, options) {
        if (!read) return null;
        const evaluation = await evaluateAcquisition(read.problem, policy, options);
        if (evaluation.policies.length === 0 && evaluation.stoppedBy === "completed")
          context.warn("it takes four past paths or more to compare the policy with the baselines");
        return evaluation;
      },
    },
    flags,
    context,
  );
}
