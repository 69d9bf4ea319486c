import { fitAcquisition } from "@freightopt/inventory-adp";
import { bookingSeason } from "../instances/booking-seasons.js";
import type { ScaledRun } from "./scaled-run.js";

const SEASONS = { exact: undefined, adp: 100_000, "epsilon-greedy": 100_000, batch: 10_000, rtdp: 10_000 };

export const acquisitionRuns: readonly ScaledRun[] = (Object.keys(SEASONS) as (keyof typeof SEASONS)[]).map(
  (method) => ({
    method: `acquire, ${method}${SEASONS[method] ? `, ${SEASONS[method].toLocaleString("en-US")} iterations` : ""}`,
    size: "10 periods",
    neededGrowth: method === "exact" ? 11 : 10,
    prepare(scale, quick) {
      const problem = { ...bookingSeason(1, quick ? 2 : 0.1), limits: new Array<number>(10 * scale).fill(400) };
      return () => fitAcquisition(problem, { method, iterations: quick ? 100 : SEASONS[method] });
    },
  }),
);
