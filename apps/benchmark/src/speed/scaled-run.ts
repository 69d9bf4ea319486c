/** One method at its paper's size, and at ten times that. */
export interface ScaledRun {
  readonly method: string;
  /** What is multiplied by ten, with its number at the paper's size, such as "9 plants". */
  readonly size: string;
  /** How many times the work must grow with that, by the method's own count of steps. */
  readonly neededGrowth: number;
  /** Makes the instance, which is not timed, and gives the work that is. `quick` may shrink both. */
  prepare(scale: 1 | 10, quick: boolean): () => unknown;
}
