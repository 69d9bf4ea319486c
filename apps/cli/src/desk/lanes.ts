import { showValue } from "@freightopt/foundation";

interface LaneCells {
  readonly origin: string | undefined;
  readonly destination: string | undefined;
  readonly lane: string | undefined;
}

const ARROW = /\s*(?:-+>|=>|→|>)\s*|\s+(?:to|-|–)\s+/i;

/** A row's two ends, from their own columns or else from a lane such as "A -> B". Text is the reason why not. */
export function endsOf({ origin, destination, lane }: LaneCells): Omit<LaneCells, "lane"> | string {
  if (lane === undefined || origin !== undefined || destination !== undefined) return { origin, destination };
  const ends = lane.split(ARROW);
  if (ends.length !== 2) return `got ${showValue(lane)}, expected two places, such as "Dallas, TX -> Houston, TX"`;
  return { origin: ends[0] || undefined, destination: ends[1] || undefined };
}
