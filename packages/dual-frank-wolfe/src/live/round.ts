import { InputError, type Run, showValue } from "@freightopt/foundation";
import { laterRounds, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { type Day, lastRoundOf, prepareDay } from "../day.js";
import { hasShocks } from "../levels/lanes.js";
import { learnLevels } from "../levels/learn-levels.js";
import type { Market } from "../market.js";
import type { DeskLoad, DeskProblem } from "../problem.js";
import { withOwnLists } from "../read-input.js";
import type { DeskEvent } from "./events.js";
import { createGuard, type Guard } from "./guard.js";
import { RoundLog } from "./round-log.js";
import type { Quote, Strategy } from "./strategies.js";

/** The day at some moment. The lists are by position in the problem's loads. */
export interface Standing {
  /** With the levels as they were believed when the round began. */
  readonly problem: DeskProblem;
  readonly round: number;
  /** `open`, `cancelled`, or the price at which the load is booked. */
  readonly status: ("open" | "cancelled" | number)[];
  /** The last price that was up, in any round. */
  readonly lastPosted: (number | undefined)[];
  /** For this round. */
  readonly quotes: (Quote | undefined)[];
}

export interface DeskRules {
  readonly strategy: Strategy;
  readonly run: Run;
}

const copyOf = ({ status, lastPosted, quotes, ...rest }: Standing): Standing => ({
  ...rest,
  status: [...status],
  lastPosted: [...lastPosted],
  quotes: [...quotes],
});

/** The loads that are booked or cancelled. */
export const goneLoadIds = ({ problem, status }: Standing): string[] =>
  problem.loads.filter((_, position) => status[position] !== "open").map(({ id }) => id);

function dayOf(standing: Standing): Day {
  const { problem, round, lastPosted } = standing;
  const posted = problem.loads.map(({ curve, rounds, arrivalProbability, priceRules }, position) =>
    laterRounds({ curve, rounds, arrivalProbability, priceRules } as PostedLoad, round, lastPosted[position]),
  );
  return prepareDay(problem, { posted, bookedLoadIds: goneLoadIds(standing) });
}

function forEachMember(
  { cluster: { copies, members } }: Market,
  visit: (position: number, load: number) => void,
): void {
  for (let load = 0, member = 0; load < copies.length; load++)
    for (const end = member + copies[load]!; member < end; member++) visit(members[member]!, load);
}

/** Sets the prices of a cluster's loads, except those that `isKept`. */
async function priceCluster(
  { quotes }: Standing,
  day: Day,
  market: Market,
  { strategy, run }: DeskRules,
  isKept = (_position: number): boolean => false,
): Promise<void> {
  const isOver = market.postedLoads().every((load) => roundCount(load) === 0);
  const byLoad = isOver ? [] : await strategy.quotes(day, market, run);
  forEachMember(market, (position, load) => {
    if (!isKept(position)) quotes[position] = byLoad[load];
  });
}

/** A round as it begins. It never changes, so a round can be played again from it. */
export interface Opening {
  readonly standing: Standing;
  readonly day: Day;
}

async function openingOf(standing: Standing, day: Day, rules: DeskRules): Promise<Opening> {
  for (const market of day.markets) await priceCluster(standing, day, market, rules);
  return { standing, day };
}

export function firstOpening(problem: DeskProblem, rules: DeskRules): Promise<Opening> {
  const day = prepareDay(problem);
  const each = <Value>(value: Value): Value[] => problem.loads.map(() => value);
  const standing = { problem, round: 1, status: each("open" as const), lastPosted: each(undefined) };
  return openingOf({ ...standing, quotes: each(undefined) }, day, rules);
}

/** One round of a desk that takes postings down. An event that it refuses changes nothing. */
export class Round {
  readonly #rules: DeskRules;
  readonly #log = new RoundLog();
  /** By a group's rungs, its bookings in this round. */
  readonly #bookingsOf = new Map<Quote["rungs"], number>();
  #standing: Standing;
  #markets: readonly Market[] = [];
  #guards: Guard[] = [];
  /** By position; -1 for a load that was not open when the clusters were found. */
  #clusterOf = new Int32Array(0);
  #positionOf = new Map<string, number>();

  private constructor(standing: Standing, rules: DeskRules) {
    this.#standing = standing;
    this.#rules = rules;
  }

  static async begin({ standing, day }: Opening, rules: DeskRules): Promise<Round> {
    const round = new Round(standing, rules);
    await round.#adopt(copyOf(standing), day);
    return round;
  }

  get standing(): Standing {
    return this.#standing;
  }

  get isClosed(): boolean {
    return this.#standing.round > lastRoundOf(this.#standing.problem);
  }

  /** What is up now. */
  price(position: number): number | null {
    return this.#log.price(position);
  }

  positionOf(loadId: string, place = "event.loadId"): number {
    const position = this.#positionOf.get(loadId);
    if (position !== undefined) return position;
    throw new InputError(place, `no load has the id ${showValue(loadId)}; mend it, or add the load first`);
  }

  /** Returns the positions of the postings that change. */
  async apply(event: Exclude<DeskEvent, { type: "next-round" }>): Promise<number[]> {
    if (event.type === "new-load") return this.#addLoad(event.load);
    if (event.type === "truck-count") return this.#countTrucks(event.contractId, event.count);
    const position = this.positionOf(event.loadId);
    const status = this.#standing.status[position]!;
    const refuse = (reason: string): InputError =>
      new InputError("event.loadId", `${showValue(event.loadId)} ${reason}`);
    if (status === "cancelled") throw refuse("is cancelled; undo that first if it was a mistake");
    if (event.type === "cancelled") return this.#close(position, "cancelled");
    if (event.type === "fell-through") {
      if (status === "open") throw refuse("is not booked, so no booking of it can fall through");
      const standing = copyOf(this.#standing);
      standing.status[position] = "open";
      return this.#reopen(standing, ({ cluster }) => cluster.members.includes(position), "keep");
    }
    if (status !== "open") throw refuse(`is booked already, at ${status}; if that fell through, say so first`);
    const price = event.price ?? this.#standing.lastPosted[position];
    if (price === undefined) throw refuse("has never been posted, so give the price at which it was booked");
    return this.book(position, price);
  }

  /** The load must be open. */
  book(position: number, price: number): number[] {
    const { rungs } = this.#standing.quotes[position] ?? {};
    if (rungs) this.#bookingsOf.set(rungs, (this.#bookingsOf.get(rungs) ?? 0) + 1);
    this.#log.book(position, price);
    return this.#close(position, price);
  }

  /** The next round, with what this one has taught. */
  async next(): Promise<Opening> {
    if (this.isClosed) throw new InputError("event.type", "the board has closed; assign the loads that are left");
    const { problem, round, quotes } = this.#standing;
    const learns = this.#rules.strategy.learns && hasShocks(problem);
    const standing = {
      ...copyOf(this.#standing),
      problem: learns ? learnLevels(problem, this.#log.evidence(problem, round)) : problem,
      round: round + 1,
      quotes: quotes.map(() => undefined),
    };
    return openingOf(standing, dayOf(standing), this.#rules);
  }

  dispose(): void {
    for (const guard of this.#guards.splice(0)) guard.dispose();
  }

  #close(position: number, status: "cancelled" | number): number[] {
    const wasOpen = this.#standing.status[position] === "open";
    this.#standing.status[position] = status;
    return wasOpen ? this.#review(this.#clusterOf[position]!) : [];
  }

  #addLoad(load: DeskLoad): Promise<number[]> {
    const { problem } = this.#standing;
    if (this.#positionOf.has(load.id))
      throw new InputError("event.load.id", `a load has the id ${showValue(load.id)} already; give this one its own`);
    const position = problem.loads.length;
    const standing = {
      ...copyOf(this.#standing),
      problem: withOwnLists({ ...problem, loads: [...problem.loads, load] }),
    };
    // The rounds that are left can be cut only from a sound load.
    try {
      prepareDay(standing.problem);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const issues = error.issues.map((issue) => ({
        ...issue,
        place: issue.place.replace(`loads[${position}]`, "event.load"),
      }));
      throw new InputError(issues, error.issueCount);
    }
    standing.status.push("open");
    standing.lastPosted.push(undefined);
    standing.quotes.push(undefined);
    return this.#reopen(standing, ({ cluster }) => cluster.members.includes(position), "keep");
  }

  #countTrucks(contractId: string, count: number): Promise<number[]> {
    const { problem } = this.#standing;
    const changed = problem.contracts.findIndex(({ id }) => id === contractId);
    if (changed === -1)
      throw new InputError("event.contractId", `no contract has the id ${showValue(contractId)}; mend it`);
    const contracts = problem.contracts.with(changed, { ...problem.contracts[changed]!, count });
    const isServed = ({ cluster }: Market): boolean => cluster.fleets.some(({ contract }) => contract === changed);
    const served = new Set(this.#markets.filter(isServed).flatMap(({ cluster }) => [...cluster.members]));
    return this.#reopen(
      { ...copyOf(this.#standing), problem: withOwnLists({ ...problem, contracts }) },
      (market) => isServed(market) || market.cluster.members.some((position) => served.has(position)),
      "replace",
    );
  }

  /** Finds the clusters again, and prices those that are affected. */
  async #reopen(
    standing: Standing,
    isAffected: (market: Market) => boolean,
    ownPrices: "keep" | "replace",
  ): Promise<number[]> {
    const day = dayOf(standing);
    const isKept = (position: number): boolean => ownPrices === "keep" && this.price(position) !== null;
    for (const market of day.markets.filter(isAffected)) await priceCluster(standing, day, market, this.#rules, isKept);
    return this.#adopt(standing, day);
  }

  async #adopt(standing: Standing, { markets }: Day): Promise<number[]> {
    const { problem, round } = standing;
    const guards: Guard[] = [];
    for (const [at, { cluster }] of markets.entries())
      guards.push(await createGuard(cluster, [this.#rules.run.seed, "guard", round, at]));
    this.dispose();
    [this.#standing, this.#markets, this.#guards] = [standing, markets, guards];
    this.#positionOf = new Map(problem.loads.map(({ id }, position) => [id, position]));
    this.#clusterOf = new Int32Array(problem.loads.length).fill(-1);
    for (const [at, { cluster }] of markets.entries())
      for (const position of cluster.members) this.#clusterOf[position] = at;
    return markets.flatMap((_, at) => this.#review(at));
  }

  #quoted(position: number): number | null {
    const { rungs, prices } = this.#standing.quotes[position] ?? {};
    const booked = this.#bookingsOf.get(rungs) ?? 0;
    return prices?.[rungs?.findLastIndex(({ bookings }) => bookings <= booked) ?? 0] ?? null;
  }

  /** Puts up a cluster's postings that would save more than their price, and takes down the others. */
  #review(cluster: number): number[] {
    const { status, lastPosted } = this.#standing;
    const isOpen = (position: number): boolean => status[position] === "open";
    const changed: number[] = [];
    let savings: Float64Array | undefined;
    forEachMember(this.#markets[cluster]!, (position, load) => {
      const price = isOpen(position) ? this.#quoted(position) : null;
      if (price !== null) savings ??= this.#guards[cluster]!.savings(isOpen);
      const isUp = price !== null && price < savings![load]!;
      if (isUp) lastPosted[position] = price;
      if (this.#log.post(position, isUp ? price : null)) changed.push(position);
    });
    return changed;
  }
}
