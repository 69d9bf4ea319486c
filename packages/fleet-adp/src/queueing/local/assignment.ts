import { NONE } from "../../model/network.js";

/**
 * The choice at one place in one period: groups of like vehicles, tasks that take so many vehicles each, and the options
 * that join them. Every group can also wait, without limit. The lists are reused, so they are valid only up to the counts.
 */
export class Assignment {
  groupCount = 0;
  taskCount = 0;
  optionCount = 0;
  /** By group. */
  readonly supply: number[] = [];
  readonly waitOption: number[] = [];
  /** By task. */
  readonly capacity: number[] = [];
  /** By option. Waiting has the task `NONE`. */
  readonly group: number[] = [];
  readonly task: number[] = [];
  readonly value: number[] = [];
  readonly flow: number[] = [];
  /** The options that beat waiting, as of the last solve. */
  contenders: number[] = [];

  clear(): void {
    this.groupCount = this.taskCount = this.optionCount = 0;
  }

  /** Adds a group with its option of waiting. A group of 0 vehicles is there only to be priced. */
  addGroup(count: number, waitingValue: number): number {
    this.supply[this.groupCount] = count;
    this.waitOption[this.groupCount] = this.addOption(this.groupCount, NONE, waitingValue);
    return this.groupCount++;
  }

  addTask(capacity: number): number {
    this.capacity[this.taskCount] = capacity;
    return this.taskCount++;
  }

  addOption(group: number, task: number, value: number): number {
    const option = this.optionCount++;
    this.group[option] = group;
    this.task[option] = task;
    this.value[option] = value;
    this.flow[option] = 0;
    return option;
  }

  /** Clears the flows and lists the contenders. */
  restart(): void {
    const { value, waitOption, group, flow } = this;
    this.contenders = [];
    for (let option = 0; option < this.optionCount; option++) {
      flow[option] = 0;
      if (value[option]! > value[waitOption[group[option]!]!]!) this.contenders.push(option);
    }
  }
}

export type OnChange = (option: number, change: number) => void;

export interface LocalSolver {
  /** Fills in the flows. */
  solve(problem: Assignment): void;
  /** Turns to a solved problem, for calls of `changes`. */
  study(problem: Assignment): void;
  /** Tells how the flows would change with one vehicle more (1) or fewer (-1) in a group. It must have one to lose. */
  changes(group: number, direction: 1 | -1, onChange: OnChange): void;
}
