import { InputCheck, InputError, type Interruption, Run, type RunOptions, showValue } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import type { FleetMove } from "../dispatch.js";
import { compile } from "../model/compile.js";
import type { Network } from "../model/network.js";
import type { FleetProblem } from "../model/problem.js";
import { ALSO_ITERATIONS, PROBLEM } from "../model/shapes.js";
import { BOUNDS, type BoundKind } from "../queueing/bounds.js";
import { checkQueueOptions, type QueueOptions } from "../queueing/plan-queues.js";
import { queueSolver } from "../queueing/solve-by-queues.js";
import { asFlow } from "../time-space/relaxation.js";
import { type Book, openBook } from "./book.js";
import { branchAndPrice } from "./branch-and-price.js";
import { chooseMethod, FLEET_METHODS, type FleetMethod } from "./choose-method.js";
import { solveAsFlow, solveAsMip } from "./compact.js";
import { startSearch } from "./first-plan.js";
import { replay, type VehicleRoute } from "./replay.js";
import { buildRequestNetwork } from "./request-network.js";
import { timeSpaceGraph } from "./route-graph.js";
import { CLOSED_GAP, Search } from "./search.js";

const NAMES_SHOWN = 10;

export interface SolveFleetOptions extends RunOptions, Omit<QueueOptions, "method"> {
  /**
   * Default "auto", which picks an exact one. "gradient" and "multiplier-adjustment" give a good plan for a book that is too large
   * for those, and only they read `passes`, `localSolver` and `bound`.
   */
  readonly method?: FleetMethod | "auto";
  /** A plan that is proved to be within this share of the best counts as optimal. Default 0. */
  readonly gap?: number;
  /** From tight to quick: the whole LP, that of one merged vehicle type, or the loads' own profits. Default "auto", by size. */
  readonly bound?: BoundKind;
}

