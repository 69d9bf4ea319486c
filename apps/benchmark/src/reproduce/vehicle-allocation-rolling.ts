/**
 * Profits are totals over the paper's 16 periods, each load's credited at its pickup. Period 0 is charged only what an
 * empty move costs over waiting. Intervals and Z values treat an instance's mean as one observation.
 */

import {
  comparePolicies,
  dispatch,
  type FleetPolicy,
  type FleetProblem,
  informationValues,
  type Load,
} from "@freightopt/fleet-adp";
import { compile, samplesOf } from "@freightopt/fleet-adp/internal";
import { type Estimate, type Executor, estimateMean } from "@freightopt/foundation";
import { estimateRatio } from "@freightopt/foundation/internal";
import {
  BY_CITY_SIZE,
  BY_DURATION,
  GRIDS,
  HORIZON,
  LAST_SCORED,
  type OrderBook,
  SUBGRIDS,
  unconfirmedOrders,
  WAITING_COST,
} from "../instances/unconfirmed-orders.js";
import { exactly, type Finding, type Paper, within } from "./finding.js";
import { exactnessFindings } from "./order-chains.js";

/** The paper's longest empty move, D = 1, is one lane of the generator's. */
const AS_PUBLISHED = { kind: "rolling", horizon: HORIZON, emptiesOnlyToLoads: true } as const;
const POLICIES = {
  Opt: { ...AS_PUBLISHED, rule: "optimistic" },
  Mod: { ...AS_PUBLISHED, rule: "modal" },
  EG: { ...AS_PUBLISHED, rule: "expected-gain" },
  Cs: { ...AS_PUBLISHED, rule: "consensus" },
  "Cs, empties spread": { ...AS_PUBLISHED, rule: "consensus", spreadEmpties: true },
  "RE*": { ...AS_PUBLISHED, rule: "restricted-expectation" },
  TR10: { ...AS_PUBLISHED, rule: "subtree", scenarios: 10 },
  TR30: { ...AS_PUBLISHED, rule: "subtree", scenarios: 30 },
  "EG, empties free": { ...AS_PUBLISHED, rule: "expected-gain", emptiesOnlyToLoads: false },
  "TR10, empties free": { ...AS_PUBLISHED, rule: "subtree", scenarios: 10, emptiesOnlyToLoads: false },
} satisfies Record<string, FleetPolicy>;
type PolicyName = keyof typeof POLICIES;

interface Setting {
  readonly seed: number;
  readonly samples: number;
  readonly executor: Executor;
}

/** By policy or benchmark, its profit on each sample of one instance. */
type Profits = Record<string, readonly number[]>;

/** The loads that come in each of the samples that the package plays. */
function historiesOf(problem: FleetProblem, { seed, samples }: Setting): Load[][] {
  const sampleOf = samplesOf(compile(problem), seed, "evaluation");
  return Array.from({ length: samples }, (_, number) => {
    const ids = new Set(sampleOf(number).loads.map(({ id }) => id));
    return problem
      .forecast!.filter(({ id }) => ids.has(id!))
      .map(({ id, origin, destination, period, profit }) => ({
        id: id!,
        origin,
        destination,
        profit,
        period: period!,
        knownFrom: period! - 1,
      }));
  });
}

async function play(
  problem: FleetProblem,
  policies: Record<string, FleetPolicy>,
  setting: Setting,
  histories?: Load[][],
): Promise<Profits> {
  const { policies: scores } = await comparePolicies(problem, policies, {
    ...setting,
    histories,
    lastPeriod: LAST_SCORED,
    bound: false,
  });
  return Object.fromEntries(scores.map(({ name, profits }) => [name, profits]));
}

async function playInstance(problem: FleetProblem, names: readonly PolicyName[], setting: Setting): Promise<Profits> {
  const { profits } = await informationValues(problem, { ...setting, policy: POLICIES.Mod, lastPeriod: LAST_SCORED });
  const { myopic, expectedGain, policy, rollingClairvoyant, fullyClairvoyant } = profits!;
  const foreseen = historiesOf(problem, setting).map((loads) => loads.map((load) => ({ ...load, knownFrom: 1 })));
  return {
    "O*1": myopic.bySample,
    "O*4": rollingClairvoyant.bySample,
    ...(await play(
      { ...problem, forecast: [] },
      { "O*16": { ...AS_PUBLISHED, rule: "mean", horizon: 17 } },
      setting,
      foreseen,
    )),
    bound: fullyClairvoyant.bySample,
    EG: expectedGain.bySample,
    Mod: policy.bySample,
    ...(names.length > 0 &&
      (await play(problem, Object.fromEntries(names.map((name) => [name, POLICIES[name]])), setting))),
  };
}

/** The figures of one class of instances. */
class Results {
  readonly #instances: readonly Profits[];
  readonly #label: string;

  constructor(label: string, instances: readonly Profits[]) {
    this.#instances = instances;
    this.#label = `${label} (${instances.length} × ${instances[0]!.EG!.length})`;
  }

