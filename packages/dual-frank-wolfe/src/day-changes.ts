import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkLaneLevels, mergeLanes } from "./levels/lanes.js";
import type { PostedPlan } from "./plan.js";
import type { DeskLoad, DeskProblem, MarketShock } from "./problem.js";

/** What has changed since a plan was made. The changes apply in this order, and the new plan keeps them. */
export interface DayChanges {
  /**
   * The whole day as it now stands, with loads matched by id. A load of the plan that it leaves out counts as cancelled,
   * unless it is booked. What the plan has learnt of the market and the lanes is kept.
   */
  readonly problem?: DeskProblem;
  /** Their rounds are the day's, so in round 3 a load with 5 rounds has 3 left. */
  readonly newLoads?: readonly DeskLoad[];
  /** These add to the loads cancelled before, and may have been booked. */
  readonly cancelledLoadIds?: readonly string[];
  /** By contract id. */
  readonly truckCounts?: Readonly<Record<string, number>>;
  /** Replaces the plan's, as a belief held when the plan was made. */
  readonly marketShock?: MarketShock;
  /** Replaces the plan's in the same way, and all that it knew of single lanes. */
  readonly laneShock?: number;
}

function checkShapes({ problem, newLoads, cancelledLoadIds }: DayChanges): void {
  const lists = problem ? { "problem.loads": problem.loads, "problem.contracts": problem.contracts } : {};
  for (const [name, list] of Object.entries({ ...lists, newLoads: newLoads ?? [] })) {
    if (!Array.isArray(list) || !list.every((item) => typeof item === "object" && item !== null))
      throw new InputError(name, `got ${showValue(list)}, expected a list of objects`);
  }
  if (!Array.isArray(cancelledLoadIds ?? [])) throw new InputError("cancelledLoadIds", "expected a list of load ids");
}

/** The plan on the changed day. A new load has no past prices, and a neutral shadow price to start from. */
export function applyChanges(plan: PostedPlan, changes: DayChanges, bookedLoadIds: readonly string[]): PostedPlan {
  checkShapes(changes);
  const { problem: stated = plan.problem, newLoads = [], cancelledLoadIds = [], truckCounts = {} } = changes;
  const statedIds = new Set(changes.problem?.loads.map(({ id }) => id));
  const dropped = changes.problem ? plan.problem.loads.filter(({ id }) => !statedIds.has(id)) : [];
  const loads = [...stated.loads, ...newLoads, ...dropped];

  const check = new InputCheck();
  const known = new Set(cancelledLoadIds.length > 0 ? loads.map(({ id }) => id) : []);
  for (const [at, id] of cancelledLoadIds.entries()) {
    if (!known.has(id))
      check.within("cancelledLoadIds", at).fail("", `no load has the id ${showValue(id)}; mend or remove it`);
  }
  const counts = new Map(Object.entries(truckCounts));
  for (const [id, count] of counts) {
    check.within("truckCounts").number(id, count, { whole: true, min: 0 });
    if (!stated.contracts.some((contract) => contract.id === id))
      check.fail(id, "no contract has this id; mend or remove it");
  }
  for (const problem of new Set([stated, plan.problem])) checkLaneLevels(check, problem);
  check.finish();

  const booked = new Set(bookedLoadIds);
  const wasCancelled = new Set(plan.cancelledLoadIds);
  const cancelledBefore = changes.problem
    ? dropped.map(({ id }) => id).filter((id) => wasCancelled.has(id) || !booked.has(id))
    : wasCancelled;
  const contracts = stated.contracts.map((terms) =>
    counts.has(terms.id) ? { ...terms, count: counts.get(terms.id)! } : terms,
  );
  const marketShock = changes.marketShock ?? plan.problem.marketShock ?? stated.marketShock;
  const laneShock = changes.laneShock ?? plan.problem.laneShock ?? stated.laneShock;
  const { laneLevels: statedLanes, ...conditions } = stated;
  const laneLevels = changes.laneShock === undefined ? mergeLanes(plan.problem.laneLevels, statedLanes) : [];
  const positionOf = new Map(plan.problem.loads.map(({ id }, position) => [id, position]));
  const earlier = Int32Array.from(loads, ({ id }) => positionOf.get(id) ?? -1);
  const carried = (prices: Float64Array): Float64Array =>
    Float64Array.from(loads, ({ alternateCost }, at) =>
      Math.min(alternateCost, prices[earlier[at]!] ?? alternateCost / 2),
    );
  return {
    problem: {
      ...conditions,
      loads,
      contracts,
      ...(marketShock !== undefined && { marketShock }),
      ...(laneShock !== undefined && { laneShock }),
      ...(laneLevels.length > 0 && { laneLevels }),
    },
    bookingLimits: plan.bookingLimits,
    earlierPlans: plan.earlierPlans?.map((each) => ({
      ...each,
      shadowPrices: carried(each.shadowPrices),
      fluidShadowPrices: carried(each.fluidShadowPrices),
    })),
    firstRound: plan.firstRound,
    bookedLoadIds: plan.bookedLoadIds,
    cancelledLoadIds: [...new Set([...cancelledBefore, ...cancelledLoadIds])],
    shadowPrices: carried(plan.shadowPrices),
    fluidShadowPrices: carried(plan.fluidShadowPrices),
    postedPrice: (position, round) => (earlier[position]! >= 0 ? plan.postedPrice(earlier[position]!, round) : null),
  };
}
