/** One fault in what the user gave. */
export interface InputIssue {
  /** Where it is: a path into the arguments such as `loads[3].rounds`, or a file, row and column. */
  readonly place: string;
  /** The value found, what was expected, and how to mend it. */
  readonly message: string;
}

const ISSUES_IN_MESSAGE = 20;

function describe(issues: readonly InputIssue[], issueCount: number): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(({ place, message }) => `${place}: ${message}`);
  if (issueCount > lines.length) lines.push(`and ${issueCount - lines.length} more`);
  return lines.join("\n");
}

/** The input is wrong and the user can mend it. Infeasibility and limits are results, never errors. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly issues: readonly InputIssue[];
  /** How many faults were found. Above `issues.length` when there were too many to keep. */
  readonly issueCount: number;

  constructor(place: string, message: string);
  constructor(issues: readonly InputIssue[], issueCount?: number);
  constructor(first: string | readonly InputIssue[], second?: string | number) {
    const issues = typeof first === "string" ? [{ place: first, message: String(second) }] : first;
    const issueCount = typeof second === "number" ? second : issues.length;
    super(describe(issues, issueCount));
    this.issues = issues;
    this.issueCount = issueCount;
  }
}

/** A solver failed on valid input, for instance by running out of memory. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}
