// The single scenarios that stand in for a forecast. A Poisson number is read as a row of orders, of which the k-th comes
// with the chance of k loads or more.
import { poissonChances } from "@freightopt/foundation";
import type { ExpectedLoad } from "../model/network.js";

/** Calls `plan` for what stands in for one row of the forecast: some loads, whose profit is scaled by `weight`. */
export type Outlook = (load: ExpectedLoad, plan: (load: ExpectedLoad, count: number, weight: number) => void) => void;

/** Chances closer than this to 0 or to 1 are taken to be 0 or 1. */
const NEGLIGIBLE = 1e-3;
/** An optimist counts on every order, and on a Poisson number's further loads down to this chance. */
const LONG_SHOT = 0.05;

/** How many loads are all but sure, and the falling chances of those after them. */
interface Chances {
  readonly sure: number;
  readonly further: readonly number[];
}

export function loadChances(mean: number): Chances {
  let rest = 1;
  const chances = poissonChances(mean).map((chance) => {
    rest -= chance;
    return rest;
  });
  const unsure = chances.filter((chance) => chance < 1 - NEGLIGIBLE);
  return {
    sure: chances.length - unsure.length,
    further: unsure.filter((chance, at) => at === 0 || chance > NEGLIGIBLE),
  };
}

export function outlookOf(rule: "mean" | "optimistic" | "modal" | "expected-gain"): Outlook {
  const known = new Map<number, Chances>();
  const chancesOf = ({ mean, isSingle }: ExpectedLoad): Chances => {
    if (isSingle) return { sure: 0, further: [mean] };
    if (!known.has(mean)) known.set(mean, loadChances(mean));
    return known.get(mean)!;
  };
  const countDownTo = (least: number, load: ExpectedLoad): number => {
    const { sure, further } = chancesOf(load);
    return sure + further.filter((chance) => chance >= least).length;
  };
  switch (rule) {
    case "mean":
      return (load, plan) => plan(load, load.mean, 1);
    case "optimistic":
      return (load, plan) => plan(load, Math.max(1, countDownTo(LONG_SHOT, load)), 1);
    case "modal":
      return (load, plan) => plan(load, countDownTo(0.5, load), 1);
    case "expected-gain":
      return (load, plan) => {
        const { sure, further } = chancesOf(load);
        plan(load, sure, 1);
        for (const chance of further) plan(load, 1, chance);
      };
  }
}
