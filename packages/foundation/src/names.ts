import { remembering } from "./collections.js";

const PUNCTUATION = /[\s!"#'(),\-./:;?[\\\]_`{}«·»\u00ad\u02bc\u200b-\u2027、。]+/g;

/** Text in lower case and without accents. */
export const foldText = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/**
 * Equal for names that differ only in case, spacing, accents or punctuation: "St. Louis, MO" and "ST LOUIS MO".
 * Numbers stay apart, so "1-23" is not "12-3". Use it for places and equipment, not for ids.
 */
export function nameKey(text: string): string {
  const folded = foldText(text);
  const key = folded
    .replace(PUNCTUATION, " ")
    .replace(/(\d) (?=\d)/g, "$1~")
    .replaceAll(" ", "");
  return key || folded.trim();
}

/** Gives equal text for the same lane in any spelling. It remembers each, since many loads share few places. */
export function laneKeys(): (ends: { readonly origin?: string; readonly destination?: string }) => string {
  const keyOf = remembering(nameKey);
  return ({ origin, destination }) => `${keyOf(origin ?? "")}\n${keyOf(destination ?? "")}`;
}
