import { NONE } from "../../model/network.js";
import { Assignment, type LocalSolver, type OnChange } from "./assignment.js";

/** Takes the best option that is still open, again and again. That is optimal for one group, and not for several. */
export class GreedySolver implements LocalSolver {
  #problem = new Assignment();
  readonly #vehiclesLeft: number[] = [];
  readonly #roomLeft: number[] = [];

  solve(problem: Assignment): void {
    const { value, flow } = problem;
    problem.restart();
    problem.contenders.sort((a, b) => value[b]! - value[a]!);
    this.study(problem);
    this.#run(NONE, 0, (option, change) => {
      flow[option] = change;
    });
  }

  study(problem: Assignment): void {
    this.#problem = problem;
  }

  changes(group: number, direction: 1 | -1, onChange: OnChange): void {
    this.#run(group, direction, onChange);
  }

  #run(changed: number, by: number, onChange: OnChange): void {
    const { groupCount, taskCount, supply, capacity, contenders, group, task, flow, waitOption } = this.#problem;
    const vehicles = this.#vehiclesLeft;
    const room = this.#roomLeft;
    for (let at = 0; at < groupCount; at++) vehicles[at] = supply[at]! + (at === changed ? by : 0);
    for (let at = 0; at < taskCount; at++) room[at] = capacity[at]!;
    for (const option of contenders) {
      const count = Math.min(vehicles[group[option]!]!, room[task[option]!]!);
      vehicles[group[option]!]! -= count;
      room[task[option]!]! -= count;
      if (count !== flow[option]) onChange(option, count - flow[option]!);
    }
    for (let at = 0; at < groupCount; at++) {
      const option = waitOption[at]!;
      if (vehicles[at] !== flow[option]) onChange(option, vehicles[at]! - flow[option]!);
    }
  }
}
