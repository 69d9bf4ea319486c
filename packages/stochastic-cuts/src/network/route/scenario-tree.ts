/**
 * Which scenarios can be told apart at each of the network's times, or "levels". Those that cannot form a "branch". The
 * scenarios are put in such an order that every branch is a run of them.
 */
export class ScenarioTree {
  /** Positions among the stated scenarios. */
  readonly order: readonly number[];
  /** By level: where each branch starts in `order`, and then where the last ends. */
  readonly starts: readonly Int32Array[];
  /** By level and branch. */
  readonly probabilities: readonly Float64Array[];
  readonly #children = new Map<number, Int32Array>();

  /** `seenAt` gives, as text, all that a scenario shows at a level. */
  constructor(probabilities: readonly number[], levels: number, seenAt: (level: number, scenario: number) => string) {
    let branches = [[...probabilities.keys()]];
    const [starts, chances]: [Int32Array[], Float64Array[]] = [[], []];
    for (let level = 0; level < levels; level++) {
      branches = branches.flatMap((branch) => {
        if (branch.length === 1) return [branch];
        const parts = new Map<string, number[]>();
        for (const scenario of branch) {
          const seen = seenAt(level, scenario);
          if (!parts.get(seen)?.push(scenario)) parts.set(seen, [scenario]);
        }
        return [...parts.values()];
      });
      const own = new Int32Array(branches.length + 1);
      for (const [at, branch] of branches.entries()) own[at + 1] = own[at]! + branch.length;
      starts.push(own);
      chances.push(
        Float64Array.from(branches, (branch) => branch.reduce((sum, scenario) => sum + probabilities[scenario]!, 0)),
      );
    }
    this.order = branches.flat();
    this.starts = starts;
    this.probabilities = chances;
  }

  scenariosOf(level: number, branch: number): number[] {
    return this.order.slice(this.starts[level]![branch], this.starts[level]![branch + 1]);
  }

  /** A branch at `level` has become, at the `later` one, those from entry `branch` up to entry `branch + 1`. */
  children(level: number, later: number): Int32Array {
    const key = level * this.starts.length + later;
    let children = this.#children.get(key);
    if (!children) {
      const fine = this.starts[later]!;
      let child = 0;
      children = this.starts[level]!.map((start) => {
        while (fine[child]! < start) child++;
        return child;
      });
      this.#children.set(key, children);
    }
    return children;
  }
}
