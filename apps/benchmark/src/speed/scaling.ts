import { LARGE_DESKS } from "../instances/large-desks.js";
import { announce } from "../output.js";
import type { Probe } from "./scaling-probe.js";
import { inOwnProcess, type SpeedCase, type SpeedTable } from "./speed-case.js";

const PROBE = new URL("./scaling-probe.js", import.meta.url);

export const scalingCase: SpeedCase = {
  description: "Time and peak memory of shadow prices, from 10,000 to a million loads",
  async measure(quick) {
    const rows: SpeedTable["rows"] = [];
    for (const desk of LARGE_DESKS) {
      let smaller: Probe | undefined;
      for (const loads of quick ? [1000] : [1e4, 1e5, 1e6]) {
        announce(`${desk}, ${loads} loads`);
        const run = (): Probe => inOwnProcess(PROBE, desk, String(loads));
        const probe = [run(), run()].sort((a, b) => a.seconds - b.seconds)[0]!;
        if (!(probe.gap !== null && probe.gap <= 1e-4))
          throw new Error(`${desk} with ${loads} loads ended at a gap of ${probe.gap}`);
        rows.push({
          Desk: desk,
          Loads: loads,
          Iterations: probe.iterations,
          Seconds: probe.seconds,
          "Time growth": smaller ? probe.seconds / smaller.seconds : null,
          "Peak MiB": Math.round(probe.mebibytes),
          "Memory growth": smaller ? probe.mebibytes / smaller.mebibytes : null,
        });
        smaller = probe;
      }
    }
    return {
      rows,
      notes: [
        "One planPrices call with method dual to a gap of 1e-4, in a new process; the quicker of two. The memory includes Node and the problem.",
      ],
    };
  },
};
