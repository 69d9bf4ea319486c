/**
 * The linear or integer program of one stage, before chance has changed it.
 * A stage sees the past only through its `stateIn` columns, which are fixed at the `stateOut` of the stage before, in
 * order. Their own bounds are ignored.
 */
export interface Stage {
  readonly name: string;
  /** A constant in the objective. */
  readonly offset: number;
  readonly columns: {
    readonly names: readonly string[];
    readonly cost: Float64Array;
    readonly lower: Float64Array;
    readonly upper: Float64Array;
    readonly integer: Uint8Array;
  };
  readonly rows: { readonly names: readonly string[]; readonly lower: Float64Array; readonly upper: Float64Array };
  /** No row and column comes twice. */
  readonly entries: { readonly row: Int32Array; readonly column: Int32Array; readonly value: Float64Array };
  readonly stateIn: Int32Array;
  readonly stateOut: Int32Array;
  /** One for each of `stateIn`. */
  readonly stateNames: readonly string[];
}

/** A number of a stage that chance replaces. An `entry` need not be among the stage's own. */
export type Target =
  | { readonly kind: "cost" | "lower" | "upper"; readonly column: number }
  | { readonly kind: "rowLower" | "rowUpper"; readonly row: number }
  | { readonly kind: "entry"; readonly row: number; readonly column: number }
  | { readonly kind: "offset" };

/** Some targets that move together, and independently of all others. With one outcome, it is a node's own data. */
export type Factor = {
  readonly name: string;
  readonly targets: readonly Target[];
  /** By target, the user's name for the random value that it equals, where there is one. */
  readonly valueNames?: readonly (string | undefined)[];
} & (
  | {
      readonly kind: "discrete";
      /** Used as they are, whatever their sum. */
      readonly probabilities: Float64Array;
      /** Layout: `values[outcome * targets.length + target]`. */
      readonly values: Float64Array;
    }
  | {
      /** One number is drawn, and each target gets it plus its own shift. */
      readonly kind: "uniform" | "normal";
      /** The two ends, or the mean and the standard deviation. */
      readonly parameters: readonly [number, number];
      readonly shifts: Float64Array;
    }
);

export interface Transition {
  readonly node: number;
  readonly probability: number;
}

/**
 * A point of decision. Its factors are drawn, its stage is solved, and one of `next` follows. Independent stages make a
 * chain of nodes, a Markov chain a lattice, and dependent scenarios a tree. No two factors of a node share a target.
 */
export interface ProgramNode {
  readonly name: string;
  /** Position in the program's stages. Nodes may share one. */
  readonly stage: number;
  readonly factors: readonly Factor[];
  /** They lead to later nodes only. Probabilities that sum to less than 1 discount the future. */
  readonly next: readonly Transition[];
  /** In a scaled program: by target, what the user's value has been multiplied by. */
  readonly valueScales?: Float64Array;
}

/** Plain data, as `defineProgram` and the readers make it. Its fields may change in any release: treat it as a whole. */
export interface StochasticProgram {
  readonly sense: "min" | "max";
  readonly stages: readonly Stage[];
  readonly nodes: readonly ProgramNode[];
  readonly start: readonly Transition[];
  readonly initialState: Float64Array;
  /** What `defineProgram` or `networkProgram` ignored. A solve hands them on. */
  readonly warnings?: readonly string[];
}

/** What a reader returns. */
export interface ProgramFile {
  readonly program: StochasticProgram;
  readonly warnings: string[];
}