  /** By instance. */
  gains(name: string, over?: string): number[] {
    const meanOf = (profits: readonly number[]): number => estimateMean(profits).mean;
    return this.#instances.map((profits) => meanOf(profits[name]!) - (over ? meanOf(profits[over]!) : 0));
  }

  /** In % of EVMPM. */
  share(name: string, over = "O*1"): Estimate {
    const { mean, standardError } = estimateRatio(this.gains(name, over), this.gains("O*4", "O*1")) ?? exactly(0);
    return { mean: 100 * mean, standardError: 100 * standardError };
  }

  finding(name: string, ours: Estimate, published?: number, decimals = 1): Finding {
    return { name: `${this.#label}: ${name}`, published: published?.toFixed(decimals), ours, decimals };
  }

  /** O*1, O*4 and EVMPM. */
  levels(trucks: number, published: readonly number[]): Finding[] {
    const level = (name: string): Estimate =>
      estimateMean(this.gains(name).map((profit) => profit + trucks * WAITING_COST));
    const ours = { "O*1": level("O*1"), "O*4": level("O*4"), EVMPM: estimateMean(this.gains("O*4", "O*1")) };
    return Object.entries(ours).map(([name, estimate], at) => this.finding(name, estimate, published[at], 0));
  }

  shares(published: Record<string, number | undefined>): Finding[] {
    return Object.entries(published).map(([name, share]) =>
      this.finding(`${name}, % of EVMPM`, this.share(name), share),
    );
  }

  get runsOverBound(): boolean[] {
    return this.#instances.flatMap(({ bound, ...policies }) =>
      Object.values(policies).flatMap((profits) => profits.map((profit, at) => profit > bound![at]! + 1e-6)),
    );
  }
}

/** Each instance has a seed of its own, for its orders and for its samples. */
const seedOf = ({ seed }: Setting, instance: number): number => 1000 * seed + instance;

async function playClass(
  label: string,
  books: readonly OrderBook[],
  names: readonly PolicyName[],
  setting: Setting,
): Promise<Results> {
  const played = books.map((book, at) =>
    playInstance(unconfirmedOrders(book, seedOf(setting, at)), names, { ...setting, seed: seedOf(setting, at) }),
  );
  return new Results(label, await Promise.all(played));
}

const byDuration = (grids: readonly OrderBook["grid"][], orders: number, trucks: number): OrderBook[] =>
  grids.flatMap((grid) => BY_DURATION.map((chances) => ({ grid, chances, linkedTo: "duration", orders, trucks })));
const LARGE_BOOKS = byDuration([{ nodes: 25 }, { nodes: 25 }, { nodes: 25 }], 350, 25);

const between = (finding: Finding, low: number, high: number): Finding => ({
  ...finding,
  target: {
    text: high === Infinity ? `at least ${low}` : `${low} to ${high}`,
    isMet: finding.ours.mean >= low && finding.ours.mean <= high,
  },
});

function largeFindings(results: Results): Finding[] {
  const published = [11332, 13279, 1947];
  const tolerances = [0.15, 0.15, 0.25];
  const [foresight, ...others] = results.shares({ "O*16": 136.1, EG: 50.2 });
  return [
    ...results.levels(25, published).map((finding, at) => ({
      ...finding,
      ...within(finding.ours, published[at]!, tolerances[at]! * published[at]!, `within ${100 * tolerances[at]!}%`),
    })),
    between(foresight!, 120, 155),
    ...others,
  ];
}

/** Table 6, and its row of Table 9. The targets hold only at full size. */
function policyFindings(results: Results, hasTargets: boolean): Finding[] {
  const aim = (finding: Finding, low: number, high = Infinity): Finding =>
    hasTargets ? between(finding, low, high) : finding;
  const zOver = (other: string): Finding => {
    const { mean, standardError } = estimateMean(results.gains("TR30", other));
    return aim(results.finding(`TR30 over ${other}, paired Z`, exactly(mean / standardError)), 1.65);
  };
  const value = (name: string, more: string, less: string, published: number): Finding =>
    results.finding(`${name}, % of EVMPM`, results.share(more, less), published);
  return [
    ...results.levels(10, [1877, 2679, 801]),
    ...results.shares({ "O*16": 168.4, Opt: 15.2, Mod: 35.6 }),
    aim(results.shares({ EG: 46.2 })[0]!, 35, 70),
    ...results.shares({ Cs: 43.2, "Cs, empties spread": undefined, "RE*": 25.8, TR10: 65.6 }),
    aim(results.shares({ TR30: 69.3 })[0]!, 60),
    zOver("EG"),
    zOver("O*1"),
    value("EVSS", "TR30", "EG", 24.4),
    value("EVPI", "O*16", "TR30", 97.8),
    value("EVAI", "O*4", "TR30", 29.4),
    value("EVTI", "O*16", "O*4", 68.4),
    ...results.shares({ "EG, empties free": undefined, "TR10, empties free": undefined, bound: undefined }),
  ];
}

/** Table 11: by the true chance of every order, the shares of TR30 when it assumes each chance, and of EG at 0.5. */
const MISJUDGED = new Map([
  [0.2, [53.2, 48.1, 20.1, 23.8]],
  [0.5, [31.9, 55.1, 30.2, 36.4]],
  [0.8, [50.3, 84.9, 85.0, 60.4]],
]);

