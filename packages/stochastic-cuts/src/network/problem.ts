export interface CapacityChance {
  readonly capacity: number;
  readonly probability: number;
}

/** Flow runs one way, in whole units. Give at most one of the three capacities; with none, there is no limit. */
export interface NetworkArc {
  /** Default: `from -> to`. */
  readonly id?: string;
  readonly from: string;
  readonly to: string;
  /** Of one unit. Revenue is a cost below 0. Default 0. */
  readonly cost?: number;
  /** A scenario may replace it. */
  readonly capacity?: number;
  /** Of a Poisson capacity that is independent of all others. */
  readonly meanCapacity?: number;
  /** The same for any other distribution. */
  readonly capacityChances?: readonly CapacityChance[];
  /** For `placeSupply`: 1 if its flow is decided before the capacities are known. Default 2. */
  readonly stage?: 1 | 2;
}

export interface Commodity {
  readonly id: string;
  readonly source: string;
  readonly sink: string;
  readonly quantity: number;
  /** Multiplies the arcs' costs. Default 1. */
  readonly costFactor?: number;
}

/** A network without cycles whose capacities are random. Names match whatever their case and spacing. */
export interface RandomNetwork {
  readonly arcs: readonly NetworkArc[];

  /** For `placeSupply`. Units may end at any node that no arc leaves. */
  readonly supplies?: readonly { readonly node: string; readonly units: number }[];

  /** For `routeFlows`, as are all that follow. An arc's capacity becomes known at the time of the node that it leaves. */
  readonly nodes?: readonly { readonly id: string; readonly time: number }[];
  readonly commodities?: readonly Commodity[];
  /** In place of the arc's own cost and the commodity's factor. */
  readonly commodityCosts?: readonly { readonly commodity: string; readonly arc: string; readonly cost: number }[];
  /** Left out, the probabilities are equal. */
  readonly scenarios?: readonly { readonly id: string; readonly probability?: number }[];
  readonly capacities?: readonly { readonly scenario: string; readonly arc: string; readonly capacity: number }[];
  /** What is heard before it shows in a capacity. Scenarios whose signals at a time differ can be told apart from then on. */
  readonly signals?: readonly { readonly scenario: string; readonly time: number; readonly signal: string }[];
  /** Lets any unit stay out of the network at this cost, so that there is always a plan. */
  readonly escapeCost?: number;
}
