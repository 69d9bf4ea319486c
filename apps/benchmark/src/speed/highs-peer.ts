import { createModel, type LinearProblem } from "@freightopt/lp-core";
import { announce } from "../output.js";
import { timed } from "./speed-case.js";

export interface PeerRun {
  readonly seconds: number;
  /** Absent if no method finished within the cap. */
  readonly solved?: { readonly method: string; readonly objective: number };
}

/** The solve time of HiGHS's quickest method. Each gets the cap, or the best time so far if that is less. */
export async function bestOfHighs(problem: LinearProblem, capSeconds: number): Promise<PeerRun> {
  let best: PeerRun = { seconds: capSeconds };
  for (const method of ["interior-point", "simplex", "primal-simplex"] as const) {
    announce(`HiGHS, ${method}`);
    const model = await createModel(problem);
    const { seconds, result } = await timed(() => model.solve({ method, timeLimitSeconds: best.seconds }));
    model.dispose();
    if (result.status === "optimal" && seconds < best.seconds)
      best = { seconds, solved: { method, objective: result.objective } };
  }
  return best;
}
