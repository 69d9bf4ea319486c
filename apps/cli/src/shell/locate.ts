import { InputError } from "@freightopt/foundation";

/** The column that a field such as `pickupLatest` is read from. */
export const columnName = (field: string): string => field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** The flag that an option such as `unitCost` is read from. */
export const flagName = (field: string): string => `--${columnName(field).replaceAll("_", "-")}`;

/** Runs a solver, and restates where its input is at fault in the user's own terms. */
export async function locatingFaults<Result>(
  locate: (place: string) => string,
  solve: () => Promise<Result>,
): Promise<Result> {
  try {
    return await solve();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const located = error.issues.map(({ place, message }) => ({ place: locate(place), message }));
    // One flag or cell may stand behind many items.
    const issues = [...new Map(located.map((issue) => [`${issue.place} ${issue.message}`, issue])).values()];
    throw new InputError(issues, error.issueCount - (located.length - issues.length));
  }
}
