/** Breaks off work that has no result until it is whole, once its run should have stopped. */
export class Overdue extends Error {}

/** Undefined if the work was broken off. */
export async function unlessOverdue<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Overdue) return undefined;
    throw error;
  }
}
