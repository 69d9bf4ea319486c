import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { type EstimatedForecast, estimateForecast } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { csvChunks } from "@freightopt/tables";
import { DEFAULT_OUT } from "../shell/flags.js";
import { counted, fixed } from "../shell/format.js";
import { flagName, locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { type Outputs, tableOf, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import type { ForecastFlags } from "./flags.js";
import { readPastLoads } from "./read-past-loads.js";

const REPLAY = "replay.csv";

const dayOf = (hours: number): string => new Date(hours * 3_600_000).toISOString().slice(0, 10);

function tablesOf({ problem, heldOut }: EstimatedForecast, flags: ForecastFlags): Outputs {
  const { lanes, fleet, forecast } = problem;
  const replayed = heldOut.flatMap(({ startHours, loads }) => {
    // A week without loads is a sample too, and needs a row to say so.
    const rows = loads.length > 0 ? loads : [{ ...forecast[0]!, period: 1, id: "none", count: 0, knownFrom: 1 }];
    return rows.map(({ id, origin, destination, period, knownFrom, count = 1, profit }) => [
      ...[dayOf(startHours), id, origin, destination],
      ...[period, knownFrom, count, profit],
    ]);
  });
  const replayHeader = ["sample", "load_id", "origin", "destination", "period", "known_from", "count", "profit"];
  return {
    "lanes.csv": tableOf(lanes, {
      origin: (lane) => lane.origin,
      destination: (lane) => lane.destination,
      miles: (lane) => lane.miles,
      travel_periods: (lane) => lane.travelPeriods,
      allows_empty: (lane) => (lane.allowsEmpty ? "yes" : "no"),
    }),
    "vehicle_types.csv": csvChunks(
      ["type", "empty_cost_per_mile"],
      [["truck", flags.emptyCostPerMile ?? flags.costPerMile]],
    ),
    "fleet.csv": csvChunks(
      ["type", "location", "available_period", "count"],
      fleet.map(({ location, count }) => ["truck", location, 1, count]),
    ),
    "forecast.csv": tableOf(forecast, {
      origin: (row) => row.origin,
      destination: (row) => row.destination,
      period: (row) => row.period,
      mean_count: (row) => row.meanCount,
      profit: (row) => row.profit,
      notice_periods: (row) => row.noticePeriods,
    }),
    ...(heldOut.length > 0 && { [REPLAY]: csvChunks(replayHeader, replayed) }),
  };
}

export async function runForecast(path: string, flags: ForecastFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, trucks: vehicles, costPerMile: loadedCostPerMile, holdOutFrom: holdOutFromHours } = flags;
  const { loads, skipped } = await readPastLoads(path, flags, context);
  const locate = (place: string): string => {
    const [, item, field] = /^history\[(\d+)\]\.(\w+)/.exec(place) ?? [];
    const from = loads.rows[Number(item)];
    if (from) return from.table.place(from.row, field === "pickupHours" ? "pickup_date" : field);
    return place === "history" ? path : flagName(place.replace("FromHours", "From"));
  };
  const estimated = await locatingFaults(locate, async () =>
    estimateForecast(loads.items, { ...flags, vehicles, loadedCostPerMile, holdOutFromHours }),
  );
  const tables = tablesOf(estimated, flags);
  const taken = [...Object.keys(tables), REPLAY].map((name) => join(out, name)).find(existsSync);
  if (taken && !flags.replace)
    throw new InputError(taken, "exists already, and would be lost; name a new folder with --out, or add --replace");
  await prepareOutFolder(out);
  const { files, wrote } = await writeOutputs(out, tables);
  // An earlier run's replay holds loads that this forecast has learned from.
  if (!tables[REPLAY]) await rm(join(out, REPLAY), { force: true });

  const { problem, learnedFrom, halfLifeWeeks, heldOutOffLanes } = estimated;
  const expectedLoads = problem.forecast.reduce((sum, { meanCount }) => sum + meanCount!, 0);
  const heldOut = estimated.heldOut.map((own) => ({ sample: dayOf(own.startHours), loads: own.loads.length }));
  const heldOutLoads = heldOut.reduce((sum, own) => sum + own.loads, 0);
  const left = Object.entries(skipped).flatMap(([why, rows]) => (rows > 0 ? [`${fixed(rows)} ${why}`] : []));
  const basis = loads.items[0]!.profit === undefined ? `revenue less ${loadedCostPerMile} a mile` : "the table's own";
  if (heldOutOffLanes > 0)
    context.warn(
      `${REPLAY} leaves out ${counted(heldOutOffLanes, "load")} to or from places that the earlier loads do not reach`,
    );
  return {
    json: {
      periods: problem.periods,
      learnedFrom,
      halfLifeWeeks,
      expectedLoads,
      skipped,
      heldOut,
      heldOutOffLanes,
      files,
    },
    summary: [
      `Learned from ${counted(learnedFrom.loads, "load")} in ${counted(learnedFrom.days, "day")}, on ${counted(learnedFrom.lanes, "lane")} between ${counted(learnedFrom.places, "place")}. Profit is ${basis}.`,
      ...(left.length > 0 ? [`Rows left out: ${left.join(", ")}.`] : []),
      ...(halfLifeWeeks
        ? [`Recent weeks foretell these loads best, so one counts half after ${halfLifeWeeks} weeks.`]
        : []),
      `A horizon of ${counted(problem.periods, "period")} is expected to bring ${fixed(expectedLoads, 1)} loads.`,
      ...(heldOut[0]
        ? [
            `Held out ${counted(heldOut.length, "horizon")} from ${heldOut[0].sample} on, with ${counted(heldOutLoads, "load")}.`,
          ]
        : []),
      "",
      wrote,
      `Check where fleet.csv puts the trucks, then run: freightopt fleet compare ${out}${files.replay ? ` --replay ${files.replay}` : ""}`,
    ],
  };
}
