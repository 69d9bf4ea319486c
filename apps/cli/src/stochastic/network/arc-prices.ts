import type { FlowPlan } from "@freightopt/stochastic-cuts";
import { tableOf } from "../../shell/outputs.js";

export const rounded = (figure: number): number => Math.round(figure * 1e4) / 1e4 + 0;

export const arcPricesTable = (arcs: FlowPlan["arcs"]): Iterable<string> =>
  tableOf(arcs, {
    arc: (each) => each.arc,
    mean_capacity: (each) => rounded(each.meanCapacity),
    mean_flow: (each) => rounded(each.flow),
    price: (each) => rounded(each.price),
  });
