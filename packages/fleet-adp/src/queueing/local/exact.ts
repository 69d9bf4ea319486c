import { NONE } from "../../model/network.js";
import { Assignment, type LocalSolver, type OnChange } from "./assignment.js";

/** Values are rounded to this many binary digits, so that sums along paths are exact and ties form no gaining cycle. */
const DIGITS = 42;

/** The best path from each group and task, by its gain and its first option. */
class Paths {
  readonly groupGain: number[] = [];
  readonly groupOption: number[] = [];
  readonly taskGain: number[] = [];
  readonly taskOption: number[] = [];
}

/**
 * Successive best paths. A pass solves tens of thousands of these problems, with a few groups each, and setting up a
 * general min-cost flow would take longer than solving them.
 */
export class ExactSolver implements LocalSolver {
  #problem = new Assignment();
  readonly #value: number[] = [];
  readonly #room: number[] = [];
  readonly #more = new Paths();
  readonly #fewer = new Paths();

  solve(problem: Assignment): void {
    problem.restart();
    this.#load(problem);
    const { groupCount, supply, flow, task } = problem;
    for (let group = 0; group < groupCount; group++) {
      for (let left = supply[group]!; left > 0; ) {
        this.#findMore(group);
        let count = left;
        let last = NONE;
        this.#follow(this.#more, group, 1, (option, change) => {
          if (change < 0) count = Math.min(count, flow[option]!);
          last = task[option]!;
        });
        if (last !== NONE) {
          count = Math.min(count, this.#room[last]!);
          this.#room[last]! -= count;
        }
        this.#follow(this.#more, group, 1, (option, change) => {
          flow[option]! += change * count;
        });
        left -= count;
      }
    }
  }

  study(problem: Assignment): void {
    this.#load(problem);
    this.#findMore(problem.groupCount - 1);
    this.#findFewer();
  }

  changes(group: number, direction: 1 | -1, onChange: OnChange): void {
    this.#follow(direction > 0 ? this.#more : this.#fewer, group, direction, onChange);
  }

  #load(problem: Assignment): void {
    this.#problem = problem;
    const { optionCount, taskCount, value, capacity, contenders, task, flow } = problem;
    let largest = 1;
    for (let option = 0; option < optionCount; option++) largest = Math.max(largest, Math.abs(value[option]!));
    const scale = 2 ** DIGITS / largest;
    for (let option = 0; option < optionCount; option++) this.#value[option] = Math.round(value[option]! * scale);
    for (let at = 0; at < taskCount; at++) this.#room[at] = capacity[at]!;
    for (const option of contenders) this.#room[task[option]!]! -= flow[option]!;
  }

  /** A vehicle takes a task, whose vehicle takes another, until one waits or finds room. Later groups are left out. */
  #findMore(lastGroup: number): void {
    const { taskCount, contenders, group, task, flow, waitOption } = this.#problem;
    const { groupGain, groupOption, taskGain, taskOption } = this.#more;
    const value = this.#value;
    for (let at = 0; at <= lastGroup; at++) {
      groupOption[at] = waitOption[at]!;
      groupGain[at] = value[waitOption[at]!]!;
    }
    for (let at = 0; at < taskCount; at++) {
      taskOption[at] = NONE;
      taskGain[at] = this.#room[at]! > 0 ? 0 : -Infinity;
    }
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const option of contenders) {
        const from = group[option]!;
        if (from > lastGroup) continue;
        const to = task[option]!;
        const slack = groupGain[from]! - value[option]! - taskGain[to]!;
        if (slack < 0) {
          groupGain[from] = value[option]! + taskGain[to]!;
          groupOption[from] = option;
          hasChanged = true;
        } else if (slack > 0 && flow[option]! > 0) {
          taskGain[to] = groupGain[from]! - value[option]!;
          taskOption[to] = option;
          hasChanged = true;
        }
      }
    }
  }

  /** A vehicle gives up a task, which another takes, until one stops waiting or a task is left undone. */
  #findFewer(): void {
    const { groupCount, taskCount, contenders, group, task, flow, waitOption } = this.#problem;
    const { groupGain, groupOption, taskGain, taskOption } = this.#fewer;
    const value = this.#value;
    for (let at = 0; at < groupCount; at++) {
      groupOption[at] = waitOption[at]!;
      groupGain[at] = flow[waitOption[at]!]! > 0 ? -value[waitOption[at]!]! : -Infinity;
    }
    for (let at = 0; at < taskCount; at++) {
      taskOption[at] = NONE;
      taskGain[at] = 0;
    }
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const option of contenders) {
        const from = group[option]!;
        const to = task[option]!;
        const slack = taskGain[to]! - value[option]! - groupGain[from]!;
        if (slack < 0) {
          taskGain[to] = value[option]! + groupGain[from]!;
          taskOption[to] = option;
          hasChanged = true;
        } else if (slack > 0 && flow[option]! > 0) {
          groupGain[from] = taskGain[to]! - value[option]!;
          groupOption[from] = option;
          hasChanged = true;
        }
      }
    }
  }

  #follow({ groupOption, taskOption }: Paths, start: number, direction: number, onChange: OnChange): void {
    const { group, task } = this.#problem;
    for (let option = groupOption[start]!; ; ) {
      onChange(option, direction);
      const back = task[option] === NONE ? NONE : taskOption[task[option]!]!;
      if (back === NONE) return;
      onChange(back, -direction);
      option = groupOption[group[back]!]!;
    }
  }
}
