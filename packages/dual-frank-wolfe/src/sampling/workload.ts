import { type AssignerUse, arcCount, assignMethod, type Cluster } from "@freightopt/contract-assignment/internal";

/**
 * About how many microseconds it takes to draw and assign one day of a cluster. Sample sizes come from this model and
 * never from the clock, so that a seed gives the same plan on any machine.
 */
export function dayWork(cluster: Cluster, use: AssignerUse): number {
  const arcs = arcCount(cluster);
  const drawing = 1 + cluster.copies.reduce((sum, copies) => sum + 0.05 * Math.sqrt(copies), 0);
  const flow = 0.12 * arcs * (1 + arcs / 500) ** 0.4;
  switch (assignMethod(cluster, use)) {
    case "sorting":
      return drawing;
    case "flow":
      return drawing + 2 + flow;
    case "turns":
      return drawing + 10 * cluster.pools.length + 2 * flow;
    case "integer-program":
      return (
        drawing +
        (use === "marginals" && cluster.copies.length <= 24 ? 100 * cluster.copies.length : 0) +
        200 +
        20 * flow
      );
  }
}

/** How many times a piece of `work` fits in `budget`, within limits. */
export function affordable(budget: number, work: number, least: number, most: number): number {
  return Math.round(Math.max(least, Math.min(most, budget / work)));
}