async function misjudgedClass(truth: number, setting: Setting): Promise<Results> {
  const books = [SUBGRIDS[0]!, SUBGRIDS[3]!].flatMap((grid) =>
    (["duration", "city size"] as const).map((linkedTo) => ({ grid, linkedTo, orders: 150, trucks: 10 })),
  );
  const played = books.map(async (book, at) => {
    const own = { ...setting, seed: seedOf(setting, at) };
    const assuming = (chance: number): FleetProblem =>
      unconfirmedOrders({ ...book, chances: Array(4).fill(chance) }, own.seed);
    const histories = historiesOf(assuming(truth), own);
    const profits = await playInstance(assuming(truth), [], own);
    for (const chance of MISJUDGED.keys())
      Object.assign(
        profits,
        await play(
          assuming(chance),
          { [`TR30 at ${chance}`]: POLICIES.TR30, [`EG at ${chance}`]: POLICIES.EG },
          own,
          histories,
        ),
      );
    return profits;
  });
  return new Results(`True chance ${truth}`, await Promise.all(played));
}

/** On one thread, with all 25 trucks free and two periods of orders confirmed. The time includes loading HiGHS. */
async function decisionFindings(setting: Setting): Promise<Finding[]> {
  const problem = unconfirmedOrders(LARGE_BOOKS[3]!, setting.seed);
  const today = { ...problem, loads: historiesOf(problem, setting)[0] };
  const decide = async (): Promise<string> =>
    JSON.stringify(await dispatch(today, POLICIES.TR30, { period: 2, seed: setting.seed }));
  const start = process.cpuUsage();
  const first = await decide();
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  const playBy = async (executor?: Executor): Promise<string> =>
    JSON.stringify(
      await comparePolicies(
        problem,
        { TR30: POLICIES.TR30 },
        { seed: setting.seed, samples: 2, lastPeriod: 4, executor },
      ),
    );
  const differences =
    Number(first !== (await decide())) + Number((await playBy()) !== (await playBy(setting.executor)));
  return [
    {
      name: "One TR30 decision, 25 trucks and 350 orders, CPU seconds",
      published: "9",
      ours: exactly(seconds),
      decimals: 2,
      target: { text: "at most 9", isMet: seconds <= 9 },
    },
    {
      name: "Plans that differ at equal seeds, or on threads",
      decimals: 0,
      ...within(exactly(differences), 0, 0, "0"),
    },
  ];
}

async function allFindings(quick: boolean, setting: Setting): Promise<Finding[]> {
  const findings = [...(await decisionFindings(setting)), ...(await exactnessFindings(setting.seed))];
  const classes: Results[] = [];
  const add = (results: Results, describe: (results: Results) => Finding[]): void => {
    classes.push(results);
    findings.push(...describe(results));
  };
  add(await playClass("350 orders", LARGE_BOOKS, [], { ...setting, samples: 6 }), largeFindings);
  const names = (Object.keys(POLICIES) as PolicyName[]).filter((name) => name !== "EG" && name !== "Mod");
  const small = byDuration(quick ? [GRIDS[0]!, GRIDS[6]!] : GRIDS, 150, 10);
  add(await playClass("150 orders", small, names, { ...setting, samples: quick ? 2 : 5 }), (results) =>
    policyFindings(results, !quick),
  );
  if (!quick) {
    const bySize = SUBGRIDS.flatMap((grid) =>
      BY_CITY_SIZE.map((chances): OrderBook => ({ grid, chances, linkedTo: "city size", orders: 150, trucks: 10 })),
    );
    add(await playClass("200 orders", byDuration(GRIDS, 200, 10), [], setting), (results) => [
      ...results.levels(10, [4472, 5365, 894]),
      ...results.shares({ "O*16": 165.3, EG: 43 }),
    ]);
    add(await playClass("By city size", bySize, [], setting), (results) => [
      ...results.levels(10, [2235, 3166, 931]),
      ...results.shares({ "O*16": 178.4, EG: 56.6 }),
    ]);
    for (const [truth, [low, middle, high, gain]] of MISJUDGED)
      add(await misjudgedClass(truth, { ...setting, samples: 2 }), (results) =>
        results.shares({ "TR30 at 0.2": low, "TR30 at 0.5": middle, "TR30 at 0.8": high, "EG at 0.5": gain }),
      );
  }
  const runs = classes.flatMap(({ runsOverBound }) => runsOverBound);
  return [
    ...findings,
    {
      name: `Runs above their hindsight bound, of ${runs.length}`,
      decimals: 0,
      ...within(exactly(runs.filter(Boolean).length), 0, 0, "0"),
    },
  ];
}

export const vehicleAllocationRolling: Paper = {
  citation:
    'Crama and Pironet, "Vehicle allocation problem with uncertain transportation requests over a multi-period rolling horizon"',
  reproduce: ({ quick, seed, executor }) => allFindings(quick, { seed, samples: 3, executor }),
};