export interface FleetSolution {
  /** "feasible" is a plan that is not proved best. "no-solution" means that the run was stopped before it had one. */
  readonly status: "optimal" | "feasible" | "infeasible" | "no-solution";
  readonly stoppedBy: "completed" | Interruption;
  readonly method: FleetMethod;
  readonly methodReason: string;
  /** The plan's profit, as the simulator scores it. Null without a plan. */
  readonly objective: number | null;
  /** Proved: no plan earns more. Null if there can be no plan. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** The most profit if vehicles could be split. Null if the run ended before it was known. */
  readonly relaxation: number | null;
  readonly moves: readonly FleetMove[];
  /** One for each vehicle, in the order of the fleet. */
  readonly routes: readonly VehicleRoute[];
  readonly declined: readonly { readonly loadId: string; readonly count: number }[];
  /** Shadow prices: one more truckload adds at most `value` to `relaxation`. Empty while that is null. */
  readonly loadValues: readonly { readonly loadId: string; readonly value: number }[];
  /** The vehicles that have no legal route, whatever the others do. */
  readonly stranded: readonly string[];
  /** Sentences for the user: why there is no plan, and what the plan leaves out. */
  readonly notes: readonly string[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

function refuseRandomTravel({ lanes, locations }: Network): void {
  const lane = lanes.travelTimes.findIndex((times) => times !== undefined);
  if (lane < 0) return;
  const [from, to] = [lanes.origin, lanes.destination].map((ends) => showValue(locations[ends[lane]!]));
  throw new InputError(
    "lanes",
    `the travel time from ${from} to ${to} is random, and an exact plan needs fixed ones; give each lane one travel time, or train a policy`,
  );
}

type Choice = { method: FleetMethod; reason: string; solve(search: Search): void | Promise<void> };

const isByQueues = (method: string): method is NonNullable<QueueOptions["method"]> =>
  method === "gradient" || method === "multiplier-adjustment";

function prepare(
  book: Book,
  { method: asked = "auto", passes, localSolver, bound = "auto" }: SolveFleetOptions,
  run: Run,
): Choice {
  if (isByQueues(asked))
    return {
      method: asked,
      reason: "it was asked for",
      solve: queueSolver(book, { method: asked, passes, localSolver }, bound),
    };
  if (asked === "flow" || (asked === "auto" && book.types.length <= 1)) {
    const graph = timeSpaceGraph(book, run);
    if (!graph) return { method: "flow", reason: "there was no time to build the network", solve() {} };
    const flow = asFlow(graph);
    const reason = "no load can be hauled in two ways that end apart, so the plan is one min-cost flow";
    if (flow) return { method: "flow", reason, solve: (search) => solveAsFlow(graph, flow, search) };
    if (asked === "flow")
      throw new InputError(
        "method",
        `flow cannot be used here, since ${book.types.length > 1 ? "vehicle types with different terms share a load, or " : ""}a load has a pickup window; use auto`,
      );
  }
  const { method, reason } = asked === "auto" ? chooseMethod(book) : { method: asked, reason: "it was asked for" };
  const solve = async (search: Search): Promise<void> => {
    const graph = method === "arc-mip" ? timeSpaceGraph(book, run) : await buildRequestNetwork(book, search.run);
    if (graph) await (method === "branch-and-price" ? branchAndPrice(book, graph, search) : solveAsMip(graph, search));
  };
  return { method, reason, solve };
}

function notesOf(network: Network, status: FleetSolution["status"], stranded: readonly string[]): string[] {
  const more = stranded.length > NAMES_SHOWN ? ` and ${stranded.length - NAMES_SHOWN} more` : "";
  const cause =
    stranded.length > 0
      ? `There is no legal route for ${stranded.slice(0, NAMES_SHOWN).join(", ")}${more}: every way ends where the vehicle may neither wait nor leave.`
      : "Some vehicles can only get out of a place where they may not wait by hauling a load, and there are too few loads for them all.";
  return [
    status === "infeasible" && `${cause} Allow waiting there, or an empty move out.`,
    status === "no-solution" && "The run was stopped before a legal plan was found. Give it more time.",
    network.forecast.length > 0 &&
      "The forecast is not planned for: the plan and its bound cover the listed loads alone.",
    network.loads.some(({ knownFrom }) => knownFrom > 1) &&
      "The plan foresees the loads that become known after period 1, though it picks none up before it is known.",
  ].filter((note) => note !== false);
}

const OPTIONS = shapeOf<Omit<SolveFleetOptions, "iterations">>(
  { ...RUN_FIELDS, method: true, gap: true, bound: true, passes: true, localSolver: true },
  ALSO_ITERATIONS,
);

/** The most profitable plan for the problem's listed loads, with a proved bound. Loads may be declined. */
export async function solveFleet(problem: FleetProblem, options: SolveFleetOptions = {}): Promise<FleetSolution> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const { method: asked = "auto", gap = 0, passes, localSolver } = options;
  const check = new InputCheck();
  check.oneOf("method", asked, FLEET_METHODS);
  check.number("gap", gap, { min: 0, max: 1, hint: "write 1% as 0.01" });
  check.oneOf("bound", options.bound ?? "auto", BOUNDS);
  check.finish();
  checkQueueOptions({ passes, localSolver });
  const network = compile(problem);
  refuseRandomTravel(network);
  const book = openBook(problem, network);
  const { method, reason, solve } = prepare(book, options, run);

  const search = new Search(run, gap, network.moneyUnit);
  const stranded = startSearch(book, search);
  if (book.pools.length === 0) search.relaxation = { profit: 0, loadValues: new Float64Array(network.loads.length) };
  if (stranded.length > 0 || book.pools.length === 0) search.finish(search.bound);
  else {
    search.report("building the network", 0);
    await run.breathe();
    if (!run.interruption) await solve(search);
  }

  const { plan, relaxation } = search;
  const replayed = plan && (await replay(network, book, plan));
  const isDone = search.isFinished || search.settles(search.bound);
  const status = plan ? (isDone ? "optimal" : "feasible") : isDone ? "infeasible" : "no-solution";
  const objective = replayed?.profit ?? -Infinity;
  const bound =
    search.gapBetween(objective, search.bound) <= CLOSED_GAP ? objective : Math.max(objective, search.bound);
  return {
    status,
    // A method may give up before the limit, once it cannot end in time.
    stoppedBy: isDone
      ? "completed"
      : (run.interruption ?? (isByQueues(method) ? (run.cutShortBy ?? "completed") : "time-limit")),
    method,
    methodReason: reason,
    objective: replayed ? objective : null,
    bound: status === "infeasible" ? null : bound,
    gap: replayed ? search.gapBetween(objective, bound) : null,
    relaxation: relaxation?.profit ?? null,
    moves: replayed?.moves ?? [],
    routes: replayed?.routes ?? [],
    declined: replayed?.declined ?? [],
    loadValues: network.loads.flatMap(({ id, count }, load) =>
      relaxation && count > 0 ? [{ loadId: id, value: relaxation.loadValues[load]! }] : [],
    ),
    stranded,
    notes: notesOf(network, status, stranded),
    warnings: input.warnings,
  };
}
