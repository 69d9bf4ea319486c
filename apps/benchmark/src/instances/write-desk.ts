import { join } from "node:path";
import type { Contract, RuleContract } from "@freightopt/contract-assignment";
import type { DeskLoad, DeskProblem } from "@freightopt/dual-frank-wolfe";
import type { BookingCurve } from "@freightopt/mdp-pricing";
import { type Cell, csvChunks, type OutputFile, writeFilesAtomically } from "@freightopt/tables";

type Columns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

/** Quarter hours read best as a time of day. */
export function timeCell(hours: number | undefined): Cell {
  if (hours === undefined || !Number.isInteger(hours * 4)) return hours;
  return [Math.floor(hours), (hours % 1) * 60].map((part) => String(part).padStart(2, "0")).join(":");
}

const ofCurve = (field: string) => (load: DeskLoad) => (load.curve as BookingCurve & Record<string, Cell>)[field];
const ofRules = <Field extends keyof RuleContract>(contract: Contract, field: Field) =>
  (contract as RuleContract)[field];

const LOADS: Columns<DeskLoad> = {
  load_id: (load) => load.id,
  origin: (load) => load.origin,
  destination: (load) => load.destination,
  equipment: (load) => load.equipment,
  miles: (load) => load.miles,
  pickup_earliest: (load) => timeCell(load.pickupEarliest),
  pickup_latest: (load) => timeCell(load.pickupLatest),
  transit_hours: (load) => load.transitHours,
  area: (load) => load.area,
  alternate_cost: (load) => load.alternateCost,
  curve: ofCurve("kind"),
  median_price: ofCurve("medianPrice"),
  price_spread: ofCurve("priceSpread"),
  min_price: ofCurve("minPrice"),
  max_price: ofCurve("maxPrice"),
  rounds: (load) => load.rounds,
  arrival_probability: (load) => load.arrivalProbability as number | undefined,
};

const CONTRACTS: Columns<Contract> = {
  contract_id: (contract) => contract.id,
  kind: (contract) => contract.kind,
  count: (contract) => contract.count,
  origin: (contract) => ofRules(contract, "origin"),
  destination: (contract) => ofRules(contract, "destination"),
  equipment: (contract) => ofRules(contract, "equipment"),
  shift_start: (contract) => timeCell(ofRules(contract, "shiftStart")),
  shift_end: (contract) => timeCell(ofRules(contract, "shiftEnd")),
  rate: (contract) => contract.rate,
  handling_hours: (contract) => (contract.kind === "tour" ? contract.handlingHours : undefined),
};

/** The columns in which some row has a value. */
function filledColumns<Row>(rows: readonly Row[], columns: Columns<Row>): Iterable<string> {
  const filled = Object.entries(columns).filter(([, cell]) => rows.some((row) => cell(row) !== undefined));
  function* cells(): Iterable<Cell[]> {
    for (const row of rows) yield filled.map(([, cell]) => cell(row));
  }
  return csvChunks(
    filled.map(([name]) => name),
    cells(),
  );
}

function* pairRows({ loads, pairs = [] }: DeskProblem): Iterable<Cell[]> {
  if (!("outboundLoads" in pairs)) return yield* pairs.map((pair) => [pair.outboundLoadId, pair.returnLoadId]);
  for (let at = 0; at < pairs.outboundLoads.length; at++)
    yield [loads[pairs.outboundLoads[at]!]!.id, loads[pairs.returnLoads[at]!]!.id];
}

/** Writes a problem with logistic or uniform curves as the tables that `freightopt plan` reads. */
export async function writeDesk(problem: DeskProblem, folder: string): Promise<string[]> {
  const routeRows = problem.contracts.flatMap((contract) =>
    contract.kind === "routes"
      ? contract.routes.flatMap((ids, route) => ids.map((id) => [contract.id, `R${route + 1}`, id]))
      : [],
  );
  const marketShock = typeof problem.marketShock === "number" ? problem.marketShock : undefined;
  const files: OutputFile[] = [];
  const add = (name: string, chunks: Iterable<string>): number =>
    files.push({ path: join(folder, `${name}.csv`), chunks });
  add(
    "loads",
    filledColumns(problem.loads, { ...LOADS, market_shock: () => marketShock, lane_shock: () => problem.laneShock }),
  );
  add("contracts", filledColumns(problem.contracts, CONTRACTS));
  if (problem.pairs) add("pairs", csvChunks(["outbound_load_id", "return_load_id"], pairRows(problem)));
  if (routeRows.length > 0) add("routes", csvChunks(["contract_id", "route_id", "load_id"], routeRows));
  const places = problem.travel?.places?.map(({ name, latitude, longitude }) => [name, latitude, longitude]);
  if (places) add("places", csvChunks(["place", "latitude", "longitude"], places));
  await writeFilesAtomically(files);
  return files.map(({ path }) => path);
}
