import { rebalanceStations } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { rebalanceReport } from "../../report/rebalance-report.js";
import { DEFAULT_OUT } from "../../shell/flags.js";
import { alignColumns, counted } from "../../shell/format.js";
import { locatingFaults } from "../../shell/locate.js";
import { prepareOutFolder } from "../../shell/out-folder.js";
import { type Outputs, tableOf, writeOutputs } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { buildProblem } from "./build-problem.js";
import { cautions, clockOf, describeSystem, type RebalanceView, serviceRows } from "./describe.js";
import type { RebalanceFlags } from "./flags.js";
import { readOperator } from "./read-operator.js";

function outputsOf(view: RebalanceView): Outputs {
  const { result, names, clock } = view;
  const points = result.values.flatMap(({ station, step, worth }) =>
    worth.map((value, at) => ({ station, step, value, bikes: at - (worth.length - 1) / 2 })),
  );
  return {
    "routes.csv": tableOf(
      result.routes.flatMap(({ truck, stops }) => stops.map((stop) => ({ truck, ...stop }))),
      {
        truck_id: (stop) => stop.truck,
        step: (stop) => stop.step,
        time: (stop) => clock(stop.step),
        station_id: (stop) => stop.station,
        station_name: (stop) => names.get(stop.station)!,
        load: (stop) => stop.load,
        drop: (stop) => stop.drop,
        on_board: (stop) => stop.onBoard,
      },
    ),
    "station_values.csv": tableOf(points, {
      station_id: (point) => point.station,
      step: (point) => point.step,
      bikes_added: (point) => point.bikes,
      value: (point) => Math.round(point.value * 1000) / 1000,
    }),
    "report.html": rebalanceReport(view),
  };
}

export async function runRebalance(
  path: string | undefined,
  flags: RebalanceFlags,
  context: CommandContext,
): Promise<Answer> {
  const { out = DEFAULT_OUT, method, iterations, samples, replanEvery, holdOutFrom } = flags;
  if (replanEvery !== undefined && holdOutFrom === undefined)
    throw new InputError("--replan-every", "needs days to replay; give --hold-out-from too");
  const { locate, ...built } = await buildProblem(await readOperator(path, flags, context), flags, context);
  const { demand, heldOut, ...history } = built.history;
  await prepareOutFolder(out);
  const replay = holdOutFrom === undefined ? undefined : heldOut;
  const options = { method, iterations, samples, replay, replanEverySteps: replanEvery };
  const result = await locatingFaults(locate, () =>
    rebalanceStations(built.problem, { ...context.runOptions(), ...options }),
  );
  const view = { ...built, result, clock: clockOf(flags) };
  const { files, wrote } = await writeOutputs(out, outputsOf(view));
  const { values, ...answer } = result;
  const stops = result.routes.flatMap((route) => route.stops).filter(({ load, drop }) => load + drop > 0);
  const dropped = stops.reduce((total, { drop }) => total + drop, 0);
  return {
    json: { ...answer, history, files },
    summary: [
      `System  ${describeSystem(view)}`,
      `Plan    ${counted(stops.length, "working stop")}, ${counted(dropped, "bike")} delivered`,
      "",
      ...alignColumns(serviceRows(result)),
      "",
      ...cautions(result),
      wrote,
    ],
  };
}
