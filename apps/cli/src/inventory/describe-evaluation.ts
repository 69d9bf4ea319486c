import type { Evaluation } from "@freightopt/inventory-adp";
import { STOPPED } from "../shell/describe.js";
import { counted, money, moneyInterval } from "../shell/format.js";

export function describeSamples({ samples, stoppedBy }: Evaluation): string {
  const early = stoppedBy === "completed" ? "" : ` The run was ${STOPPED[stoppedBy]}.`;
  return (
    (samples > 0
      ? `Every policy was scored on the same ${counted(samples, "sample")}, none of which shaped it.`
      : "The figures are exact.") + early
  );
}

/** With its header. */
export function evaluationRows({ policies, measure, samples, bound }: Evaluation): string[][] {
  const rows = [
    ["Policy", `Expected ${measure}`, "95% interval", "Behind the first", "95% interval"],
    ...policies.map(({ name, value, lead }, at) => [
      at === 0 && name !== "advised" ? `advised (${name})` : name,
      money(value.mean),
      samples > 0 ? moneyInterval(value) : "",
      at > 0 ? money(lead.mean) : "",
      at > 0 && samples > 0 ? moneyInterval(lead) : "",
    ]),
    ...(bound === null ? [] : [["Proved bound", money(bound), "", "", ""]]),
  ];
  return rows.map((row) => row.filter((_, column) => rows.slice(1).some((each) => each[column])));
}
