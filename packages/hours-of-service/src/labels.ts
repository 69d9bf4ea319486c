// What the two forward searches share. A label stands for all timings of one sequence of steps: if its duty period
// starts at `start`, no later than `latestStart`, then the last step ends at max(time, start + elapsed).

export type Step = "begin" | "drive" | "serve" | "depart" | "break" | "hold" | "rest" | "sleeper";

export interface Label {
  readonly parent: Label | undefined;
  readonly step: Step;
  /** The length of a drive, or the least length of a break or rest. */
  readonly minutes: number;
  /** The earliest that the step can end. */
  readonly time: number;
  /** The least time since the last rest ended. */
  readonly elapsed: number;
  /** The latest that the last rest can end. */
  readonly latestStart: number;
}

/** The best label at the end of the trip, or the index of the first stop that none can serve. */
export type Outcome = Label | number;

export type Dominates<Kind> = (better: Kind, worse: Kind) => boolean;

/** Adds `label` unless one in `front` is as good, and drops those that it beats. Says whether it was added. */
export function offer<Kind>(front: Kind[], label: Kind, dominates: Dominates<Kind>): boolean {
  for (const other of front) if (dominates(other, label)) return false;
  let kept = 0;
  for (const other of front) if (!dominates(label, other)) front[kept++] = other;
  front[kept++] = label;
  if (front.length > kept) front.length = kept;
  return true;
}

/**
 * Takes labels along one leg, nearest to its start first, so that those which halt at one point are compared.
 * `advance` passes the labels of one point on to later ones. Returns those that reach the end.
 */
export function crossLeg<Kind>(
  leaving: Kind[],
  length: number,
  dominates: Dominates<Kind>,
  advance: (labels: Kind[], left: number, halt: (label: Kind, left: number) => void) => void,
): Kind[] {
  const points: { left: number; labels: Kind[] }[] = [{ left: length, labels: leaving }];
  const halt = (label: Kind, left: number): void => {
    let low = 0;
    for (let high = points.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (points[middle]!.left < left) low = middle + 1;
      else high = middle;
    }
    if (points[low]?.left === left) offer(points[low]!.labels, label, dominates);
    else points.splice(low, 0, { left, labels: [label] });
  };
  for (let point = points.pop(); point; point = points.pop()) {
    if (point.left === 0) return point.labels;
    advance(point.labels, point.left, halt);
  }
  return [];
}
