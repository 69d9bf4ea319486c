import type { FleetProblem, Training } from "@freightopt/fleet-adp";
import { describeProblem } from "../fleet/describe.js";
import { STOPPED } from "../shell/describe.js";
import { fixed } from "../shell/format.js";
import { learningCurve, type VehicleValues, valueMaps } from "./fleet-parts.js";
import { notice, page, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

export function fleetTrainingReport(problem: FleetProblem, training: Training, values: VehicleValues): string {
  const { stoppedBy, passes, reason } = training;
  return page(
    "A learned fleet policy",
    `${describeProblem(problem)}. Passes of training: ${fixed(passes)}. The values are ${training.values}, since ${reason}.`,
    notice(stoppedBy !== "completed" && `Training was ${STOPPED[stoppedBy]}. Go on from here with --resume.`),
    learningCurve(training.learningCurve),
    valueMaps(values),
    values.length > 0 &&
      wideSection(
        "All values",
        "The policy takes a load, or moves empty, when the profit and the value at the far end together beat staying. To see what it earns on loads that it has not met, run fleet compare.",
        dataTable(
          "values",
          [...textColumns("Place", "Type"), { title: "Period" }, { title: "One more vehicle" }],
          values.map(({ location, type, period, value }) => [location, type, period, value]),
        ),
      ),
  );
}
