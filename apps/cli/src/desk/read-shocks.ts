import type { DeskProblem, LaneLevel } from "@freightopt/dual-frank-wolfe";
import { laneKeys, sum } from "@freightopt/foundation/internal";
import { percent } from "../shell/format.js";
import type { ShockCells } from "./columns.js";
import type { ShockFlags } from "./flags.js";

const MOST_SHOCK = 0.5;
const SHOCK_COLUMNS = ["market_shock", "lane_shock"] as const;

/** Where shocks can be stated, the weakest first. */
const SOURCES = ["prior", "history", "curves", "loads", "flag"] as const;
type Source = (typeof SOURCES)[number];

/** Where a run's shocks came from. `plan`: an earlier plan's, weighed against the bookings since. */
export interface ShockSources {
  readonly market: readonly (Source | "plan")[];
  readonly lane: readonly (Source | "plan")[];
}

export type Shocks = Pick<DeskProblem, "marketShock" | "laneShock" | "laneLevels">;
type Ends = Pick<LaneLevel, "origin" | "destination">;

/** The strongest source's values for the market, or for one lane. */
interface Stated {
  source?: Source;
  least: number;
  most: number;
  /** The load at which the values first differed. */
  differsAt?: number;
}

function state(stated: Stated, shock: number | undefined, source: Source, row: number): void {
  if (shock === undefined) return;
  if (stated.source === source) {
    if (shock !== stated.most) stated.differsAt ??= row;
    stated.least = Math.min(stated.least, shock);
    stated.most = Math.max(stated.most, shock);
  } else if (!stated.source || SOURCES.indexOf(source) > SOURCES.indexOf(stated.source))
    Object.assign(stated, { source, least: shock, most: shock, differsAt: undefined });
}

export function shockFault(cells: ShockCells): readonly [column: string, message: string] | undefined {
  const name = SHOCK_COLUMNS.find((each) => cells[each]! > MOST_SHOCK);
  return name && [name, `got ${cells[name]}, expected a share from 0 to ${MOST_SHOCK}; write 10% as 0.1 or 10%`];
}

/** Gathers what the tables say of each load's shocks into one for the market and one for each lane. */
export class StatedShocks {
  readonly #market: Stated = { least: 0, most: 0 };
  readonly #lanes = new Map<string, Stated>();
  readonly #keyOf = laneKeys();

  /** `row` is the load's position. */
  addMarket(shock: number | undefined, source: Source, row: number): void {
    state(this.#market, shock, source, row);
  }

  addLane(load: Ends, shock: number | undefined, source: Source, row: number): void {
    if (shock === undefined) return;
    const key = this.#keyOf(load);
    if (!this.#lanes.has(key)) this.#lanes.set(key, { least: 0, most: 0 });
    state(this.#lanes.get(key)!, shock, source, row);
  }

  addCells(load: Ends, cells: ShockCells | undefined, source: Source, row: number): void {
    this.addMarket(cells?.market_shock, source, row);
    this.addLane(load, cells?.lane_shock, source, row);
  }

  /** A flag overrides all the rest. `warn` is given the position of a load. */
  settle(
    loads: readonly Ends[],
    flags: ShockFlags,
    warn: (row: number, message: string) => void,
  ): { shocks: Shocks; sources: ShockSources } {
    const warnOfDifference = (stated: Stated | undefined, what: string): void => {
      if (stated?.differsAt === undefined) return;
      const range = `from ${percent(stated.least)} to ${percent(stated.most)} in the ${stated.source} table`;
      warn(stated.differsAt, `${what} runs ${range}, but there can be only one, so the largest is used`);
    };
    const { source, most } = this.#market;
    const stated = [...this.#lanes.values()];
    const differing = stated.filter(({ differsAt }) => differsAt !== undefined);
    if (flags.marketShock === undefined) warnOfDifference(this.#market, "the day's market_shock");
    if (flags.laneShock === undefined)
      warnOfDifference(
        differing[0],
        `this lane's lane_shock${differing.length > 1 ? `, like that of ${differing.length - 1} more,` : ""}`,
      );
    return {
      shocks: {
        marketShock: flags.marketShock ?? (source && most),
        ...(flags.laneShock === undefined ? this.#laneShocks(loads, warn) : { laneShock: flags.laneShock }),
      },
      sources: {
        market: flags.marketShock === undefined ? (source ? [source] : []) : ["flag"],
        lane: flags.laneShock === undefined ? [...new Set(stated.map((lane) => lane.source!))] : ["flag"],
      },
    };
  }

  #laneShocks(loads: readonly Ends[], warn: (row: number, message: string) => void): Shocks {
    if (this.#lanes.size === 0) return {};
    const levels = new Map<string, LaneLevel>();
    const byLoad = loads.map(({ origin, destination }) => {
      const key = this.#keyOf({ origin, destination });
      const spread = this.#lanes.get(key)?.most;
      if (spread !== undefined && !levels.has(key)) levels.set(key, { origin, destination, spread });
      return spread;
    });
    const laneLevels = [...levels.values()];
    if (byLoad.includes(undefined)) {
      const blank = byLoad.filter((shock) => shock === undefined).length;
      warn(
        byLoad.indexOf(undefined),
        `the lanes of ${blank} of the loads, this one first, have no lane_shock while others do, so they get none; fill it in, with 0 if that is meant`,
      );
      return { laneLevels };
    }
    if (byLoad.every((shock) => shock === byLoad[0])) return { laneShock: byLoad[0] };
    return { laneShock: Math.sqrt(sum(byLoad.map((shock) => shock! ** 2)) / byLoad.length), laneLevels };
  }
}

/**
 * The shocks of a day's tables, for re-pricing. What the plan believes stands, so the tables speak only where it is
 * silent: for new lanes, unless the plan turned lane shocks off, and for a shock that it never had.
 */
export function shocksForRepricing(
  plan: DeskProblem,
  tables: { readonly problem: DeskProblem; readonly shockSources: ShockSources } | undefined,
  flags: ShockFlags,
): { problem: DeskProblem | undefined; sources: ShockSources } {
  const hasLanes = plan.laneShock !== undefined || plan.laneLevels !== undefined;
  let problem = tables?.problem;
  if (problem && hasLanes) {
    const keyOf = laneKeys();
    const planned = new Set(plan.loads.map(keyOf));
    const { laneShock, laneLevels = problem.loads.map((load) => ({ ...load, spread: laneShock })) } = problem;
    const added = new Map<string, LaneLevel>();
    for (const { origin, destination, spread } of plan.laneShock === 0 ? [] : laneLevels) {
      const key = keyOf({ origin, destination });
      if (spread !== undefined && !planned.has(key)) added.set(key, { origin, destination, spread });
    }
    problem = { ...problem, laneShock: undefined, laneLevels: added.size > 0 ? [...added.values()] : undefined };
  }
  const { market = [], lane = [] } = tables?.shockSources ?? {};
  const keptLanes = hasLanes ? (["plan", ...(problem?.laneLevels ? lane : [])] as const) : lane;
  return {
    problem,
    sources: {
      market: flags.marketShock !== undefined ? ["flag"] : plan.marketShock !== undefined ? ["plan"] : market,
      lane: flags.laneShock !== undefined ? ["flag"] : keptLanes,
    },
  };
}
