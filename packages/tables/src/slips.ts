import { distance } from "fastest-levenshtein";

/** A letter added, dropped, changed, or swapped with its neighbour. Short words are too often that close by chance. */
export function oneSlipApart(typed: string, known: string): boolean {
  if (Math.max(typed.length, known.length) < 5 || typed === known) return false;
  const edits = distance(typed, known);
  if (edits !== 2 || typed.length !== known.length) return edits === 1;
  const at = [...typed].findIndex((letter, position) => letter !== known[position]);
  return typed[at] === known[at + 1] && typed[at + 1] === known[at];
}
